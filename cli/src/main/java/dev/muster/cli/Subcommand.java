package dev.muster.cli;

import static dev.muster.cli.checks.Installation.hasClass;
import static dev.muster.cli.checks.Installation.hasQuboSolvers;

import dev.muster.cli.backup.BackupCommand;
import dev.muster.cli.backup.RestoreCommand;
import dev.muster.cli.doctor.DoctorCommand;
import dev.muster.cli.inspect.InspectCommand;
import dev.muster.cli.qubo.QuboCommand;
import dev.muster.cli.serve.BrokerCommand;
import dev.muster.cli.serve.CoordinatorCommand;
import dev.muster.cli.serve.UpCommand;
import dev.muster.cli.serve.WorkerGnnCommand;
import dev.muster.cli.serve.WorkerQuboCommand;
import dev.muster.cli.solve.AllocateCommand;
import dev.muster.cli.solve.BookingsCommand;
import dev.muster.cli.solve.SimulateCommand;
import dev.muster.cli.solve.SolveCommand;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The commands, in the order of the help. An image holds one service's libraries, and so has only that command. */
enum Subcommand {
    UP,
    SOLVE,
    ALLOCATE,
    SIMULATE,
    BOOKINGS,
    INSPECT,
    BROKER,
    COORDINATOR,
    WORKER_QUBO,
    WORKER_GNN,
    DOCTOR,
    EXPORT,
    IMPORT,
    QUBO,
    BENCH;

    /** Known only by name, since the benchmarks' module depends on this one. */
    private static final String BENCH_COMMAND = "dev.muster.bench.BenchCommand";

    static @Nullable Subcommand named(String name) {
        return Arrays.stream(values())
                .filter(each -> each.toString().equals(name))
                .findAny()
                .orElse(null);
    }

    static List<Subcommand> installed() {
        return Arrays.stream(values()).filter(Subcommand::isInstalled).toList();
    }

    /** Loads the command's class, and no other command's. */
    Class<?> type() {
        return switch (this) {
            case UP -> UpCommand.class;
            case SOLVE -> SolveCommand.class;
            case ALLOCATE -> AllocateCommand.class;
            case SIMULATE -> SimulateCommand.class;
            case INSPECT -> InspectCommand.class;
            case BOOKINGS -> BookingsCommand.class;
            case BROKER -> BrokerCommand.class;
            case COORDINATOR -> CoordinatorCommand.class;
            case WORKER_QUBO -> WorkerQuboCommand.class;
            case WORKER_GNN -> WorkerGnnCommand.class;
            case DOCTOR -> DoctorCommand.class;
            case EXPORT -> BackupCommand.class;
            case IMPORT -> RestoreCommand.class;
            case QUBO -> QuboCommand.class;
            case BENCH -> benchCommand();
        };
    }

    boolean isInstalled() {
        return switch (this) {
            case BROKER -> hasClass("kafka/server/KafkaRaftServer");
            case COORDINATOR, EXPORT, IMPORT -> hasClass("dev/muster/coordinator/Coordinator");
            case DOCTOR -> true;
            case WORKER_QUBO -> hasQuboSolvers();
            case WORKER_GNN -> hasClass("dev/muster/worker/gnn/GnnSolvers");
            case SOLVE, ALLOCATE, SIMULATE, BOOKINGS, INSPECT, QUBO ->
                WORKER_QUBO.isInstalled() && WORKER_GNN.isInstalled();
            case UP -> SOLVE.isInstalled() && COORDINATOR.isInstalled() && BROKER.isInstalled();
            case BENCH -> UP.isInstalled() && hasClass(BENCH_COMMAND.replace('.', '/'));
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Class<?> benchCommand() {
        try {
            return Class.forName(BENCH_COMMAND);
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException("this installation lacks the benchmarks", missing);
        }
    }
}

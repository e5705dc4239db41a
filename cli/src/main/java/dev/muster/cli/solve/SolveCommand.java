package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;

import dev.muster.cli.checks.Ranges;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.formats.Job;
import dev.muster.formats.output.JobTable;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Finds the best team for each task, on its own. */
@Command(
        name = "solve",
        header = "Find the best team for each task.",
        customSynopsis = "muster solve --experts FILE (--tasks FILE | --skills A,B) [OPTION...]",
        description =
                "%nSolves in this process, on all cores, unless --server is given. Prints the results in the order of the tasks. Ctrl-C prints the best teams so far.%n",
        usageHelpAutoWidth = true)
public final class SolveCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private RunFlags flags = new RunFlags();

    @Option(names = "--alternatives", paramLabel = "N", description = "List the N best distinct teams.")
    private int alternatives;

    @Option(names = "--frontier", description = "List the cheapest team for each level of coverage.")
    private boolean frontier;

    @Option(names = "--threads", paramLabel = "N", description = "How many tasks to solve at once in this process.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--device",
            paramLabel = "auto|cpu|gpu[:N]",
            description = "Where the GNN solvers run in this process.")
    private String device = "auto";

    @Override
    public Integer call() {
        CommandLine command = requireNonNull(spec).commandLine();
        Options options =
                flags.options().alternatives(alternatives).frontier(frontier).build();
        Server server = flags.server();
        check(server, options);
        RunFlags.Work work = flags.read(options, Set.of("capacity"), command.getErr());
        long start = System.nanoTime();
        try (Interruption interruption = new Interruption()) {
            Printer printer = new Printer(flags.format(), work.tasks(), command, interruption);
            try (printer) {
                if (server == null) {
                    solveHere(work, interruption, printer);
                } else {
                    solveThere(server, work, interruption, printer);
                }
            }
            command.getErr()
                    .println(printer.summary() + " in " + JobTable.number((double) (System.nanoTime() - start) / 1e9)
                            + " s");
            return printer.isSuccess() ? 0 : 1;
        }
    }

    private void check(@Nullable Server server, Options options) {
        if (server == null) {
            LocalSolvers.check(options.solver());
        }
        Ranges.positive("--threads", threads);
        if (flags.format().isCsv() && (alternatives > 0 || frontier)) {
            throw new BadInputException(
                    "unsupported",
                    "CSV has one team for each task; use --format table or jsonl for alternatives and the frontier");
        }
    }

    private void solveHere(RunFlags.Work work, Interruption interruption, Printer printer) {
        AtomicInteger ended = new AtomicInteger();
        try (LocalSolvers solvers = new LocalSolvers(threads, DeviceChoice.parse(device))) {
            solvers.solve(work.problems(), interruption::isCancelled, result -> {
                printer.print(new Job("local." + ended.get(), result, null));
                printer.ended(ended.incrementAndGet());
            });
        }
    }

    private void solveThere(Server server, RunFlags.Work work, Interruption interruption, Printer printer) {
        try (RemotePool pool = new RemotePool(server, flags.poolName(), work.pool())) {
            Long holdMs = flags.holdMs();
            if (holdMs != null) {
                AtomicInteger ended = new AtomicInteger();
                printer.showBookings();
                pool.hold(work.tasks(), work.options(), holdMs, interruption, job -> {
                    printer.print(job);
                    printer.ended(ended.incrementAndGet());
                });
                return;
            }
            if (work.options().solver() == SolverName.GNN_POOL && work.pool() != null) {
                pool.train(work.options(), interruption);
            }
            if (!interruption.isCancelled()) {
                pool.solve(work.tasks(), work.options(), interruption, printer::ended, printer::print);
            }
        }
    }
}

package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code solve} and {@code allocate} share, and the work that they describe. */
final class RunFlags {
    @Mixin
    private InputFlags files = new InputFlags();

    @Mixin
    private TaskFlags tasks = new TaskFlags();

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Mixin
    private BookingFlags bookings = new BookingFlags();

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "table, jsonl, csv, or spreadsheet: CSV in which an id such as 007 survives Excel.")
    private String format = "table";

    @Option(
            names = "--explain",
            negatable = true,
            description = "Say what each member brings and why a skill is missing. On by default in a table.")
    private @Nullable Boolean explain;

    @Option(
            names = "--foresight",
            description =
                    "Spare the experts whom later tasks need most, by the prices that the server's pool has learned.")
    private boolean foresight;

    @Option(names = "--server", paramLabel = "URL", description = "Solve on this coordinator, not in this process.")
    private @Nullable String server;

    @Option(
            names = "--api-key",
            paramLabel = "KEY",
            description = "The server's API key. Prefer MUSTER_API_KEY, which other users cannot see.")
    private @Nullable String apiKey;

    @Option(
            names = "--pool",
            paramLabel = "NAME",
            description = "Use this pool on the server. With --experts, replace it first and keep it.")
    private @Nullable String poolName;

    /**
     * What to solve.
     *
     * @param pool null if it is on the server
     */
    record Work(@Nullable Pool pool, List<Task> tasks, Options options, Calendar booked) {
        List<Problem> problems() {
            Schedule schedule = Schedule.of(booked, System.currentTimeMillis());
            return tasks.stream()
                    .map(task -> Problem.of(requireNonNull(pool), task, options, schedule))
                    .toList();
        }
    }

    Printer.Format format() {
        return Printer.Format.named(format);
    }

    Options.Builder options() {
        return solver.builder()
                .foresight(foresight)
                .explain(requireNonNullElse(explain, format() == Printer.Format.TABLE));
    }

    @Nullable
    String poolName() {
        return poolName;
    }

    /** Null unless the teams are to be held. */
    @Nullable
    Long holdMs() {
        return bookings.holdMs();
    }

    /** Null without {@code --server}. */
    @Nullable
    Server server() {
        bookings.check(server != null, poolName != null);
        if (server == null && poolName != null) {
            throw new BadInputException("missing-field", "--pool names a pool on a server, so it needs --server URL");
        }
        if (foresight && poolName == null) {
            throw new BadInputException(
                    "missing-field",
                    "--foresight uses a pool's prices model, so it needs --server URL and --pool NAME; try muster simulate on files");
        }
        return server == null ? null : Server.ofFlags(server, apiKey);
    }

    /**
     * Reads and checks all the input, so that nothing is printed or stored if any of it is bad.
     *
     * @param unused the experts' fields that the command has no use for
     */
    Work read(Options options, Set<String> unused, PrintWriter err) {
        return new WorkReader(files, tasks, bookings.file(), options)
                .read(poolName == null || files.describesPool(), unused, poolName != null, err);
    }
}

package dev.muster.bench;

import dev.muster.bench.GnnCase.Timed;
import dev.muster.bench.output.MarkdownTable;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.worker.gnn.GnnSolvers;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The parts of {@code bench gnn} that measure time and memory. */
final class GnnCost {
    private static final int TOGETHER = 64;
    private static final int REPEATS = 5;
    private static final int TASKS_A_CALL = 100;
    private static final int TASKS_A_ROW = 1000;
    private static final int TASKS_IN_ALL = 10_000;

    private GnnCost() {}

    /** The batch is repeated so that both sides run for a time of the same order. Both give the same teams. */
    static void batching(PrintWriter out, List<GnnCase> cases) {
        MarkdownTable table = new MarkdownTable(
                out,
                GnnCase.headings("alone, tasks/s", "together, tasks/s", "ratio", "CPU ratio", "alone", "together"));
        for (GnnCase each : cases) {
            try (GnnSolvers solvers = each.solvers()) {
                List<Problem> problems =
                        each.problems(each.tests().stream().limit(TOGETHER).toList(), each.options());
                // Once each way for the JIT compiler.
                solvers.solve(problems);
                alone(solvers, problems.subList(0, problems.size() / 4));

                Timed alone = Timed.of(() -> alone(solvers, problems));
                Timed together = Timed.of(() -> IntStream.range(0, REPEATS)
                        .boxed()
                        .flatMap(repeat -> solvers.solve(problems).stream())
                        .toList());
                table.row(each.row(
                        1000 * problems.size() / alone.wallMs(),
                        1000 * REPEATS * problems.size() / together.wallMs(),
                        REPEATS * alone.wallMs() / together.wallMs(),
                        REPEATS * alone.cpuMs() / together.cpuMs(),
                        each.shown(alone.results()),
                        each.shown(together.results())));
            }
        }
    }

    /** Each task has an id of its own, so each stores a new model and the registry fills to its bound. */
    static void memory(PrintWriter out, GnnCase each) {
        MarkdownTable table = new MarkdownTable(out, GnnCase.headings("tasks", "resident MiB", "live heap MiB"));
        List<Task> tests = each.tests();
        try (GnnSolvers solvers = each.solvers()) {
            for (int done = TASKS_A_CALL; done <= TASKS_IN_ALL; done += TASKS_A_CALL) {
                List<Task> tasks = IntStream.range(done - TASKS_A_CALL, done)
                        .mapToObj(number -> Task.builder(
                                        "t" + number,
                                        tests.get(number % tests.size()).skills())
                                .build())
                        .toList();
                for (Result result : solvers.solve(each.problems(tasks, each.options()))) {
                    if (result.status() != Status.DONE) {
                        throw new IllegalStateException("task " + result.taskId() + " failed: " + result.reason());
                    }
                }
                if (done % TASKS_A_ROW == 0) {
                    table.row(each.row(done, residentMib(), liveHeapMib()));
                }
            }
        }
    }

    private static List<Result> alone(GnnSolvers solvers, List<Problem> problems) {
        return problems.stream()
                .map(problem -> solvers.solve(List.of(problem)).get(0))
                .toList();
    }

    /** NaN where there is no Linux {@code /proc}. */
    private static double residentMib() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                    .findFirst()
                    .orElse(Double.NaN);
        } catch (IOException elsewhere) {
            return Double.NaN;
        }
    }

    private static double liveHeapMib() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / (double) (1 << 20);
    }
}

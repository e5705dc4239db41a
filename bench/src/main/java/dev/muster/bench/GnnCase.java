package dev.muster.bench;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.core.GnnOptions;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One set under one objective, as {@code bench gnn} sees it: the tasks to test on, their optima, and the rest. */
final class GnnCase {
    /** Far more than any training needs, so that epochs end it and a busy machine changes no value. */
    private static final long AMPLE_MS = Duration.ofHours(1).toMillis();

    /** Results with the wall time and the CPU time that they took. The latter leaves out the JIT compiler and GC. */
    record Timed(List<Result> results, double wallMs, double cpuMs) {
        static Timed of(Supplier<List<Result>> work) {
            long cpu = cpuNanos();
            long began = System.nanoTime();
            List<Result> results = work.get();
            return new Timed(results, (System.nanoTime() - began) / 1e6, (cpuNanos() - cpu) / 1e6);
        }

        private static long cpuNanos() {
            ThreadMXBean threads = ManagementFactory.getThreadMXBean();
            return Arrays.stream(threads.getAllThreadIds())
                    .map(thread -> Math.max(0, threads.getThreadCpuTime(thread)))
                    .sum();
        }
    }

    private final DataFlags.Loaded set;
    private final DataFlags data;
    private final Objective objective;
    private final DeviceChoice device;
    /** By task id. */
    private final Map<String, Double> optima = new HashMap<>();

    GnnCase(DataFlags.Loaded set, DataFlags data, Objective objective, DeviceChoice device) {
        this.set = set;
        this.data = data;
        this.objective = objective;
        this.device = device;
    }

    Pool pool() {
        return set.pool();
    }

    GnnSolvers solvers() {
        return GnnSolvers.local(device);
    }

    /** {@code gnn} with no polish. */
    Options.Builder options() {
        return data.options(objective).solver(SolverName.GNN).polish(false).timeLimitMs(AMPLE_MS);
    }

    static GnnOptions settings(GnnOptions.Preset preset, @Nullable Integer maxEpochs) {
        return new GnnOptions(preset, null, null, null, null, null, null, maxEpochs, null, false);
    }

    List<Task> tests() {
        return data.first(set.tasks());
    }

    /** The tasks after the tests, less any that has the very skills of one of them. */
    List<Task> others() {
        Set<Set<String>> tested =
                tests().stream().map(task -> Set.copyOf(task.skillKeys())).collect(Collectors.toSet());
        return set.tasks().stream()
                .filter(task -> !tested.contains(Set.copyOf(task.skillKeys())))
                .toList();
    }

    List<Problem> problems(List<Task> tasks, Options.Builder options) {
        Options built = options.build();
        return tasks.stream().map(task -> Problem.of(pool(), task, built)).toList();
    }

    /** The mean of value over optimum for results of test tasks. Where the optimum is 0, reaching it counts as 1. */
    double quality(List<Result> results) {
        if (optima.isEmpty()) {
            Options exact = options().solver(SolverName.EXACT).build();
            tests().forEach(task -> optima.put(task.id(), value(Matcher.exact().match(pool(), task, exact))));
        }
        return results.stream()
                .mapToDouble(result -> {
                    double optimum = Objects.requireNonNull(optima.get(result.taskId()));
                    return optimum == 0 ? (value(result) == 0 ? 1 : 0) : value(result) / optimum;
                })
                .average()
                .orElse(Double.NaN);
    }

    String shown(List<Result> results) {
        return results.isEmpty() ? "-" : String.format(Locale.ROOT, "%.4f", quality(results));
    }

    static double epochs(List<Result> results) {
        return results.stream()
                .mapToInt(result -> Objects.requireNonNullElse(result.report().epochs(), 0))
                .average()
                .orElse(Double.NaN);
    }

    /** A row of a table: the set, the objective, and then the cells, of which numbers are rounded. */
    List<String> row(Object... cells) {
        return Stream.concat(Stream.of(set.name(), objective), Stream.of(cells))
                .map(cell -> cell instanceof Double number ? MarkdownTable.figure(number) : cell.toString())
                .toList();
    }

    static List<String> headings(String... names) {
        return Stream.concat(Stream.of("set", "  objective"), Stream.of(names)).toList();
    }

    private static double value(Result result) {
        Team team = result.team();
        if (team == null) {
            throw new IllegalStateException("task " + result.taskId() + " got no team: " + result.reason());
        }
        return team.value();
    }
}

package dev.muster.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.muster.bench.SpeedRace.Time;
import dev.muster.bench.data.LookAlikes;
import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.bench.plain.StaffingModel;
import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.presolve.Presolve;
import dev.muster.formats.Durations;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "speed",
        description = {
            "Times exact, presolve included, beside a plain model in CP-SAT, HiGHS and SCIP.",
            "Each has one thread and the same tasks, and the run fails if their values differ. Times are milliseconds of"
                    + " CPU for each task; ≥ marks a solver that hit the time limit or fell hopelessly behind.",
            "Exact is timed on tasks that it repeats. Unseen is its time when they first come, after a warm-up on others."
        })
final class SpeedCommand implements Runnable {
    /** A set with wider tasks than this, in a few distinct widths, gets a row for each width. */
    private static final int WIDE = 40;

    private static final int MOST_ROWS_FOR_A_SET = 10;
    /** Too many for a processor to learn. */
    private static final int WARM_UP_TASKS = 5000;

    /** @param unseen NaN where no other tasks of the kind can be drawn to warm up on */
    private record SpeedUp(double repeated, double unseen) {}

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Mixin
    private final DataFlags data = new DataFlags();

    @Option(
            names = "--objectives",
            split = ",",
            paramLabel = "NAME",
            description = "Those with pair costs skip sets that have no edges.")
    private List<String> objectives = List.of("linear-cost");

    @Option(names = "--budget", paramLabel = "X", description = "Gives every task this budget.")
    private @Nullable Double budget;

    @Option(names = "--max-size", paramLabel = "N", description = "Gives every task this size limit.")
    private @Nullable Integer maxSize;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "For each solver and task.")
    private String timeLimit = "30s";

    @Option(names = "--presolved", description = "Also times the three solvers on Muster's presolved instance.")
    private boolean presolved;

    @Option(
            names = "--staffing",
            description = "Gives the made-up experts levels and attributes, and their tasks roles, filters and rules.")
    private boolean staffing;

    @Override
    public void run() {
        List<Options> runs = objectives.stream()
                .map(name -> data.options(Objective.named(name))
                        .solver(SolverName.EXACT)
                        .timeLimitMs(Durations.millis("--time-limit", timeLimit))
                        .build())
                .toList();
        List<DataFlags.Loaded> sets = data.loadForSpeed(staffing);
        boolean byTask = sets.stream().flatMap(set -> set.tasks().stream()).anyMatch(StaffingModel::isNeededFor);
        if (byTask && presolved) {
            throw new BadInputException(
                    "unsupported",
                    "--presolved takes only tasks with no roles, levels, filters, rules, prefer or effort");
        }
        warmUpSolvers();
        PrintWriter out = spec.commandLine().getOut();
        for (Options options : runs) {
            out.printf("%n%s%n%n", options.objective());
            List<String> headings =
                    new ArrayList<>(List.of("set", "tasks", "exact", "CP-SAT", "HiGHS", "SCIP", "speed-up"));
            if (byTask) {
                headings.add("by task");
            }
            if (presolved) {
                headings.add("best presolved");
            }
            if (!byTask) {
                headings.addAll(List.of("unseen", "its speed-up"));
            }
            MarkdownTable table = new MarkdownTable(out, headings);
            List<SpeedUp> ratios = new ArrayList<>();
            for (DataFlags.Loaded set : sets) {
                if (set.suits(options)) {
                    rows(set).forEach(tasks -> ratios.add(race(table, set, tasks, options, byTask)));
                }
            }
            out.printf("%nGeometric mean of the speed-ups: %s. The values agree.%n", mean(ratios, SpeedUp::repeated));
            if (ratios.stream().allMatch(ratio -> ratio.unseen() > 0)) {
                out.printf("On unseen tasks: %s.%n", mean(ratios, SpeedUp::unseen));
            }
        }
    }

    private Collection<List<Task>> rows(DataFlags.Loaded set) {
        Map<Integer, List<Task>> byWidth =
                set.tasks().stream().collect(groupingBy(task -> task.skills().size(), TreeMap::new, toList()));
        boolean split = byWidth.size() <= MOST_ROWS_FOR_A_SET
                && byWidth.keySet().stream().anyMatch(width -> width > WIDE);
        return split ? byWidth.values() : List.of(set.tasks());
    }

    private SpeedUp race(MarkdownTable table, DataFlags.Loaded set, List<Task> row, Options options, boolean byTask) {
        List<Task> tasks = data.first(row).stream().map(this::constrained).toList();
        SpeedRace race = new SpeedRace(set.pool(), tasks, options);
        LookAlikes others = new LookAlikes(row);
        Time unseen = byTask || !others.arePlentiful()
                ? new Time(Double.NaN, false)
                : race.unseen(others.next(WARM_UP_TASKS).stream()
                        .map(this::constrained)
                        .toList());
        Time exact = race.exact();
        Map<GeneralSolver, Time> plain = race.plain(Presolve::relevant);
        Time fastest = fastest(plain);
        double ratio = fastest.milliseconds() / exact.milliseconds();
        String name = set.name()
                + (row.size() < set.tasks().size() ? ", " + row.get(0).skills().size() : "");
        List<String> cells = new ArrayList<>(List.of(name, Integer.toString(tasks.size()), exact.toString()));
        plain.values().forEach(time -> cells.add(time.toString()));
        cells.add(exact.atLeast() ? "unproven" : new Time(ratio, fastest.atLeast()).toString());
        if (byTask) {
            cells.add(exact.atLeast() ? "unproven" : race.speedUpByTask().toString());
        }
        if (presolved) {
            cells.add(fastest(race.plain(Presolve::reduced)).toString());
        }
        double unseenRatio = fastest.milliseconds() / unseen.milliseconds();
        if (!byTask) {
            cells.add(unseen.toString());
            cells.add(unseen.atLeast() ? "unproven" : new Time(unseenRatio, fastest.atLeast()).toString());
        }
        table.row(cells);
        return new SpeedUp(ratio, unseenRatio);
    }

    private static String mean(List<SpeedUp> ratios, ToDoubleFunction<SpeedUp> which) {
        return MarkdownTable.figure(Math.exp(
                ratios.stream().mapToDouble(which).map(Math::log).average().orElse(Double.NaN)));
    }

    private Task constrained(Task task) {
        return task.toBuilder()
                .budget(budget == null ? task.budget() : budget)
                .maxSize(maxSize == null ? task.maxSize() : maxSize)
                .build();
    }

    private static Time fastest(Map<GeneralSolver, Time> times) {
        return times.values().stream()
                .min(Comparator.comparingDouble(Time::milliseconds))
                .orElseThrow();
    }

    /** Keeps the loading of native code and the compiling of the model builder out of the first row. */
    private static void warmUpSolvers() {
        Problem problem = Problem.of(
                Pool.of(Expert.of("a", 1, "x"), Expert.of("b", 2, "x", "y")), Task.of("t", "x", "y"), Options.DEFAULTS);
        for (int round = 0; round < 50; round++) {
            for (GeneralSolver backend : GeneralSolver.values()) {
                new PlainModel(Presolve.relevant(problem)).solve(backend, 1000);
                new StaffingModel(problem.pool(), problem.task(), problem.options()).solve(backend, 1000);
            }
        }
    }
}

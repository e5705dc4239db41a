package dev.muster.bench;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.proof.ExactSolver;
import dev.muster.formats.Durations;
import dev.muster.worker.qubo.Allocator;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "allocation",
        description =
                "Compares joint allocation with first come, first served, and with a plain model in HiGHS that has the same time. Tasks lose their constraints.")
final class AllocationCommand implements Runnable {
    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Mixin
    private final DataFlags data = new DataFlags();

    @Option(names = "--objective", paramLabel = "NAME", description = "The cost that is subtracted.")
    private String objective = "linear-cost";

    @Option(names = "--time-limit", paramLabel = "TIME", description = "For each solver and set.")
    private String timeLimit = "10s";

    @Option(names = "--no-plain", description = "Leaves out HiGHS, whose model of a large set does not fit in memory.")
    private boolean noPlain;

    @Override
    public void run() {
        Options options = data.options(Objective.named(objective))
                .timeLimitMs(Durations.millis("--time-limit", timeLimit))
                .build();
        List<DataFlags.Loaded> sets = data.load();
        MarkdownTable table = new MarkdownTable(
                spec.commandLine().getOut(),
                List.of("set", "tasks", "first come", "Muster", "bound", "gap %", "seconds", "HiGHS", "ratio"));
        for (DataFlags.Loaded set : sets) {
            if (set.suits(options)) {
                List<Problem> problems = data.first(set.tasks()).stream()
                        .map(task -> Problem.of(
                                set.pool(),
                                Task.builder(task.id(), task.skills()).build(),
                                options))
                        .toList();
                Allocation joint = Allocator.allocate(
                        problems, Integer.MAX_VALUE, Control.within(options.timeLimitMs()), running -> {});
                check(set.pool(), joint);
                double bound = Objects.requireNonNullElse(joint.bound(), Double.NaN);
                double plain = noPlain ? Double.NaN : plain(problems, options);
                if (plain > bound + 1e-4) {
                    throw new IllegalStateException(
                            set.name() + ": HiGHS found " + plain + ", above the bound " + bound);
                }
                table.row(List.of(
                        set.name(),
                        Integer.toString(problems.size()),
                        amount(firstComeFirstServed(problems)),
                        amount(joint.value()),
                        joint.optimal() ? "proven" : amount(bound),
                        MarkdownTable.figure(100 * (bound - joint.value()) / bound),
                        MarkdownTable.figure(joint.solveMs() / 1e3),
                        amount(plain),
                        Double.isNaN(plain) ? "-" : String.format(Locale.ROOT, "%.4f", joint.value() / plain)));
            }
        }
    }

    private static void check(Pool pool, Allocation allocation) {
        int[] load = new int[pool.indexLimit()];
        allocation.teams().stream()
                .flatMap(result -> Objects.requireNonNull(result.team()).members().stream())
                .forEach(id -> {
                    if (++load[pool.indexOf(id)] > pool.capacity(pool.indexOf(id))) {
                        throw new IllegalStateException("expert " + id + " is past their capacity");
                    }
                });
    }

    /** Each task in turn gets its best team of those who still have room. */
    private static double firstComeFirstServed(List<Problem> problems) {
        Pool pool = problems.get(0).pool();
        int[] load = new int[pool.indexLimit()];
        double value = 0;
        for (Problem problem : problems) {
            int[] team = Objects.requireNonNull(new ExactSolver()
                    .best(
                            Presolve.reduced(
                                    problem,
                                    expert -> load[expert] < pool.capacity(expert) ? 0 : Double.POSITIVE_INFINITY,
                                    Control.within(Long.MAX_VALUE)),
                            Control.within(problem.options().timeLimitMs()))
                    .team());
            Arrays.stream(team).forEach(member -> load[member]++);
            value += Scorer.score(problem, team).value();
        }
        return value;
    }

    private static double plain(List<Problem> problems, Options options) {
        List<int[]> teams = new PlainModel(
                        problems.stream().map(Presolve::relevant).toList())
                .solve(GeneralSolver.HIGHS, options.timeLimitMs())
                .teams();
        return teams.isEmpty()
                ? Double.NaN
                : IntStream.range(0, teams.size())
                        .mapToDouble(task -> Scorer.score(problems.get(task), teams.get(task))
                                .value())
                        .sum();
    }

    private static String amount(double amount) {
        return Double.isNaN(amount) ? "-" : Amounts.text(Math.rint(amount * 100) / 100);
    }
}

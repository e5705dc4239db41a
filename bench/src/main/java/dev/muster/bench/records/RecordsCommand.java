package dev.muster.bench.records;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.cli.checks.Ranges;
import dev.muster.cli.solve.LocalSolvers;
import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.formats.Durations;
import dev.muster.worker.qubo.QuboSolvers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Sets {@code auto} beside the published records and beside other solvers. */
@Command(
        name = "records",
        description = {
            "Solves hard instances with auto, and prints value, record, gap and bound beside other solvers that get the same time and threads.",
            "Values are in each record's own measure, and the median of the seeds. The time is that of the slowest seed, with explanations on."
        })
public final class RecordsCommand implements Runnable {
    private static final List<String> RIVALS = List.of("greedy", "cp-sat", "highs", "anneal", "gnn");
    private static final long WARM_UP_MS = 300;

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "A folder with records.csv, and a folder for each instance.")
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private Path data;

    @Option(names = "--sets", paramLabel = "NAME", split = ",", description = "Only these instances.")
    private List<String> sets = new ArrayList<>();

    @Option(names = "--times", paramLabel = "TIME", split = ",", description = "The time limits.")
    private List<String> times = new ArrayList<>(List.of("100ms", "1s", "10s"));

    @Option(names = "--seeds", paramLabel = "N", description = "Runs of auto at each limit.")
    private int seeds = 3;

    @Option(
            names = "--beside",
            paramLabel = "NAME",
            split = ",",
            description = "Other solvers: greedy (by gain for cost), cp-sat, highs, anneal or gnn.")
    private List<String> beside = new ArrayList<>(RIVALS.subList(0, 3));

    private record Run(double value, double bound, double milliseconds) {}

    @Override
    public void run() {
        Ranges.positive("--seeds", seeds);
        if (!RIVALS.containsAll(beside)) {
            throw new BadInputException("invalid-value", "--beside takes " + String.join(", ", RIVALS));
        }
        List<Long> limits =
                times.stream().map(time -> Durations.millis("--times", time)).toList();
        List<HardInstance> instances = HardInstance.under(data, sets);
        MarkdownTable table = new MarkdownTable(
                spec.commandLine().getOut(),
                Stream.concat(
                                Stream.of("instance", "limit ms", "used ms", "auto", "record", "gap %", "bound"),
                                beside.stream())
                        .toList());
        try (LocalSolvers others = new LocalSolvers()) {
            for (HardInstance hard : instances) {
                Problem problem = hard.load();
                auto(problem, WARM_UP_MS, seeds);
                for (long limitMs : limits) {
                    List<Run> runs = IntStream.range(0, seeds)
                            .mapToObj(seed -> auto(problem, limitMs, seed))
                            .sorted(Comparator.comparingDouble(Run::value))
                            .toList();
                    Run median = runs.get((seeds - 1) / 2);
                    table.row(Stream.concat(
                                    Stream.of(
                                            hard.folder().name(),
                                            Long.toString(limitMs),
                                            Long.toString(Math.round(runs.stream()
                                                    .mapToDouble(Run::milliseconds)
                                                    .max()
                                                    .orElseThrow())),
                                            shown(hard.measure(median.value())),
                                            shown(hard.best()),
                                            shown(hard.gap(median.value())),
                                            shown(hard.measure(median.bound()))),
                                    beside.stream()
                                            .map(rival -> shown(hard.measure(value(rival, problem, limitMs, others)))))
                            .toList());
                }
            }
        }
    }

    private static Run auto(Problem problem, long limitMs, int seed) {
        System.gc();
        long start = System.nanoTime();
        Result result = QuboSolvers.matcher()
                .match(
                        problem.pool(),
                        problem.task(),
                        problem.options().toBuilder()
                                .timeLimitMs(limitMs)
                                .seed(seed)
                                .build());
        return new Run(
                value(result),
                Objects.requireNonNullElse(result.bound(), Double.NaN),
                (System.nanoTime() - start) / 1e6);
    }

    /** Minus infinity with no team. */
    private static double value(String rival, Problem problem, long limitMs, LocalSolvers others) {
        if (rival.equals("anneal") || rival.equals("gnn")) {
            return value(others.solve(List.of(Problem.of(
                            problem.pool(),
                            problem.task(),
                            problem.options().toBuilder()
                                    .solver(SolverName.named(rival))
                                    .timeLimitMs(limitMs)
                                    .build())))
                    .get(0));
        }
        Instance instance = Presolve.reduced(problem);
        if (rival.equals("greedy")) {
            TeamState team = new TeamState(instance);
            team.reset(DeepSearch.firstTeam(instance, Control.within(limitMs)));
            team.removeNeedless();
            return team.isFeasible() ? team.value() : Double.NEGATIVE_INFINITY;
        }
        List<int[]> teams = new PlainModel(instance)
                .solve(
                        rival.equals("highs") ? GeneralSolver.HIGHS : GeneralSolver.CP_SAT,
                        limitMs,
                        Runtime.getRuntime().availableProcessors())
                .teams();
        return teams.isEmpty()
                ? Double.NEGATIVE_INFINITY
                : Scorer.score(problem, teams.get(0)).value();
    }

    private static double value(Result result) {
        return result.team() == null ? Double.NEGATIVE_INFINITY : result.team().value();
    }

    private static String shown(double amount) {
        return Double.isFinite(amount) ? Amounts.text(Math.rint(amount * 100) / 100) : "none";
    }
}

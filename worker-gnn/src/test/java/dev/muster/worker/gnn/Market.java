package dev.muster.worker.gnn;

import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.GnnOptions;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A made-up pool with tasks of several sizes, on which presolve leaves a real choice. */
public final class Market {
    public static final Pool POOL = pool("e", 1);

    private static final int EXPERTS = 60;
    private static final int SKILLS = 16;

    private Market() {}

    static Pool pool(String prefix, long seed) {
        Random random = new Random(seed);
        PoolBuilder pool = Pool.builder().defaultPairCost(102);
        for (int expert = 0; expert < EXPERTS; expert++) {
            int count = 1 + random.nextInt(4);
            pool.add(new Expert(prefix + expert, skills(random, count), 12.0 * count + random.nextInt(25), 1));
            for (int other = 0; other < expert; other++) {
                if (random.nextInt(12) == 0) {
                    pool.add(new Edge(prefix + other, prefix + expert, 5 + random.nextInt(60)));
                }
            }
        }
        return pool.build();
    }

    public static Task task(int number) {
        return Task.builder("t" + number, skills(new Random(7919L * (number + 1)), 4 + number % 5))
                .build();
    }

    public static Options.Builder options(SolverName solver, Objective objective) {
        return Options.builder()
                .solver(solver)
                .objective(objective)
                .k(2)
                .polish(false)
                .timeLimitMs(600_000);
    }

    public static Options.Builder linear(SolverName solver) {
        return options(solver, Objective.LINEAR_COST);
    }

    public static GnnOptions epochs(GnnOptions.Preset preset, int maxEpochs) {
        return new GnnOptions(preset, null, null, null, null, null, null, maxEpochs, null, false);
    }

    public static Problem problem(int number, Options.Builder options) {
        return Problem.of(POOL, task(number), options.build());
    }

    static List<Problem> problems(Pool pool, int from, int to, Options.Builder options) {
        return IntStream.range(from, to)
                .mapToObj(number -> Problem.of(pool, task(number), options.build()))
                .toList();
    }

    /** The results' total value over that of the optima. */
    static double quality(List<Problem> problems, List<Result> results) {
        double best = 0;
        for (Problem problem : problems) {
            Options exact =
                    problem.options().toBuilder().solver(SolverName.EXACT).build();
            best += Matcher.exact()
                    .match(problem.pool(), problem.task(), exact)
                    .team()
                    .value();
        }
        return results.stream().mapToDouble(result -> result.team().value()).sum() / best;
    }

    private static List<String> skills(Random random, int count) {
        return random.ints(0, SKILLS)
                .distinct()
                .limit(count)
                .mapToObj(skill -> "s" + skill)
                .toList();
    }
}

package dev.muster.core.testing;

import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded problems small enough for {@link BruteForce}, rich in ties, zeros and decimals. */
public final class RandomProblems {
    private final SplittableRandom random;
    private final int costStyle;

    public RandomProblems(long seed) {
        random = new SplittableRandom(seed);
        costStyle = random.nextInt(4);
    }

    /** Up to 10 experts and 8 skills, or one time in eight more than 64 skills. */
    public static Problem problem(long seed, Objective objective, boolean constrained) {
        RandomProblems source = new RandomProblems(seed);
        int skills = source.random.nextInt(8) == 0 ? source.random.nextInt(80, 150) : source.random.nextInt(1, 9);
        Pool pool = source.pool(source.random.nextInt(1, 11), skills);
        return Problem.of(pool, source.task("t" + seed, pool, skills, constrained), source.options(objective, skills));
    }

    /** Experts e0, e1, … with skills among s0, s1, …, fees, capacities and pair costs. */
    public Pool pool(int experts, int skills) {
        PoolBuilder builder = Pool.builder();
        double density = random.nextDouble(0.15, 0.55);
        for (int expert = 0; expert < experts; expert++) {
            builder.add(new Expert(
                    "e" + expert, some(names("s", skills), density), cost(), random.nextInt(4) == 0 ? 2 : 1));
        }
        double connected = random.nextDouble();
        for (int a = 0; a < experts; a++) {
            for (int b = 0; b < a; b++) {
                if (random.nextDouble() < connected * connected) {
                    builder.add(new Edge("e" + a, "e" + b, cost()));
                }
            }
        }
        return switch (random.nextInt(4)) {
            case 0 -> builder.jaccardScale(60).build();
            case 1 -> builder.defaultPairCost(cost()).build();
            default -> builder.defaultPairCost(102).build();
        };
    }

    /** Most of the skills, sometimes with one that nobody has. */
    public Task task(String id, Pool pool, int skillCount, boolean constrained) {
        List<String> drawn = some(names("s", skillCount + 1), 0.85);
        List<String> skills = drawn.isEmpty() ? List.of("s0") : drawn;
        Task.Builder task = Task.builder(id, skills);
        if (!constrained) {
            return task.build();
        }
        if (random.nextBoolean()) {
            Map<String, Double> weights = new LinkedHashMap<>();
            some(skills, 0.5).forEach(skill -> weights.put(skill, random.nextInt(9) / 4.0));
            task.weights(weights);
        }
        task.required(random.nextBoolean() ? some(skills, Math.min(0.5, 2.0 / skills.size())) : List.of());
        task.budget(random.nextBoolean() ? cost() + cost() : null);
        task.maxSize(random.nextBoolean() ? random.nextInt(5) : null);
        List<String> experts = pool.experts().map(Expert::id).toList();
        List<String> include = random.nextInt(3) == 0 ? some(experts, 0.15) : List.of();
        List<String> others =
                experts.stream().filter(expert -> !include.contains(expert)).toList();
        return task.include(include)
                .exclude(random.nextInt(3) == 0 ? some(others, 0.25) : List.of())
                .build();
    }

    public Options options(Objective objective, int skillCount) {
        double[] lambdas = {50, 50, 50, 20, 12.5, 100, 0.3, 0};
        double lambda = lambdas[random.nextInt(lambdas.length)] / (skillCount > 64 ? 10 : 1);
        return Options.builder()
                .objective(objective)
                .lambda(lambda)
                .k(random.nextInt(1, 4))
                .timeLimitMs(60_000)
                .build();
    }

    private double cost() {
        return switch (costStyle) {
            case 0 -> random.nextInt(5) * 25;
            case 1 -> random.nextInt(10_000) / 100.0;
            case 2 -> random.nextInt(3) == 0 ? 0 : random.nextDouble(100);
            default -> random.nextInt(5, 101);
        };
    }

    private List<String> some(List<String> all, double share) {
        return all.stream().filter(unused -> random.nextDouble() < share).toList();
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
    }
}

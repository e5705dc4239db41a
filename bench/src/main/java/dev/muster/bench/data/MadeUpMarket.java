package dev.muster.bench.data;

import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded, made-up experts and tasks of any number. A few skills are common and most are rare, as on real sites. */
public record MadeUpMarket(int skills, long seed) {
    /** Experts have 2 to 12 skills, a fee from 5 to 100 and a capacity of 1. */
    public Stream<Expert> experts(int count) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, count)
                .mapToObj(number -> new Expert(
                        "e" + number, draw(random, random.nextInt(2, 13)), (double) random.nextInt(5, 101), 1));
    }

    /** The experts in a builder, which may still be given pair costs. */
    public PoolBuilder pool(int experts) {
        PoolBuilder builder = Pool.builder();
        experts(experts).forEach(builder::add);
        return builder;
    }

    public Stream<Task> tasks(int count, int fewestSkills, int mostSkills) {
        SplittableRandom random = new SplittableRandom(~seed);
        return IntStream.range(0, count)
                .mapToObj(number -> Task.builder(
                                "t" + number, draw(random, random.nextInt(fewestSkills, mostSkills + 1)))
                        .build());
    }

    private List<String> draw(SplittableRandom random, int count) {
        return random.doubles()
                .mapToInt(share -> (int) (skills * share * share))
                .distinct()
                .limit(Math.min(count, skills))
                .mapToObj(skill -> "s" + skill)
                .toList();
    }
}

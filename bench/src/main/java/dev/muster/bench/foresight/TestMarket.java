package dev.muster.bench.foresight;

import dev.muster.cli.simulate.Periods;
import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A market made of a set's undated tasks. They are split at random into a past half and a future half. One task of a half
 * arrives each day, drawn at random, and lasts a fixed number of days.
 */
public final class TestMarket {
    private static final LocalDate FIRST_DAY = LocalDate.of(2000, 1, 1);
    private static final double SHARE_REPLACED = 0.3;

    private TestMarket() {}

    /** So many days of each half, one after the other. */
    public static Periods periods(List<Task> tasks, int days, int daysOfATask, long seed) {
        if (tasks.size() < 2) {
            throw new BadInputException("invalid-value", "a test market needs at least 2 tasks");
        }
        List<Task> shuffled = new ArrayList<>(tasks);
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Collections.shuffle(shuffled, random);
        int half = tasks.size() / 2;
        List<Task> dated = new ArrayList<>();
        for (int day = 0; day < 2 * days; day++) {
            Task drawn = shuffled.get(day < days ? random.nextInt(half) : random.nextInt(half, tasks.size()));
            dated.add(dated(drawn, day, daysOfATask));
        }
        return Periods.of(dated, 0.5);
    }

    static Task dated(Task task, int day, int days) {
        return task.toBuilder()
                .from(FIRST_DAY.plusDays(day))
                .to(FIRST_DAY.plusDays(day + days - 1L))
                .build();
    }

    /** The pool after 30% have left. Each newcomer has the skills of one expert and the fee of another. */
    static Pool withNewcomers(Pool pool, long seed) {
        List<Expert> experts = new ArrayList<>(pool.experts().toList());
        Random random = new Random(new SplittableRandom(~seed).nextLong());
        Collections.shuffle(experts, random);
        List<Expert> leavers = experts.subList(0, (int) Math.round(SHARE_REPLACED * experts.size()));
        List<Expert> newcomers = leavers.stream()
                .map(leaver -> new Expert(
                        "new-" + leaver.id(),
                        experts.get(random.nextInt(experts.size())).skills(),
                        experts.get(random.nextInt(experts.size())).cost(),
                        leaver.capacity()))
                .toList();
        return pool.patched(
                new Patch(newcomers, leavers.stream().map(Expert::id).toList(), List.of(), List.of()));
    }
}

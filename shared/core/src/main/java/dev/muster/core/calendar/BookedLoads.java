package dev.muster.core.calendar;

import dev.muster.core.Pool;
import dev.muster.core.pool.Holders;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A calendar as one version of a pool sees it, by expert index. Thread-safe. */
public final class BookedLoads {
    private static final int WORTH_REMEMBERING = 8;

    private final Calendar calendar;
    private final Pool pool;
    private final ExpertNumbers numbers;
    /** Null if the calendar is empty. */
    private final int @Nullable [] numberByIndex;

    BookedLoads(Calendar calendar, Pool pool, ExpertNumbers numbers, int @Nullable [] numberByIndex) {
        this.calendar = calendar;
        this.pool = pool;
        this.numbers = numbers;
        this.numberByIndex = numberByIndex;
    }

    /** The expert's greatest load on any of these days. */
    public int peak(int expert, Days days) {
        return Steps.peak(steps(expert), days);
    }

    /** How many of the skill's cheapest holders fail {@code free}, which is who is free for the demand. */
    int busyRanks(int skill, Demand demand, IntPredicate free) {
        if (calendar.isEmpty()) {
            return 0;
        }
        Holders holders = pool.holders(skill);
        int known = calendar.busy.of(pool, demand, skill);
        int ranks = known;
        while (ranks < holders.size() && !free.test(holders.expert(ranks))) {
            ranks++;
        }
        if (ranks - known >= WORTH_REMEMBERING) {
            calendar.busy = calendar.busy.with(pool, demand, skill, ranks);
        }
        return ranks;
    }

    /** A day, the load from that day on, the next such day, and so on, ending with a load of 0. Do not change it. */
    public int[] steps(int expert) {
        if (numberByIndex == null) {
            return Steps.NONE;
        }
        int number = numberByIndex[expert];
        if (number == 0) {
            number = numbers.of(pool.id(expert));
            numberByIndex[expert] = number;
        }
        return calendar.steps(number);
    }
}

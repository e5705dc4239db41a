package dev.muster.core.calendar;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Passes the experts who are free for a demand, by their index in the pool. Thread-safe. */
public final class Availability implements IntPredicate {
    private final Pool pool;
    private final BookedLoads booked;
    private final Demand demand;

    public Availability(Pool pool, BookedLoads booked, Demand demand) {
        this.pool = pool;
        this.booked = booked;
        this.demand = demand;
    }

    public Demand demand() {
        return demand;
    }

    @Override
    public boolean test(int expert) {
        int peak = booked.peak(expert, demand.days());
        return (peak <= room(expert) || (peak == 0 && !demand.stated())) && !isAwayTooLong(expert);
    }

    /** As in "ana is booked from 2027-03-01 to 2027-03-31"; null if the expert is free. */
    public @Nullable String whyNot(int expert) {
        if (test(expert)) {
            return null;
        }
        String who = BadInputException.quote(pool.id(expert));
        if (room(expert) < 0) {
            return who + " has a capacity of " + pool.capacity(expert) + ", which is below the load of "
                    + demand.load();
        }
        Days full = Steps.firstAbove(booked.steps(expert), demand.days(), room(expert));
        if (full != null) {
            return who + " is booked " + full;
        }
        return who + " is away on " + awayDays(expert) + " of the days " + demand.days() + ", and maxAwayDays is "
                + demand.maxAwayDays();
    }

    /** A rank among the skill's holders below which nobody is free. */
    public int firstRank(int skill) {
        return booked.busyRanks(skill, demand, this);
    }

    public boolean isAwayTooLong(int expert) {
        return demand.maxAwayDays() != Demand.ANY_ABSENCE && awayDays(expert) > demand.maxAwayDays();
    }

    /** Who would be free if the task started on that day and lasted as long. */
    public Availability startingOn(int day) {
        return new Availability(pool, booked, demand.startingOn(day));
    }

    /** The later starts at which one of these experts is free who would not be a day earlier, in rising order. */
    public int[] laterStarts(IntStream experts) {
        // Many experts come free on the same few days, and a day that is known needs no second test.
        Set<Integer> found = new HashSet<>();
        experts.forEach(expert -> possibleStarts(expert, day -> {
            if (day > demand.days().first()
                    && day < Days.OPEN
                    && !found.contains(day)
                    && startingOn(day).test(expert)
                    && !startingOn(day - 1).test(expert)) {
                found.add(day);
            }
        }));
        return found.stream().mapToInt(Integer::intValue).sorted().toArray();
    }

    /** A start frees an expert only by leaving a day behind: the last of a step, or one of an absence. */
    private void possibleStarts(int expert, IntConsumer starts) {
        int[] steps = booked.steps(expert);
        for (int at = 0; at < steps.length; at += 2) {
            starts.accept(steps[at]);
        }
        int[] away = demand.maxAwayDays() == Demand.ANY_ABSENCE ? Steps.NONE : pool.away(expert);
        for (int at = 0; at < away.length; at += 2) {
            // While more of an absence lies ahead than may be missed, leaving one of its days behind frees nobody.
            long from = Math.max(away[at] + 1L, away[at + 1] + 1L - demand.maxAwayDays());
            for (long day = from; day <= away[at + 1] + 1L; day++) {
                starts.accept((int) day);
            }
        }
    }

    /** The booked load that still leaves room for the task. */
    private long room(int expert) {
        return (long) pool.capacity(expert) - demand.load();
    }

    private long awayDays(int expert) {
        int[] away = pool.away(expert);
        Days days = demand.days();
        long count = 0;
        for (int at = 0; at < away.length && away[at] <= days.last(); at += 2) {
            count += Math.max(0, (long) Math.min(away[at + 1], days.last()) - Math.max(away[at], days.first()) + 1);
        }
        return count;
    }
}

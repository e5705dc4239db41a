package dev.muster.core.calendar;

import dev.muster.core.Pool;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * How many of a skill's cheapest holders are known not to be free, for the latest few demands. Everyone books the
 * cheapest first, so without this each task would walk past all who are booked. Immutable.
 */
final class BusyRanks {
    static final BusyRanks NONE = new BusyRanks(List.of());

    private static final int MOST = 32;

    private record Known(WeakReference<Pool> pool, Demand demand, int skill, int ranks) {
        boolean isOf(Pool otherPool, Demand otherDemand, int otherSkill) {
            return skill == otherSkill && pool.refersTo(otherPool) && demand.equals(otherDemand);
        }
    }

    /** Newest first. */
    private final List<Known> known;

    private BusyRanks(List<Known> known) {
        this.known = known;
    }

    int of(Pool pool, Demand demand, int skill) {
        for (Known each : known) {
            if (each.isOf(pool, demand, skill)) {
                return each.ranks();
            }
        }
        return 0;
    }

    BusyRanks with(Pool pool, Demand demand, int skill, int ranks) {
        List<Known> newer = new ArrayList<>(MOST);
        newer.add(new Known(new WeakReference<>(pool), demand, skill, ranks));
        for (Known each : known) {
            if (newer.size() < MOST && !each.isOf(pool, demand, skill)) {
                newer.add(each);
            }
        }
        return new BusyRanks(newer);
    }
}

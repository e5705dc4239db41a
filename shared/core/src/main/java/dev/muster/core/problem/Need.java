package dev.muster.core.problem;

import dev.muster.core.Filter;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Who can meet one need of a task: a skill, a role or a rule. Solvers ask here and not the pool, so that whatever
 * narrows the choice of experts reaches them all.
 *
 * <p>Experts have ranks, which rise with their fees, so that a scan can stop early. Ranks may have gaps: the filter is
 * applied as a scan goes, and costs nothing for the experts whom it never reaches.
 */
public final class Need {
    private static final int NO_SKILL = -2;

    private final Pool pool;
    /** The skill whose holders are ranked, at this level or above. */
    private final int skill;

    private final double level;
    /** Null where everyone is ranked, as that list is made only if a scan needs it. */
    private final @Nullable Holders holders;

    /** What a profile asks beyond the ranked skill. */
    private final @Nullable IntPredicate rest;
    /** That, and whom the task lets through. */
    private final @Nullable IntPredicate filter;

    private final double effort;
    /** Nobody below this rank passes the filter. */
    private final int firstRank;

    private Need(
            Pool pool,
            int skill,
            double level,
            @Nullable Holders holders,
            @Nullable IntPredicate rest,
            @Nullable IntPredicate taskFilter,
            double effort,
            int firstRank) {
        this.firstRank = firstRank;
        this.pool = pool;
        this.skill = skill;
        this.level = level;
        this.holders = holders;
        this.rest = rest;
        filter = both(rest, taskFilter);
        this.effort = effort;
    }

    /** The need for a skill, by its number in the pool or -1, among the experts who pass the filter. */
    public static Need of(Pool pool, int skill, double level, @Nullable IntPredicate filter, double effort) {
        return of(pool, skill, level, filter, effort, 0);
    }

    /** The same where the filter is known to pass nobody below {@code firstRank}, so that scans start there. */
    public static Need of(
            Pool pool, int skill, double level, @Nullable IntPredicate filter, double effort, int firstRank) {
        return new Need(pool, skill, level, pool.holders(skill), null, filter, effort, firstRank);
    }

    /** Who fits the profile. Refuses a filter that does not suit the pool's attributes. */
    public static Need of(Pool pool, Profile profile) {
        return of(pool, profile, null, 1);
    }

    /** Ranks the shortest list that the profile offers, and leaves its other parts to the filter. */
    public static Need of(Pool pool, Profile profile, @Nullable IntPredicate taskFilter, double effort) {
        List<Need> skills = new ArrayList<>();
        for (String skill : profile.skills()) {
            skills.add(of(
                    pool,
                    pool.skillNumber(Skills.key(skill)),
                    profile.levels().getOrDefault(skill, 0.0),
                    null,
                    effort));
        }
        skills.sort(Comparator.comparingInt(Need::rankLimit));
        List<String> ids = profile.ids();
        Need rarest = ids != null || skills.isEmpty() ? null : skills.remove(0);
        IntPredicate filter = null;
        for (Need other : skills) {
            filter = both(filter, other.asFilter());
        }
        filter = both(filter, matching(pool, profile.where()));
        if (rarest != null) {
            return new Need(pool, rarest.skill, rarest.level, rarest.holders, filter, taskFilter, effort, 0);
        }
        if (ids == null) {
            return new Need(pool, NO_SKILL, 0, null, filter, taskFilter, effort, 0);
        }
        int[] named = ids.stream()
                .mapToInt(pool::indexOf)
                .filter(index -> index >= 0)
                .sorted()
                .toArray();
        return new Need(
                pool,
                NO_SKILL,
                0,
                Holders.of(named, pool::fee),
                both(expert -> Arrays.binarySearch(named, expert) >= 0, filter),
                taskFilter,
                effort,
                0);
    }

    /** Who passes every filter; null if there is none. */
    static @Nullable IntPredicate matching(Pool pool, Map<String, Filter> where) {
        IntPredicate all = null;
        for (Map.Entry<String, Filter> entry : where.entrySet()) {
            all = both(all, pool.attributes().matching(entry.getKey(), entry.getValue()));
        }
        return all;
    }

    static @Nullable IntPredicate both(@Nullable IntPredicate first, @Nullable IntPredicate second) {
        return first == null ? second : second == null ? first : first.and(second);
    }

    /** The pool's number for the skill, which is negative if it has never seen it or the need names none. */
    public int poolSkill() {
        return skill;
    }

    /** Whether the whole pool is ranked, as the need names neither skills nor ids. */
    public boolean ranksEveryone() {
        return holders == null;
    }

    /** Nobody below this rank meets the need. */
    public int firstRank() {
        return firstRank;
    }

    /** Every rank is below this. */
    public int rankLimit() {
        return holders == null ? pool.size() : holders.size();
    }

    /** The first rank from this one on of someone who meets the need for at most this fee, or -1. */
    public int next(int from, double highestFee) {
        Holders ranked = ranked();
        for (int rank = Math.max(from, firstRank);
                rank < ranked.size() && ranked.fee(rank) * effort <= highestFee;
                rank++) {
            if (hasLevel(rank) && (filter == null || filter.test(ranked.expert(rank)))) {
                return rank;
            }
        }
        return -1;
    }

    /** As {@link #next}, but it may stop at someone who fails the filter. It reads memory in order, so it is quick. */
    public int nextUnfiltered(int from, double highestFee) {
        Holders ranked = ranked();
        for (int rank = Math.max(from, firstRank);
                rank < ranked.size() && ranked.fee(rank) * effort <= highestFee;
                rank++) {
            if (hasLevel(rank)) {
                return rank;
            }
        }
        return -1;
    }

    /** Whether the expert at this rank has the level, for a scan that walks the ranks itself and filters later. */
    public boolean hasLevel(int rank) {
        return level == 0 || ranked().level(rank) >= level;
    }

    /** The pool index of the expert at this rank. */
    public int expert(int rank) {
        return ranked().expert(rank);
    }

    /** Their fee times the task's effort. */
    public double fee(int rank) {
        return ranked().fee(rank) * effort;
    }

    /** The pool indices of all who meet the need for at most this fee, cheapest first. */
    public int[] experts(double highestFee) {
        int[] experts = unfiltered(highestFee);
        int count = 0;
        for (int expert : experts) {
            if (filter == null || filter.test(expert)) {
                experts[count++] = expert;
            }
        }
        return count == experts.length ? experts : Arrays.copyOf(experts, count);
    }

    /** As {@link #experts}, but with those who fail the filter. It reads memory in order, so it is quick. */
    public int[] unfiltered(double highestFee) {
        Holders ranked = ranked();
        int end = ranked.size();
        for (int low = Math.min(firstRank, end); low < end; ) {
            int middle = (low + end) >>> 1;
            if (ranked.fee(middle) * effort <= highestFee) {
                low = middle + 1;
            } else {
                end = middle;
            }
        }
        int[] experts = new int[Math.max(0, end - firstRank)];
        int count = 0;
        for (int rank = firstRank; rank < end; rank++) {
            experts[count] = ranked.expert(rank);
            count += level == 0 || ranked.level(rank) >= level ? 1 : 0;
        }
        return count == experts.length ? experts : Arrays.copyOf(experts, count);
    }

    /** The first so many of {@link #experts}, or all if there are fewer. */
    public int[] cheapest(int count) {
        int[] experts = new int[count];
        int found = 0;
        for (int rank = -1; found < count; found++) {
            rank = next(rank + 1, Double.POSITIVE_INFINITY);
            if (rank < 0) {
                break;
            }
            experts[found] = expert(rank);
        }
        return Arrays.copyOf(experts, found);
    }

    public boolean isMetByFewerThan(int count) {
        return cheapest(count).length < count;
    }

    /** {@link #isMetBy} for an expert of {@link #unfiltered}, and whom the task admits. */
    public boolean isMetByAdmitted(int expert) {
        return rest == null || rest.test(expert);
    }

    public boolean isMetBy(int expert) {
        boolean skilled =
                skill == NO_SKILL || (level == 0 ? pool.has(expert, skill) : pool.level(expert, skill) >= level);
        return skilled && (filter == null || filter.test(expert));
    }

    /** {@link #isMetBy} for many experts in a row. */
    public IntPredicate asFilter() {
        return new Membership(this, pool.indexLimit());
    }

    /** A quick test: whoever meets the need has these bits in their {@link Pool#signature}. */
    public long signature() {
        return skill == NO_SKILL ? 0 : 1L << skill;
    }

    private Holders ranked() {
        return holders == null ? pool.everyone() : holders;
    }
}

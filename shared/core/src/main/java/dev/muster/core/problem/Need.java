package dev.muster.core.problem;

import dev.muster.core.Pool;
import dev.muster.core.pool.Holders;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who can meet one need of a task. Solvers ask here and not the pool, so that whatever narrows the choice of experts
 * reaches them all.
 *
 * <p>Experts have ranks, which rise with their fees, so that a scan can stop early. Ranks may have gaps: the filter is
 * applied as a scan goes, and costs nothing for the experts whom it never reaches.
 */
public final class Need {
    private final Pool pool;
    private final int skill;
    private final Holders holders;
    private final @Nullable IntPredicate filter;

    /** The need for a skill, by its number in the pool or -1, among the experts who pass the filter. */
    public Need(Pool pool, int skill, @Nullable IntPredicate filter) {
        this.pool = pool;
        this.skill = skill;
        this.filter = filter;
        holders = pool.holders(skill);
    }

    /** The pool's number for the skill, or -1 if it has never seen it. */
    public int poolSkill() {
        return skill;
    }

    /** Every rank is below this. */
    public int rankLimit() {
        return holders.size();
    }

    /** The first rank from this one on of someone who meets the need for at most this fee, or -1. */
    public int next(int from, double highestFee) {
        for (int rank = from; rank < holders.size() && fee(rank) <= highestFee; rank++) {
            if (filter == null || filter.test(holders.expert(rank))) {
                return rank;
            }
        }
        return -1;
    }

    /** The pool index of the expert at this rank. */
    public int expert(int rank) {
        return holders.expert(rank);
    }

    public double fee(int rank) {
        return holders.fee(rank);
    }

    /** The pool indices of all who meet the need for at most this fee, cheapest first. */
    public int[] experts(double highestFee) {
        IntStream.Builder experts = IntStream.builder();
        for (int rank = next(0, highestFee); rank >= 0; rank = next(rank + 1, highestFee)) {
            experts.add(expert(rank));
        }
        return experts.build().toArray();
    }

    public boolean isMetBy(int expert) {
        return pool.has(expert, skill) && (filter == null || filter.test(expert));
    }

    /** A quick test: whoever meets the need has these bits in their {@link Pool#signature}. */
    public long signature() {
        return 1L << skill;
    }
}

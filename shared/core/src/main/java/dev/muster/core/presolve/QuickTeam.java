package dev.muster.core.presolve;

import dev.muster.core.Pool;
import dev.muster.core.problem.Need;

/** Good teams that are found without a scan, and so can shorten it. For up to 64 open skills. */
final class QuickTeam {
    private static final int HOLDERS_TRIED = 6;

    private QuickTeam() {}

    /** The cheapest expert who has every open skill, or -1. Only the holders of the rarest need a look. */
    static int allRounder(Frame frame) {
        Pool pool = frame.problem.pool();
        Need rarest = frame.needs[0];
        for (int skill = 1; skill < frame.skillCount; skill++) {
            rarest = frame.needs[skill].rankLimit() < rarest.rankLimit() ? frame.needs[skill] : rarest;
        }
        long all = frame.allSkills();
        long wanted = signature(frame, all);
        for (int rank = rarest.next(0, frame.feeLimit); rank >= 0; rank = rarest.next(rank + 1, frame.feeLimit)) {
            int expert = rarest.expert(rank);
            if ((wanted & ~pool.signature(expert)) == 0 && !frame.isBarred(expert) && lacked(frame, expert, all) == 0) {
                return expert;
            }
        }
        return -1;
    }

    /**
     * The fees, surcharges and missed prizes of a team that takes, for the dearest missing skill in turn, whichever of its
     * cheapest holders seems to add the most for their fee. It ignores the budget and the size limit.
     */
    static double loss(Frame frame) {
        Pool pool = frame.problem.pool();
        double loss = 0;
        for (long missing = frame.allSkills(); missing != 0; ) {
            int skill = dearest(frame, missing);
            long wanted = signature(frame, missing);
            Need need = frame.needs[skill];
            int best = -1;
            double bestShare = frame.required[skill] ? Double.POSITIVE_INFINITY : frame.prizes[skill];
            // Past the first holder, the filter is asked only about one who would be the best so far.
            for (int tried = 0, rank = need.next(0, Double.POSITIVE_INFINITY);
                    tried < HOLDERS_TRIED && rank >= 0;
                    tried++, rank = need.nextUnfiltered(rank + 1, Double.POSITIVE_INFINITY)) {
                double cost = need.fee(rank) + frame.surcharge(need.expert(rank));
                double share = cost / Long.bitCount(wanted & pool.signature(need.expert(rank)));
                if (share < bestShare
                        && !frame.isBarred(need.expert(rank))
                        && frame.problem.admits(need.expert(rank))) {
                    best = rank;
                    bestShare = share;
                }
            }
            loss += best < 0 ? bestShare : need.fee(best) + frame.surcharge(need.expert(best));
            missing = best < 0 ? missing & ~(1L << skill) : lacked(frame, need.expert(best), missing);
        }
        return loss;
    }

    private static int dearest(Frame frame, long skills) {
        int dearest = Long.numberOfTrailingZeros(skills);
        for (long bits = skills; bits != 0; bits &= bits - 1) {
            int skill = Long.numberOfTrailingZeros(bits);
            dearest = frame.cheapest[skill] > frame.cheapest[dearest] ? skill : dearest;
        }
        return dearest;
    }

    /** These open skills as {@link Pool#signature} has them. */
    private static long signature(Frame frame, long skills) {
        long signature = 0;
        for (long bits = skills; bits != 0; bits &= bits - 1) {
            signature |= frame.needs[Long.numberOfTrailingZeros(bits)].signature();
        }
        return signature;
    }

    private static long lacked(Frame frame, int expert, long skills) {
        long lacked = 0;
        for (long bits = skills; bits != 0; bits &= bits - 1) {
            if (!frame.needs[Long.numberOfTrailingZeros(bits)].isMetBy(expert)) {
                lacked |= Long.lowestOneBit(bits);
            }
        }
        return lacked;
    }
}

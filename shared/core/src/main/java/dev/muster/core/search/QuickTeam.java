package dev.muster.core.search;

import dev.muster.core.Holders;
import dev.muster.core.Pool;

/** Good teams that are found without a scan, and so can shorten it. For up to 64 open skills. */
final class QuickTeam {
    private static final int HOLDERS_TRIED = 6;

    private QuickTeam() {}

    /** The cheapest expert who has every open skill, or -1. Only the holders of the rarest need a look. */
    static int allRounder(Frame frame) {
        Pool pool = frame.problem.pool();
        Holders rarest = pool.holders(frame.poolSkills[0]);
        for (int skill = 1; skill < frame.skillCount; skill++) {
            Holders holders = pool.holders(frame.poolSkills[skill]);
            rarest = holders.size() < rarest.size() ? holders : rarest;
        }
        long all = frame.allSkills();
        long wanted = signature(frame, all);
        for (int rank = 0; rank < rarest.size() && rarest.fee(rank) <= frame.feeLimit; rank++) {
            int expert = rarest.expert(rank);
            if ((wanted & ~pool.signature(expert)) == 0 && !frame.isBarred(expert) && lacked(frame, expert, all) == 0) {
                return expert;
            }
        }
        return -1;
    }

    /**
     * The fees plus the missed prizes of a team that takes, for the dearest missing skill in turn, whichever of its
     * cheapest holders seems to add the most for their fee. It ignores the budget and the size limit.
     */
    static double loss(Frame frame) {
        Pool pool = frame.problem.pool();
        double loss = 0;
        for (long missing = frame.allSkills(); missing != 0; ) {
            int skill = dearest(frame, missing);
            long wanted = signature(frame, missing);
            Holders holders = pool.holders(frame.poolSkills[skill]);
            int best = -1;
            double bestShare = frame.required[skill] ? Double.POSITIVE_INFINITY : frame.prizes[skill];
            for (int rank = 0; rank < Math.min(HOLDERS_TRIED, holders.size()); rank++) {
                double share = holders.fee(rank) / Long.bitCount(wanted & pool.signature(holders.expert(rank)));
                if (share < bestShare && !frame.isBarred(holders.expert(rank))) {
                    best = rank;
                    bestShare = share;
                }
            }
            loss += best < 0 ? bestShare : holders.fee(best);
            missing = best < 0 ? missing & ~(1L << skill) : lacked(frame, holders.expert(best), missing);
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
            signature |= 1L << frame.poolSkills[Long.numberOfTrailingZeros(bits)];
        }
        return signature;
    }

    private static long lacked(Frame frame, int expert, long skills) {
        long lacked = 0;
        for (long bits = skills; bits != 0; bits &= bits - 1) {
            if (!frame.problem.pool().has(expert, frame.poolSkills[Long.numberOfTrailingZeros(bits)])) {
                lacked |= Long.lowestOneBit(bits);
            }
        }
        return lacked;
    }
}

package dev.muster.core.presolve;

import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Amounts;

/**
 * The presolve rules where one holder of each skill is enough, and when each is sound. {@link StaffingScan} has those
 * for roles and rules.
 *
 * <p><b>Price.</b> An expert who costs more than the prices of their skills is in no best team. A skill's price is its
 * prize, since the expert could be dropped, unless it is required. With linear cost and no binding size limit, it is
 * also at most the fee of its cheapest holder, who could stand in: that lowers the fees, so a budget still holds.
 *
 * <p><b>Quick team.</b> Where stand-ins are sound, so is dropping an expert whose fee alone is more than the fees and
 * missed prizes of some whole team. That team costs less than they do, so it fits any budget that they fit.
 *
 * <p><b>Dominance.</b> An expert can be replaced by one with the same skills or more and no higher fee, which keeps
 * every constraint. With pair costs, the one replaced must also be unconnected: each of their pairs that could occur in
 * a team costs the default, and no pair costs more.
 *
 * <p>No rule holds when more teams than the best are wanted. When tasks compete for experts, only the prize does.
 */
final class Reductions {
    /** What must survive. */
    enum Keep {
        /** A best team, with no regard for the teams near it. */
        A_PROOF,
        A_BEST_TEAM,
        THE_FRONTIER,
        /** A best team, whoever else is taken away. */
        EVERY_FALLBACK,
        EVERY_TEAM,
        /** Nothing for certain: only the cheapest few for each need, among whom there is often some team. */
        A_SAMPLE;

        /** Whether an expert may go if they cost more than they bring. */
        boolean weighsPrizes() {
            return this == A_PROOF || this == A_BEST_TEAM || this == EVERY_FALLBACK;
        }

        /** Whether an expert may go if others can take their place. */
        boolean allowsReplacing() {
            return this == A_PROOF || this == A_BEST_TEAM || this == THE_FRONTIER;
        }
    }

    final double[] prices;
    /** A scan in order of fee can stop past this. */
    final double highestFee;

    /** The same for an expert who lacks an open skill, as someone must pay that skill's price. */
    final double highestFeeOfPart;

    final boolean dominance;
    /** Whether dominance must leave connected experts alone. */
    final boolean pairs;
    /** Whether a lower fee is an advantage. */
    final boolean feesMatter;

    /** Whether a team of one costs nothing, so that anyone who has every open skill is a best team. */
    final boolean aloneIsFree;

    Reductions(Frame frame, Keep keep) {
        Problem problem = frame.problem;
        boolean bestOnly = keep == Keep.A_PROOF || keep == Keep.A_BEST_TEAM;
        Objective objective = problem.objective();
        boolean budget = frame.feeLimit < Double.POSITIVE_INFINITY;
        // A surcharge makes cost and fee two measures, and the cheaper by one may be the dearer by the other.
        boolean replaceable = keep.allowsReplacing() && !(budget && frame.surcharge != null);
        boolean standIns = replaceable && objective == Objective.LINEAR_COST && frame.sizeLimit >= frame.skillCount;
        prices = new double[frame.skillCount];
        double total = 0;
        double leastPrice = Double.POSITIVE_INFINITY;
        for (int skill = 0; skill < prices.length; skill++) {
            boolean optional = keep.weighsPrizes() && !frame.required[skill];
            double price = optional ? frame.prizes[skill] : Double.POSITIVE_INFINITY;
            prices[skill] = Amounts.ceiling(standIns ? Math.min(price, frame.cheapest[skill]) : price);
            total += prices[skill];
            leastPrice = Math.min(leastPrice, prices[skill]);
        }
        // Under prices the frame knows a stand-in for each skill, but not the least that covering it costs.
        boolean quickTeam = keep == Keep.A_PROOF
                && problem.charges() == null
                && standIns
                && frame.skillCount > 0
                && frame.skillCount <= Long.SIZE;
        total = quickTeam ? Math.min(total, Amounts.ceiling(QuickTeam.loss(frame))) : total;
        highestFeeOfPart = quickTeam && !budget ? Amounts.ceiling(total) - leastPrice : Double.POSITIVE_INFINITY;
        highestFee = frame.sizeLimit <= 0
                ? -1
                : Math.min(frame.feeLimit, objective.countsFees() ? total : Double.POSITIVE_INFINITY);
        pairs = objective.needsPairCosts();
        aloneIsFree = bestOnly
                && !objective.countsFees()
                && frame.surcharge == null
                && frame.pinned.length == 0
                && frame.skillCount > 0
                && frame.sizeLimit > 0;
        dominance = replaceable && (!pairs || defaultIsDearest(problem.pool()));
        feesMatter = objective.countsFees() || budget;
    }

    static boolean defaultIsDearest(Pool pool) {
        Double unlisted = pool.defaultPairCost();
        return unlisted != null && pool.dearestEdge() <= unlisted;
    }
}

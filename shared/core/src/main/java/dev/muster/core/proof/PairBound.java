package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Lagrangian;
import java.util.Arrays;

/**
 * A bound where pair costs add up. In a team of r, each member pays at least half of their r − 1 cheapest pairs, which
 * is a linear cost. So each range of sizes has a {@link Lagrangian} bound, and the least of those holds for every team.
 */
final class PairBound {
    /** Up to this size each has a bound of its own, and beyond it ranges grow by a sixth. */
    private static final int LAST_SINGLE_SIZE = 12;
    /** Limits the table of cheapest pairs to 32 MiB. */
    private static final int MOST_SUMS = 1 << 22;

    private PairBound() {}

    /** No choice of the instance has a lower loss than the result, which is at most {@code target}. */
    static double of(Instance instance, double target, long workLimit, Control control) {
        int candidates = instance.candidateCount();
        int largest = Math.min(instance.sizeLimit(), Math.min(instance.mostMembers(), candidates));
        int partners = Math.max(0, Math.min(largest - 1, MOST_SUMS / Math.max(1, candidates)));
        double[][] sums = new double[candidates][];
        for (int candidate = 0; candidate < candidates; candidate++) {
            if (candidate % 16 == 0 && control.shouldStop()) {
                return 0;
            }
            sums[candidate] = instance.cheapestPairs(candidate, partners);
        }
        double bound = target;
        for (int most = largest; most > 0; ) {
            if (control.shouldStop()) {
                return 0;
            }
            int fewest = most <= LAST_SINGLE_SIZE || most == instance.sizeLimit() ? most : most - most / 6;
            double[] costs = new double[candidates];
            Arrays.setAll(
                    costs, candidate -> instance.cost(candidate) + sums[candidate][Math.min(partners, fewest - 1)] / 2);
            bound = Math.min(bound, new Lagrangian(instance, costs, most).climb(target, workLimit, control));
            most = fewest - 1;
        }
        return bound;
    }
}

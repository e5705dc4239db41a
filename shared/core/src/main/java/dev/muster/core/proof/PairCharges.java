package dev.muster.core.proof;

import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Linear charges that never exceed the pair costs of any team that completes a partial one, so that the relaxation can
 * bound tasks with pair costs.
 *
 * <p>Where pairs add up, a newcomer pays for their pairs with the members, and half of their cheapest pairs with as many
 * others as must still join. Under the diameter, the widest newcomer widens it by no less than the newcomers' mean.
 */
final class PairCharges {
    /** With more candidates, finding each one's cheapest pairs takes too long between looks at the clock. */
    private static final int MOST_CANDIDATES_TO_SORT = 600;

    private final Instance instance;
    private final TeamState team;
    /** By candidate, once needed: the sums of their 0, 1, 2… cheapest pairs. */
    private final double[] @Nullable [] cheapestSums;

    PairCharges(TeamState team) {
        this.team = team;
        instance = team.instance();
        cheapestSums = new double[instance.candidateCount()][];
    }

    /** Gives the members and these other candidates their costs. */
    void apply(DualSimplex relaxation, int[] candidates, int count) {
        int partners = team.fewestNewcomers() - 1;
        int most = Math.max(1, team.mostNewcomers());
        for (int at = 0; at < count; at++) {
            int candidate = candidates[at];
            double charge = instance.takesDiameter()
                    ? instance.cost(candidate) + widening(candidate) / most
                    : team.ownCost(candidate) + cheapestPairs(candidate, partners) / 2;
            relaxation.setCost(candidate, charge);
        }
        for (int position = 0; position < team.size(); position++) {
            relaxation.setCost(team.member(position), instance.cost(team.member(position)));
        }
    }

    /** What the members' own pairs cost. */
    double ofMembers() {
        double pairs = instance.pinnedDiameter();
        for (int a = 0; a < team.size(); a++) {

            pairs = instance.takesDiameter() ? Math.max(pairs, instance.reach(team.member(a))) : pairs;
            for (int b = 0; b < a; b++) {
                double pair = instance.pair(team.member(b), team.member(a));
                pairs = instance.takesDiameter() ? Math.max(pairs, pair) : pairs + pair;
            }
        }
        return pairs;
    }

    private double widening(int candidate) {
        return team.ownCost(candidate) - instance.cost(candidate);
    }

    private double cheapestPairs(int candidate, int count) {
        if (count <= 0 || instance.candidateCount() > MOST_CANDIDATES_TO_SORT) {
            return Math.max(0, count) * instance.problem().pool().leastPairCost();
        }
        if (cheapestSums[candidate] == null || cheapestSums[candidate].length <= count) {
            cheapestSums[candidate] = instance.cheapestPairs(candidate, count);
        }
        return cheapestSums[candidate][count];
    }
}

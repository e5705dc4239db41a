package dev.muster.core.heuristic;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Solver;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;

/**
 * Adds the best expert who fits the limits, the first listed on a tie, for as long as one helps.
 *
 * <p>The best has the most new coverage under {@code max-k-cover}; the greatest gain less twice their fee under
 * {@code linear-cost}, which is Cost-Scaled Greedy; and the greatest ratio of gain to added cost where pairs count.
 */
public final class Greedy implements Solver {
    @Override
    public Answer solve(Problem problem, Control control) {
        Instance instance = Presolve.relevant(problem);
        return Answer.of(instance.isInfeasible() ? null : instance.team(choose(instance, control)));
    }

    public static int[] choose(Instance instance, Control control) {
        TeamState team = new TeamState(instance);
        for (int next = best(team); next >= 0; next = best(team)) {
            team.add(next);
            if (control.shouldStop()) {
                break;
            }
        }
        return team.members();
    }

    private static int best(TeamState team) {
        Objective objective = team.instance().problem().objective();
        int best = -1;
        double bestScore = 0;
        double bestPrize = 0;
        for (int candidate = 0; candidate < team.instance().candidateCount(); candidate++) {
            double prize = team.contains(candidate) || !team.fits(candidate) ? 0 : team.ownPrize(candidate);
            if (prize > 0) {
                double score = score(objective, prize, team.ownCost(candidate));
                // Everyone who costs nothing has the same ratio, as the first member does.
                if (score > bestScore || (score == Double.POSITIVE_INFINITY && prize > bestPrize)) {
                    best = candidate;
                    bestScore = score;
                    bestPrize = prize;
                }
            }
        }
        return best;
    }

    /** Above 0 for an expert who is worth adding. */
    private static double score(Objective objective, double prize, double cost) {
        return switch (objective) {
            case MAX_K_COVER -> prize;
            case LINEAR_COST -> prize - 2 * cost;
            case GRAPH_COST, COMBINED_COST, DIAMETER_COST -> prize / cost - 1;
        };
    }
}

package dev.muster.core.problem;

import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import java.util.Arrays;
import java.util.List;

/** The one definition of a team's value. Every figure that a user sees comes from here. Teams are pool indices. */
public final class Scorer {
    private Scorer() {}

    public static Team score(Problem problem, int[] team) {
        int[] members = team.clone();
        Arrays.sort(members);
        List<String> skills = problem.task().skills();
        // Covered skills fill this from the front and missing ones from the back.
        String[] split = new String[skills.size()];
        int covered = 0;
        int missing = 0;
        double weight = 0;
        for (int skill = 0; skill < split.length; skill++) {
            if (covers(problem, members, skill)) {
                split[covered++] = skills.get(skill);
                weight += problem.task().weight(skill);
            } else {
                split[split.length - ++missing] = skills.get(skill);
            }
        }
        String[] missed = new String[missing];
        for (int at = 0; at < missing; at++) {
            missed[at] = split[split.length - 1 - at];
        }
        String[] ids = new String[members.length];
        for (int at = 0; at < ids.length; at++) {
            ids[at] = problem.pool().id(members[at]);
        }
        double prize = problem.options().lambda() * weight;
        double cost = cost(problem, members);
        return new Team(
                List.of(ids),
                Amounts.clean(prize - cost, Math.max(prize, cost)),
                Amounts.clean(cost, cost),
                (double) covered / split.length,
                missing == 0 ? skills : List.of(Arrays.copyOf(split, covered)),
                List.of(missed));
    }

    /** Whether the team meets every constraint of the task. */
    public static boolean isFeasible(Problem problem, int[] team) {
        if (team.length > problem.sizeLimit() || fees(problem.pool(), team) > problem.feeLimit()) {
            return false;
        }
        for (int member : team) {
            if (!problem.admits(member)) {
                return false;
            }
        }
        for (int included : problem.included()) {
            if (Arrays.stream(team).noneMatch(member -> member == included)) {
                return false;
            }
        }
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            if (problem.task().isRequired(skill) && !covers(problem, team, skill)) {
                return false;
            }
        }
        return true;
    }

    /** Whether some member has the task's skill at this position. */
    public static boolean covers(Problem problem, int[] team, int skill) {
        for (int member : team) {
            if (problem.need(skill).isMetBy(member)) {
                return true;
            }
        }
        return false;
    }

    /** What the objective subtracts for this team. */
    public static double cost(Problem problem, int[] team) {
        Objective objective = problem.objective();
        double pairs = 0;
        if (objective.needsPairCosts()) {
            for (int a = 0; a < team.length; a++) {
                for (int b = 0; b < a; b++) {
                    double pair = problem.pool().pairCost(team[a], team[b]);
                    pairs = objective.sumsPairs() ? pairs + pair : Math.max(pairs, pair);
                }
            }
        }
        return objective.countsFees() ? fees(problem.pool(), team) + pairs : pairs;
    }

    public static double fees(Pool pool, int[] team) {
        double fees = 0;
        for (int member : team) {
            fees += pool.fee(member);
        }
        return fees;
    }
}

package dev.muster.core.heuristic;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Solver;
import dev.muster.core.numbers.Ranking;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import java.util.Arrays;

/** Takes the experts whose skills are most like the task's by Jaccard similarity, as many as {@link Greedy} takes. */
public final class TopK implements Solver {
    @Override
    public Answer solve(Problem problem, Control control) {
        Instance instance = Presolve.relevant(problem);
        if (instance.isInfeasible()) {
            return Answer.of(null);
        }
        int size = Greedy.choose(instance, control).length;
        double[] unlikeness = new double[instance.candidateCount()];
        Arrays.setAll(unlikeness, candidate -> -similarity(problem, instance.expert(candidate)));
        TeamState team = new TeamState(instance);
        for (int candidate : Ranking.ascending(unlikeness, unlikeness.length)) {
            if (team.size() < size && team.fits(candidate)) {
                team.add(candidate);
            }
        }
        return Answer.of(instance.team(team.members()));
    }

    private static double similarity(Problem problem, int expert) {
        Pool pool = problem.pool();
        int shared = 0;
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            shared += problem.need(skill).isMetBy(expert) ? 1 : 0;
        }
        return (double) shared / (pool.skillsOf(expert).length + problem.skillCount() - shared);
    }
}

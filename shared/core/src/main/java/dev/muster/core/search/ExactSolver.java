package dev.muster.core.search;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Solver;

/** Proves the best team. */
public final class ExactSolver implements Solver {
    @Override
    public Answer solve(Problem problem, Control control) {
        Instance instance = Presolve.reduced(problem);
        if (instance.isInfeasible()) {
            return Answer.of(null, true, Double.POSITIVE_INFINITY);
        }
        Leaderboard board = new Leaderboard(instance, 1, control);
        boolean proven = BitSetSearch.run(board, control, Long.MAX_VALUE);
        return Answer.of(
                board.entries().isEmpty()
                        ? null
                        : instance.team(board.entries().get(0).candidates()),
                proven,
                instance.idealValue() - board.leastLoss());
    }
}

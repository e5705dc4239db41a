package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Valuation;
import java.util.ArrayList;
import java.util.List;

/** The cheapest team for each number of covered skills and seats, by rising coverage, without those that a fuller team matches. */
record Frontier(List<int[]> teams, boolean proven) {
    /** A slow level may take this share of the time that is left, so that the levels after it get some too. */
    private static final double SHARE_OF_A_LEVEL = 0.3;

    static Frontier search(Problem problem, Prover prover, Control control) {
        // The frontier is the same under every goal, so no goal may charge for members.
        Instance instance = Presolve.forFrontier(problem.valuedBy(Valuation.ofValue(0)), control);
        List<Leaderboard.Entry> points = new ArrayList<>();
        boolean proven = true;
        for (int level = 0; level <= instance.coverLimit(); ) {
            Leaderboard board = new Leaderboard(instance.covering(level), 1, control);
            proven &= prover.prove(board, control.share(level == instance.coverLimit() ? 1 : SHARE_OF_A_LEVEL));
            if (board.entries().isEmpty()) {
                break;
            }
            Leaderboard.Entry cheapest = board.entries().get(0);
            points.removeIf(point -> point.loss() >= Amounts.floor(cheapest.loss()));
            points.add(cheapest);
            level = cheapest.covered() + 1;
            if (level <= instance.coverLimit() && control.shouldStop()) {
                proven = false;
                break;
            }
        }
        return new Frontier(
                points.stream().map(point -> instance.team(point.candidates())).toList(), proven);
    }
}

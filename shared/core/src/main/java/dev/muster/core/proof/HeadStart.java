package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Lagrangian;
import java.util.stream.IntStream;

/** What a long proof starts from: a good team, a bound, and only the candidates who can still matter. */
final class HeadStart {
    /** Each about a tenth of a second at the most, and less on a small instance. */
    private static final long MOST_WORK_FOR_THE_BOUND = 200_000_000;

    private static final long MOST_WORK_FOR_THE_TEAM = 50_000_000;
    private static final long WORK_FOR_EACH_ENTRY = 2000;

    private HeadStart() {}

    /** Fills the board, and returns the candidates who could be in a team that gets a place, rising. */
    static int[] give(Leaderboard board, Control control) {
        Instance instance = board.instance();
        IntStream everyone = IntStream.range(0, instance.candidateCount());
        if (instance.minCovered() > 0) {
            return everyone.toArray();
        }
        board.offer(new int[0]);
        if (control.shouldStop()) {
            return everyone.toArray();
        }
        int[] first = DeepSearch.firstTeam(instance, control);
        board.offer(first);
        long work = WORK_FOR_EACH_ENTRY * (instance.entryCount() + instance.candidateCount());
        double target = board.cutoff();
        if (control.shouldStop() || (target == Double.POSITIVE_INFINITY && instance.isInfeasible())) {
            return everyone.toArray();
        }
        Lagrangian prices = new Lagrangian(instance);
        if (target < Double.POSITIVE_INFINITY) {
            board.raiseLeastLossToGrain(prices.climb(target, Math.min(work, MOST_WORK_FOR_THE_BOUND), control));
        }
        if (!board.isSettled()) {
            DeepSearch.run(
                    instance,
                    board.entries().isEmpty() ? first : board.best(),
                    instance.problem().options().seed(),
                    Math.min(work, MOST_WORK_FOR_THE_TEAM),
                    control,
                    board::offer);
        }
        if (instance.sumsPairs()
                && !control.shouldStop()
                && !board.isSettled()
                && board.cutoff() < Double.POSITIVE_INFINITY
                && instance.requirements() == null) {

            board.raiseLeastLossToGrain(
                    PairBound.of(instance, board.cutoff(), Math.min(work, MOST_WORK_FOR_THE_BOUND) / 20, control));
        }
        double ceiling = Amounts.ceiling(board.cutoff());
        return everyone.filter(candidate -> prices.boundWith(candidate) <= ceiling)
                .toArray();
    }
}

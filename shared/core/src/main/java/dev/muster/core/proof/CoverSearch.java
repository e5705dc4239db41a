package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.LocalSearch;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.numbers.Ranking;
import dev.muster.core.presolve.Instance;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound on the linear relaxation, for wide tasks without pair costs and for all with roles or rules.
 *
 * <p>A node solves the relaxation, rounds it to a team, fixes candidates by their reduced costs, and branches by
 * pseudo-costs: it takes one candidate and searches below, then drops them and looks again.
 */
final class CoverSearch {
    /** The inverse is dense, so its updates would outweigh a sparse solver's beyond this many rows. */
    static final int MOST_ROWS = 600;

    private static final int PIVOTS_BETWEEN_CHECKS = 200;
    private static final double WHOLE = 1e-6;

    private final Instance instance;
    private final Leaderboard board;
    private final Control control;
    private final long workLimit;
    private final DualSimplex relaxation;
    private final double grain;
    private final TeamState taken;
    private final TeamState rounded;
    private final PseudoCosts pseudoCosts;
    private final @Nullable PairCharges pairCharges;
    /** What the pairs of the team taken so far cost, which the relaxation leaves out. */
    private double takenPairs;

    /** The candidates; a node's live ones are a prefix, so leaving it only has to move the end back. */
    private final int[] order;

    private int liveCount;

    private CoverSearch(Leaderboard board, Control control, long workLimit) {
        this.board = board;
        this.control = control;
        this.workLimit = workLimit;
        instance = board.instance();
        relaxation = new Relaxation(instance).simplex();
        grain = instance.grain();
        taken = new TeamState(instance);
        rounded = new TeamState(instance);
        pairCharges = instance.hasPairs() ? new PairCharges(taken) : null;
        pseudoCosts = new PseudoCosts(instance.candidateCount());
        liveCount = instance.candidateCount();
        order = new int[liveCount];
        Arrays.setAll(order, candidate -> candidate);
    }

    /** As {@link BitSetSearch#run}, with work counted in multiplications. */
    static boolean run(Leaderboard board, Control control, long workLimit) {
        return new CoverSearch(board, control, workLimit).visit(0, -1, 0, 0);
    }

    private boolean visit(int depth, int branched, double moved, double parentBound) {
        int liveBefore = liveCount;
        int takenBefore = taken.size();
        boolean complete = explore(depth, branched, moved, parentBound);
        while (taken.size() > takenBefore) {
            taken.remove(taken.member(taken.size() - 1));
        }
        for (; liveCount < liveBefore; liveCount++) {
            relaxation.release(order[liveCount]);
        }
        return complete;
    }

    private boolean explore(int depth, int firstBranched, double firstMoved, double firstBound) {
        int branched = firstBranched;
        double moved = firstMoved;
        double bound = firstBound;
        while (isWorthExtending()) {
            if (!solve(depth)) {
                return false;
            }
            if (branched >= 0) {
                pseudoCosts.record(branched, moved, Math.min(takenPairs + relaxation.bound, board.cutoff()) - bound);
            }
            bound = takenPairs + relaxation.bound;
            if (bound <= threshold()) {
                round();
            }
            if (bound > threshold()) {
                return true;
            }
            branched = -1;
            if (fixByReducedCost(bound) || liveCount == 0) {
                continue;
            }
            int at = choose();
            branched = order[at];
            moved = -relaxation.value(branched);
            retire(at, 1);
            taken.add(branched);
            boolean complete = visit(depth + 1, branched, 1 + moved, bound);
            taken.remove(branched);
            relaxation.fix(branched, 0);
            if (!complete || bound > threshold()) {
                return complete;
            }
        }
        return true;
    }

    /** Offers the team taken so far, drops the candidates who cannot join it, and says whether any are left. */
    private boolean isWorthExtending() {
        for (int position = 0; position < taken.size(); position++) {
            if (taken.ownNeeds(taken.member(position)) == 0) {
                return false;
            }
        }
        if (!taken.isWithinLimits()) {
            return false;
        }
        board.offer(taken);
        takenPairs = pairCharges == null ? 0 : pairCharges.ofMembers();
        for (int at = liveCount - 1; at >= 0; at--) {
            if (taken.ownNeeds(order[at]) == 0
                    || !taken.fits(order[at])
                    || (pairCharges != null && takenPairs + taken.ownCost(order[at]) > threshold())) {
                retire(at, 0);
            }
        }
        return liveCount > 0;
    }

    /** False if told to stop first. */
    private boolean solve(int depth) {
        if (pairCharges != null) {
            pairCharges.apply(relaxation, order, liveCount);
        }
        // A basis that will not settle still gives a bound, and branching goes on from there.
        for (int rounds = 0; rounds < Math.max(1, instance.mostMembers()); rounds++) {
            boolean settled = relaxation.solve(threshold() - takenPairs, PIVOTS_BETWEEN_CHECKS, control);
            if (depth == 0) {
                board.raiseLeastLossToGrain(takenPairs + relaxation.bound);
            }
            if (relaxation.work > workLimit || control.shouldStop()) {
                round();
                return false;
            }
            if (settled) {
                break;
            }
        }
        return true;
    }

    /** A node whose bound is above this holds no team that gets a place. */
    private double threshold() {
        double cutoff = board.cutoff();
        if (cutoff == Double.POSITIVE_INFINITY) {
            return Double.MAX_VALUE;
        }
        return grain > 0 ? cutoff - grain * (1 - 1e-4) : Math.nextDown(cutoff * (1 - 1e-11));
    }

    private void round() {
        int[] support = new int[liveCount];
        double[] keys = new double[liveCount];
        int count = 0;
        for (int at = 0; at < liveCount; at++) {
            if (relaxation.value(order[at]) > WHOLE) {
                support[count] = order[at];
                keys[count++] = -relaxation.value(order[at]);
            }
        }
        rounded.reset(taken.members());
        for (int rank : Ranking.ascending(keys, count)) {
            boolean enough = instance.minCovered() > 0 && rounded.isFeasible();
            if (!enough && rounded.fits(support[rank]) && rounded.ownNeeds(support[rank]) > 0) {
                rounded.add(support[rank]);
            }
        }
        if (instance.minCovered() == 0) {
            LocalSearch.trim(rounded, -1);
        }
        board.offer(rounded);
    }

    /** Returns whether any candidate had to be taken. */
    private boolean fixByReducedCost(double bound) {
        double room = threshold() - bound;
        boolean tookAny = false;
        for (int at = liveCount - 1; at >= 0; at--) {
            int candidate = order[at];
            double reduced = relaxation.reducedCost(candidate);
            if (Math.abs(reduced) > room) {
                retire(at, reduced < 0 ? 1 : 0);
                if (reduced < 0) {
                    taken.add(candidate);
                    tookAny = true;
                }
            }
        }
        return tookAny;
    }

    /** A fractional candidate if there is one, else a chosen one, else the nearest to being chosen. */
    private int choose() {
        int best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int at = 0; at < liveCount; at++) {
            double value = relaxation.value(order[at]);
            double score;
            if (value > WHOLE && value < 1 - WHOLE) {
                score = 1 + pseudoCosts.score(order[at], value);
            } else {
                score = value > WHOLE ? 1 : -Math.abs(relaxation.reducedCost(order[at]));
            }
            if (score > bestScore) {
                best = at;
                bestScore = score;
            }
        }
        return best;
    }

    private void retire(int at, int value) {
        int candidate = order[at];
        order[at] = order[--liveCount];
        order[liveCount] = candidate;
        relaxation.fix(candidate, value);
    }
}

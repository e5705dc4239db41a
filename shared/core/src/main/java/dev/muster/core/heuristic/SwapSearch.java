package dev.muster.core.heuristic;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Tabu search for tasks with a budget, a size limit or pair costs. Each step makes the best move that undoes no recent
 * one, even if it is for the worse: add, drop or swap one member or, where required skills allow no swap, exchange two.
 *
 * <p>The budget may be passed, at a rate that rises while it is and falls while it is not, so that the rate settles at
 * what a unit of budget is worth. A search that stalls starts again from its best team with some members dropped.
 */
final class SwapSearch {
    private static final int NOBODY = -1;
    private static final int STEPS_BEFORE_RESTART = 3000;
    private static final double RATE_CHANGE = 1.05;

    private final CostedCover team;
    private final CoverTable table;
    private final SplittableRandom random;
    private final DoubleExchange exchanges;
    /** By candidate: the first step at which they may join, or leave, again. */
    private final long[] frozenUntil;
    /** By candidate: what their joining adds to the loss; infinite for a member, or while frozen. */
    private final double[] joining;
    /** By candidate: the weight that they would keep covered if the member in hand left. All zero between members. */
    private final double[] rescued;

    private long step;
    private double overBudgetRate;
    // The best move of this step.
    private double bestChange;
    private int leaver;
    private int joiner;

    SwapSearch(CostedCover team, SplittableRandom random) {
        this.team = team;
        this.random = random;
        table = team.table;
        exchanges = new DoubleExchange(team);
        frozenUntil = new long[team.charges.length];
        joining = new double[frozenUntil.length];
        rescued = new double[frozenUntil.length];
    }

    /** Goes on from the team as it is, and reports each feasible one that beats all before it. */
    void run(Effort effort, Consumer<int[]> onBetter) {
        double budget = team.instance.feeLimit();
        double usualRate = Arrays.stream(table.weights).sum() / Math.max(1e-100, budget) / 2;
        overBudgetRate = usualRate;
        int[] best = table.members.toArray();
        double bestLoss = Double.POSITIVE_INFINITY;
        double lossSinceRestart = Double.POSITIVE_INFINITY;
        for (long restartAt = STEPS_BEFORE_RESTART; !effort.isSpent(table.work); step++) {
            if (team.isFeasible() && isLower(team.loss(), lossSinceRestart)) {
                lossSinceRestart = team.loss();
                restartAt = step + STEPS_BEFORE_RESTART;
                if (isLower(team.loss(), bestLoss)) {
                    best = table.members.toArray();
                    bestLoss = team.loss();
                    onBetter.accept(best);
                }
            }
            if (step >= restartAt) {
                restartFrom(best, effort);
                lossSinceRestart = Double.POSITIVE_INFINITY;
                restartAt = step + STEPS_BEFORE_RESTART;
            } else {
                move();
            }
            double rate = team.totalFees > budget ? overBudgetRate * RATE_CHANGE : overBudgetRate / RATE_CHANGE;
            overBudgetRate = Math.max(usualRate / 1e3, Math.min(usualRate * 1e6, rate));
        }
    }

    private void restartFrom(int[] best, Effort effort) {
        double kept = random.nextDouble(0.9);
        team.reset(
                Arrays.stream(best).filter(unused -> random.nextDouble() < kept).toArray());
        int newcomer = random.nextInt(frozenUntil.length);
        if (!table.members.contains(newcomer) && table.members.size() < team.instance.sizeLimit()) {
            team.add(newcomer);
        }
        team.fill(effort);
    }

    private void move() {
        bestChange = Double.POSITIVE_INFINITY;
        leaver = NOBODY;
        joiner = NOBODY;
        boolean hasRoom = table.members.size() < team.instance.sizeLimit();
        for (int candidate = 0; candidate < joining.length; candidate++) {
            joining[candidate] = frozenUntil[candidate] > step
                    ? Double.POSITIVE_INFINITY
                    : team.charges[candidate] - table.scores[candidate];
        }
        for (int position = 0; position < table.members.size(); position++) {
            joining[table.members.get(position)] = Double.POSITIVE_INFINITY;
        }
        for (int candidate = 0; candidate < joining.length; candidate++) {
            if (hasRoom && table.scores[candidate] > 0) {
                consider(NOBODY, candidate, joining[candidate] + overBudget(team.totalFees + team.fees[candidate]));
            }
        }
        table.work += 3L * joining.length + 20;
        int indispensable = 0;
        for (int position = 0; position < table.members.size(); position++) {
            int member = table.members.get(position);
            boolean needed = team.coversRequired() && table.scores[member] >= team.requiredWeight - 0.5;
            indispensable += needed ? 1 : 0;
            if (frozenUntil[member] <= step) {
                considerLeaving(member, needed);
            }
        }
        if (indispensable >= 2
                && exchanges.findBetterThan(
                        bestChange - overBudget(team.totalFees), candidate -> frozenUntil[candidate] > step)) {
            apply(exchanges.leavers[0], exchanges.joiners[0]);
            apply(exchanges.leavers[1], exchanges.joiners[1]);
        } else {
            apply(leaver, joiner);
        }
    }

    /** Weighs dropping the member, and every swap of theirs. Only those who share a skill can replace a needed member. */
    private void considerLeaving(int member, boolean needed) {
        double leaving = table.scores[member] - team.charges[member];
        double fees = team.totalFees - team.fees[member];
        double[] pairs = team.pairsOf(member);
        consider(member, NOBODY, leaving + overBudget(fees));
        int requiredRow = NOBODY;
        for (int row : table.rowsOf[member]) {
            if (table.counts[row] == 1) {
                requiredRow = team.instance.isRequired(row) ? row : requiredRow;
                for (int other : table.columnsOf[row]) {
                    rescued[other] += table.weights[row];
                }
                table.work += table.columnsOf[row].length;
            }
        }
        if (needed && requiredRow != NOBODY) {
            for (int other : table.columnsOf[requiredRow]) {
                consider(
                        member,
                        other,
                        leaving + joining[other] - rescued[other] - pairs[other] + overBudget(fees + team.fees[other]));
            }
            for (int row : table.rowsOf[member]) {
                for (int at = 0; table.counts[row] == 1 && at < table.columnsOf[row].length; at++) {
                    rescued[table.columnsOf[row][at]] = 0;
                }
            }
            return;
        }
        for (int other = 0; other < joining.length; other++) {
            double change = leaving + joining[other] - rescued[other] - pairs[other];
            if (change <= bestChange) {
                consider(member, other, change + overBudget(fees + team.fees[other]));
            }
        }
        Arrays.fill(rescued, 0);
        table.work += joining.length;
    }

    private void consider(int out, int in, double change) {
        if (change < bestChange
                || (change == bestChange && change < Double.POSITIVE_INFINITY && random.nextInt(4) == 0)) {
            bestChange = change;
            leaver = out;
            joiner = in;
        }
    }

    private double overBudget(double fees) {
        return fees > team.instance.feeLimit() ? overBudgetRate * (fees - team.instance.feeLimit()) : 0;
    }

    private void apply(int out, int in) {
        int size = table.members.size();
        if (out != NOBODY) {
            team.remove(out);
            frozenUntil[out] = step + 3 + random.nextInt(size + 5);
        }
        if (in != NOBODY) {
            team.add(in);
            frozenUntil[in] = step + 1 + random.nextInt(size / 6 + 2);
        }
    }

    private static boolean isLower(double loss, double than) {
        return loss + 1e-10 * Math.abs(loss) < than;
    }
}

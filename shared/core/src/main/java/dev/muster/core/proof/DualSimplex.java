package dev.muster.core.proof;

import dev.muster.core.Control;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Minimises c·x subject to A·x ≥ b and 0 ≤ x ≤ 1, for a few hundred rows, by the dual simplex method with steepest-edge
 * pricing on an explicit inverse.
 *
 * <p>Every variable has two bounds, so any basis is dual feasible once the others sit at the right bound, and a search
 * can fix and free columns without saving bases. The {@link #bound} is the Lagrangian value of the multipliers, which
 * holds whatever rounding did to the basis: an error here can cost time, but not a wrong proof.
 *
 * <p>It is here because a call into a native solver costs more than a whole proof of a task of fifty skills.
 */
final class DualSimplex {
    private static final double FEASIBILITY = 1e-7;
    private static final double SMALLEST_PIVOT = 1e-7;
    private static final double NEGLIGIBLE = 1e-11;
    private static final int PIVOTS_BETWEEN_INVERSIONS = 2000;

    private static final long WORK_BETWEEN_CHECKS = 1_000_000;

    private final int rows;
    /** Columns from here on are each row's surplus. */
    private final int columns;

    private final int[][] entryRows;
    private final double[][] entries;
    private final double[] costs;
    private final double[] rightSide;
    /** Costs nudged apart, since covering problems are so degenerate that the method would stall. */
    private final double[] nudgedCosts;

    private final double dualTolerance;
    private final double[] lower;
    private final double[] upper;

    private final double[][] inverse;
    /** The squared length of each row of the inverse, or 0 if it has changed since. */
    private final double[] norms;

    private final int[] basis;
    /** By column: its row in the basis, or -1. */
    private final int[] basisRow;

    private final double[] values;
    private final double[] reduced;
    private final double[] multipliers;
    private final double[] pivotRow;
    private final double[] pivotColumn;
    private final int[] free;
    private int freeCount;
    private int pivotsSinceInversion;
    private long nextCheck = WORK_BETWEEN_CHECKS;
    private boolean stopped;

    /** Multiplications so far, roughly. */
    long work;
    /** After {@link #solve}: no point has a lower cost. Infinite if there is provably none. */
    double bound;

    DualSimplex(int[][] entryRows, double[][] entries, double[] costs, double[] rightSide) {
        rows = rightSide.length;
        columns = costs.length;
        int all = columns + rows;
        this.entryRows = Arrays.copyOf(entryRows, all);
        this.entries = Arrays.copyOf(entries, all);
        this.costs = Arrays.copyOf(costs, all);
        this.rightSide = rightSide;
        lower = new double[all];
        upper = new double[all];
        nudgedCosts = new double[all];
        double unit = Arrays.stream(costs).filter(cost -> cost > 0).min().orElse(1);
        dualTolerance = unit * 1e-9;
        SplittableRandom random = new SplittableRandom(0);
        for (int column = 0; column < columns; column++) {
            upper[column] = 1;
            nudgedCosts[column] = costs[column] + unit * 1e-6 * (1 + random.nextDouble());
        }
        double[] reach = new double[rows];
        for (int column = 0; column < columns; column++) {
            for (int at = 0; at < entries[column].length; at++) {
                reach[entryRows[column][at]] += Math.max(0, entries[column][at]);
            }
        }
        double[] minusOne = {-1};
        for (int row = 0; row < rows; row++) {
            this.entryRows[columns + row] = new int[] {row};
            this.entries[columns + row] = minusOne;
            upper[columns + row] = Math.max(columns, reach[row]) + Math.abs(rightSide[row]);
        }
        inverse = new double[rows][rows];
        norms = new double[rows];
        basis = new int[rows];
        basisRow = new int[all];
        values = new double[all];
        reduced = new double[all];
        multipliers = new double[rows];
        pivotRow = new double[all];
        pivotColumn = new double[rows];
        free = new int[all];
        startFromSurplus();
    }

    void fix(int column, int value) {
        lower[column] = value;
        upper[column] = value;
    }

    void setCost(int column, double cost) {
        nudgedCosts[column] += cost - costs[column];
        costs[column] = cost;
    }

    void release(int column) {
        lower[column] = 0;
        upper[column] = 1;
    }

    double value(int column) {
        return values[column];
    }

    /** After {@link #solve}, for a column that is not fixed: how the bound rises if it is 1, or falls if negative. */
    double reducedCost(int column) {
        return reduced[column];
    }

    /** Pivots until optimal or until the cost passes {@code enough}. False if {@code mostPivots} or a stop came first. */
    boolean solve(double enough, int mostPivots, Control control) {
        if (pivotsSinceInversion > PIVOTS_BETWEEN_INVERSIONS) {
            invert(control);
        }
        double cost = restart();
        int pivots = 0;
        for (; pivots < mostPivots && !isStopped(control); pivots++) {
            int row = leavingRow();
            if (row < 0 || (cost > enough && lagrangian(multipliers(costs), costs, null) > enough)) {
                break;
            }
            int leaving = basis[row];
            double target = values[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
            double excess = values[leaving] - target;
            int entering = enteringColumn(row, Math.signum(excess));
            if (entering < 0) {
                if (provesInfeasible(row, Math.signum(excess))) {
                    bound = Double.POSITIVE_INFINITY;
                    return true;
                }
                break;
            }
            cost += Math.abs(excess * reduced[entering] / pivotRow[entering]);
            pivot(row, entering, excess, target);
        }
        bound = lagrangian(multipliers(costs), costs, reduced);
        return pivots < mostPivots && !stopped;
    }

    private boolean isStopped(Control control) {
        if (work >= nextCheck) {
            nextCheck = work + WORK_BETWEEN_CHECKS;
            stopped = control.shouldStop();
        }
        return stopped;
    }

    /** Recomputes reduced costs and values from the inverse, and returns the cost. */
    private double restart() {
        multipliers(nudgedCosts);
        double[] rest = rightSide.clone();
        freeCount = 0;
        for (int column = 0; column < columns + rows; column++) {
            if (lower[column] < upper[column]) {
                free[freeCount++] = column;
                reduced[column] = basisRow[column] >= 0 ? 0 : nudgedCosts[column] - dot(multipliers, column);
            }
            if (basisRow[column] < 0) {
                boolean atUpper = Math.abs(reduced[column]) > 100 * dualTolerance
                        ? reduced[column] < 0
                        : values[column] >= upper[column];
                values[column] = atUpper ? upper[column] : lower[column];
                for (int at = 0; values[column] != 0 && at < entries[column].length; at++) {
                    rest[entryRows[column][at]] -= entries[column][at] * values[column];
                }
            }
        }
        for (int row = 0; row < rows; row++) {
            values[basis[row]] = dot(inverse[row], rest);
        }
        work += 3L * rows * rows + columns;
        return dot(nudgedCosts, values);
    }

    private double[] multipliers(double[] ofCosts) {
        Arrays.fill(multipliers, 0);
        for (int row = 0; row < rows; row++) {
            if (ofCosts[basis[row]] != 0) {
                addMultiple(multipliers, inverse[row], ofCosts[basis[row]]);
            }
        }
        return multipliers;
    }

    /** The least of c·x + y·(b − A·x) within the bounds, after setting negative multipliers to 0. */
    private double lagrangian(double[] y, double @Nullable [] ofCosts, double @Nullable [] reducedOut) {
        for (int row = 0; row < rows; row++) {
            y[row] = Math.max(0, y[row]);
        }
        double value = dot(y, rightSide);
        double magnitude = 0;
        for (int column = 0; column < columns; column++) {
            if (upper[column] > 0) {
                double net = (ofCosts == null ? 0 : ofCosts[column]) - dot(y, column);
                value += net < 0 ? net : net * lower[column];
                magnitude += net < 0 ? -net : 0;
                if (reducedOut != null) {
                    reducedOut[column] = net;
                }
            }
        }
        for (int row = 0; row < rows; row++) {
            magnitude += y[row] * Math.max(1, Math.abs(rightSide[row]));
        }
        // Less what rounding may have added.
        return value - 1e-14 * magnitude;
    }

    private boolean provesInfeasible(int row, double direction) {
        Arrays.setAll(multipliers, at -> direction * inverse[row][at]);
        return lagrangian(multipliers, null, null) > 1e-9;
    }

    private int leavingRow() {
        int best = -1;
        double bestScore = 0;
        for (int row = 0; row < rows; row++) {
            int column = basis[row];
            double excess = Math.max(lower[column] - values[column], values[column] - upper[column]);
            if (excess > FEASIBILITY) {
                if (norms[row] == 0) {
                    norms[row] = dot(inverse[row], inverse[row]);
                }
                if (excess * excess > bestScore * norms[row]) {
                    best = row;
                    bestScore = excess * excess / norms[row];
                }
            }
        }
        return best;
    }

    /** Harris's ratio test: of the columns that nearly tie for the smallest step, the one with the largest pivot. */
    private int enteringColumn(int row, double direction) {
        double longestStep = Double.POSITIVE_INFINITY;
        for (int at = 0; at < freeCount; at++) {
            int column = free[at];
            pivotRow[column] = basisRow[column] >= 0 ? 0 : dot(inverse[row], column);
            double pull = pull(column, direction);
            if (pull > SMALLEST_PIVOT) {
                longestStep = Math.min(longestStep, (slack(column) + dualTolerance) / pull);
            }
        }
        int best = -1;
        double bestPull = SMALLEST_PIVOT;
        for (int at = 0; at < freeCount; at++) {
            double pull = pull(free[at], direction);
            if (pull > bestPull && slack(free[at]) <= longestStep * pull) {
                best = free[at];
                bestPull = pull;
            }
        }
        return best;
    }

    private double pull(int column, double direction) {
        return values[column] > 0 ? -direction * pivotRow[column] : direction * pivotRow[column];
    }

    private double slack(int column) {
        return Math.max(0, values[column] > 0 ? -reduced[column] : reduced[column]);
    }

    private void pivot(int row, int entering, double excess, double target) {
        int leaving = basis[row];
        double dualStep = reduced[entering] / pivotRow[entering];
        for (int at = 0; at < freeCount; at++) {
            reduced[free[at]] -= dualStep * pivotRow[free[at]];
        }
        reduced[leaving] = -dualStep;
        loadPivotColumn(entering);
        double primalStep = excess / pivotColumn[row];
        for (int other = 0; other < rows; other++) {
            values[basis[other]] -= primalStep * pivotColumn[other];
        }
        values[entering] += primalStep;
        values[leaving] = target;
        exchange(row, entering);
        pivotsSinceInversion++;
    }

    private void loadPivotColumn(int column) {
        for (int row = 0; row < rows; row++) {
            pivotColumn[row] = dot(inverse[row], column);
        }
    }

    private void exchange(int row, int entering) {
        double[] scaled = inverse[row];
        double reciprocal = 1 / pivotColumn[row];
        for (int at = 0; at < rows; at++) {
            scaled[at] = Math.abs(scaled[at]) < NEGLIGIBLE ? 0 : scaled[at] * reciprocal;
        }
        norms[row] = 0;
        for (int other = 0; other < rows; other++) {
            if (other != row && Math.abs(pivotColumn[other]) > NEGLIGIBLE) {
                addMultiple(inverse[other], scaled, -pivotColumn[other]);
                norms[other] = 0;
                work += rows / 2;
            }
        }
        basisRow[basis[row]] = -1;
        basis[row] = entering;
        basisRow[entering] = row;
    }

    /** Builds the inverse anew, which clears the error that pivots have left in it. */
    private void invert(Control control) {
        int[] wanted = basis.clone();
        boolean[] staying = new boolean[columns + rows];
        Arrays.stream(wanted).forEach(column -> staying[column] = true);
        startFromSurplus();
        for (int column : wanted) {
            if (column < columns && !isStopped(control)) {
                loadPivotColumn(column);
                int best = -1;
                for (int row = 0; row < rows; row++) {
                    if (!staying[basis[row]]
                            && Math.abs(pivotColumn[row]) > (best < 0 ? SMALLEST_PIVOT : Math.abs(pivotColumn[best]))) {
                        best = row;
                    }
                }
                if (best >= 0) {
                    exchange(best, column);
                }
            }
        }
    }

    private void startFromSurplus() {
        Arrays.fill(basisRow, -1);
        for (int row = 0; row < rows; row++) {
            Arrays.fill(inverse[row], 0);
            inverse[row][row] = -1;
            norms[row] = 1;
            basis[row] = columns + row;
            basisRow[columns + row] = row;
        }
        pivotsSinceInversion = 0;
    }

    private double dot(double[] byRow, int column) {
        int[] at = entryRows[column];
        double[] factors = entries[column];
        double sum = 0;
        for (int entry = 0; entry < at.length; entry++) {
            sum += byRow[at[entry]] * factors[entry];
        }
        work += at.length;
        return sum;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int at = 0; at < a.length; at++) {
            sum += a[at] * b[at];
        }
        return sum;
    }

    private static void addMultiple(double[] target, double[] source, double factor) {
        for (int at = 0; at < target.length; at++) {
            target[at] += factor * source[at];
        }
    }
}

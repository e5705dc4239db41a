package dev.muster.core.proof;

/** How much branching on each candidate has raised the bound, for each unit that their value had to move. */
final class PseudoCosts {
    private static final double LEAST_MOVE = 1e-3;

    // Two entries a candidate, dropped then taken; the last two are totals over all candidates.
    private final double[] sums;
    private final int[] counts;

    PseudoCosts(int candidates) {
        sums = new double[2 * candidates + 2];
        counts = new int[sums.length];
    }

    /** The move is positive if the candidate was taken, and negative if dropped. */
    void record(int candidate, double moved, double raised) {
        if (Math.abs(moved) > LEAST_MOVE && Double.isFinite(raised)) {
            int side = moved > 0 ? 1 : 0;
            double rate = Math.max(0, raised) / Math.abs(moved);
            sums[2 * candidate + side] += rate;
            counts[2 * candidate + side]++;
            sums[sums.length - 2 + side] += rate;
            counts[sums.length - 2 + side]++;
        }
    }

    /** High when both branches should raise the bound. */
    double score(int candidate, double value) {
        return relativeRate(candidate, 0) * value * relativeRate(candidate, 1) * (1 - value);
    }

    private double relativeRate(int candidate, int side) {
        int own = 2 * candidate + side;
        int all = sums.length - 2 + side;
        return counts[own] == 0 || sums[all] == 0
                ? 1
                : Math.max(1e-3, sums[own] / counts[own] / (sums[all] / counts[all]));
    }
}

package dev.muster.core.presolve;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Pool;
import dev.muster.core.pool.Neighbours;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pair costs among an instance's candidates, worked out a row at a time. It belongs to one thread. */
final class PairCosts {
    /** Rows are kept up to this many candidates, which bounds them at 32 MiB. */
    private static final int MOST_CACHED_ROWS = 2048;

    private final Pool pool;
    private final int[] experts;
    private final double[] @Nullable [] rows;
    /** By candidate, once a row of Jaccard distances needs them: all their skills in the pool. */
    private int @Nullable [][] poolSkills;

    PairCosts(Pool pool, int[] experts) {
        this.pool = pool;
        this.experts = experts;
        rows = new double[experts.length <= MOST_CACHED_ROWS ? experts.length : 0][];
    }

    double between(int a, int b) {
        return rows.length == 0 ? pool.pairCost(experts[a], experts[b]) : row(a)[b];
    }

    double[] row(int candidate) {
        double[] row = rows.length == 0 ? null : rows[candidate];
        if (row == null) {
            row = computeRow(candidate);
            if (rows.length > 0) {
                rows[candidate] = row;
            }
        }
        return row;
    }

    /** Entry i is no more than the sum of the candidate's i cheapest pairs, for i up to {@code count}. */
    double[] cheapestSums(int candidate, int count) {
        double[] sorted = {};
        double others = pool.leastPairCost();
        Double unlisted = pool.defaultPairCost();
        if (unlisted != null) {
            Neighbours neighbours = pool.neighbours(experts[candidate]);
            sorted = IntStream.range(0, neighbours.size())
                    .filter(rank -> neighbours.cost(rank) < unlisted
                            && Arrays.binarySearch(experts, neighbours.expert(rank)) >= 0)
                    .mapToDouble(neighbours::cost)
                    .sorted()
                    .toArray();
            others = unlisted;
        } else if (rows.length > 0) {
            sorted = Arrays.stream(row(candidate)).sorted().skip(1).toArray();
        }
        double[] sums = new double[count + 1];
        for (int at = 0; at < count; at++) {
            sums[at + 1] = sums[at] + (at < sorted.length ? sorted[at] : others);
        }
        return sums;
    }

    private double[] computeRow(int candidate) {
        double[] row = new double[experts.length];
        Double scale = pool.jaccardScale();
        if (scale == null) {
            Arrays.fill(row, requireNonNull(pool.defaultPairCost()));
        } else {
            fillWithDistances(row, candidate, scale);
        }
        Neighbours neighbours = pool.neighbours(experts[candidate]);
        for (int rank = 0, other = 0; rank < neighbours.size() && other < row.length; ) {
            int order = Integer.compare(neighbours.expert(rank), experts[other]);
            if (order == 0) {
                row[other] = neighbours.cost(rank);
            }
            rank += order <= 0 ? 1 : 0;
            other += order >= 0 ? 1 : 0;
        }
        row[candidate] = 0;
        return row;
    }

    private void fillWithDistances(double[] row, int candidate, double scale) {
        if (poolSkills == null) {
            poolSkills = Arrays.stream(experts).mapToObj(pool::skillsOf).toArray(int[][]::new);
        }
        int[] own = poolSkills[candidate];
        byte[] isOwn = new byte[pool.skillLimit()];
        for (int skill : own) {
            isOwn[skill] = 1;
        }
        for (int other = 0; other < row.length; other++) {
            int shared = 0;
            for (int skill : poolSkills[other]) {
                shared += isOwn[skill];
            }
            int union = own.length + poolSkills[other].length - shared;
            row[other] = union == 0 ? 0 : scale * ((double) (union - shared) / union);
        }
    }
}

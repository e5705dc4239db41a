package dev.muster.core.qubo;

import dev.muster.core.BadInputException;
import java.util.Arrays;
import java.util.Locale;

/**
 * A function of bits to minimise: {@code offset + Σ linear(i)·yᵢ + Σ weight(i, j)·yᵢ·yⱼ} over the pairs i &lt; j.
 *
 * <p>As a matrix, Q has {@link #linear} on its diagonal, and either each pair's weight in its upper triangle or half
 * of it in both. Immutable, at 24 bytes a pair. Returned arrays are its own and must not be written to.
 */
public final class Qubo {
    /** Building takes about 50 bytes a term, so this needs 1 GB. */
    private static final int MOST_TERMS = 20_000_000;

    private final double offset;
    private final double[] linear;
    private final int[][] neighbours;
    private final double[][] weights;

    private Qubo(double offset, double[] linear, int[][] neighbours, double[][] weights) {
        this.offset = offset;
        this.linear = linear;
        this.neighbours = neighbours;
        this.weights = weights;
    }

    /** Starts from this many variables. A term that names a later one adds it. */
    public static Builder builder(int size) {
        return new Builder(size);
    }

    /** The number of variables. */
    public int size() {
        return linear.length;
    }

    public double offset() {
        return offset;
    }

    public double linear(int variable) {
        return linear[variable];
    }

    /** The other variables that this one shares a term with, rising. Each pair is listed from both ends. */
    public int[] neighbours(int variable) {
        return neighbours[variable];
    }

    /** The whole weight of the variable's pair with each of its {@link #neighbours}; never 0. */
    public double[] weights(int variable) {
        return weights[variable];
    }

    /** The number of pairs that have a weight. */
    public long pairCount() {
        return Arrays.stream(neighbours).mapToLong(row -> row.length).sum() / 2;
    }

    /** yᵀQy plus the offset. */
    public double energy(boolean[] y) {
        double energy = offset;
        for (int variable = 0; variable < linear.length; variable++) {
            if (y[variable]) {
                energy += linear[variable];
                int[] others = neighbours[variable];
                for (int at = 0; at < others.length && others[at] < variable; at++) {
                    energy += y[others[at]] ? weights[variable][at] : 0;
                }
            }
        }
        return energy;
    }

    /** Collects terms in any order, and adds up those that are repeated or given from both ends. */
    public static final class Builder {
        private double offset;
        private int size;
        private double[] linear;
        private int count;
        private int[] firsts = new int[16];
        private int[] seconds = new int[16];
        private double[] values = new double[16];

        private Builder(int size) {
            this.size = size;
            linear = new double[size];
        }

        public Builder addOffset(double value) {
            offset += value;
            return this;
        }

        /** Adds {@code value·yᵢ·yⱼ}, which is linear if i and j are the same. */
        public Builder add(int i, int j, double value) {
            size = Math.max(size, Math.max(i, j) + 1);
            if (size > linear.length) {
                linear = Arrays.copyOf(linear, 2 * size);
            }
            if (i == j) {
                linear[i] += value;
            } else if (value != 0) {
                if (count == values.length) {
                    grow();
                }
                firsts[count] = i;
                seconds[count] = j;
                values[count++] = value;
            }
            return this;
        }

        public Qubo build() {
            int[] degrees = new int[size];
            for (int term = 0; term < count; term++) {
                degrees[firsts[term]]++;
                degrees[seconds[term]]++;
            }
            int[][] neighbours = new int[size][];
            double[][] weights = new double[size][];
            Arrays.setAll(neighbours, variable -> new int[degrees[variable]]);
            Arrays.setAll(weights, variable -> new double[degrees[variable]]);
            for (int term = count - 1; term >= 0; term--) {
                int i = firsts[term];
                int j = seconds[term];
                neighbours[i][--degrees[i]] = j;
                weights[i][degrees[i]] = values[term];
                neighbours[j][--degrees[j]] = i;
                weights[j][degrees[j]] = values[term];
            }
            double[] sums = new double[size];
            for (int variable = 0; variable < size; variable++) {
                int kept = merge(neighbours[variable], weights[variable], sums);
                neighbours[variable] = Arrays.copyOf(neighbours[variable], kept);
                weights[variable] = Arrays.copyOf(weights[variable], kept);
            }
            return new Qubo(offset, Arrays.copyOf(linear, size), neighbours, weights);
        }

        /** Sorts a row, sums its repeats and returns its new length. {@code sums} is all 0 before and after. */
        private static int merge(int[] others, double[] row, double[] sums) {
            for (int at = 0; at < others.length; at++) {
                sums[others[at]] += row[at];
            }
            Arrays.sort(others);
            int kept = 0;
            for (int at = 0; at < others.length; at++) {
                int other = others[at];
                if (sums[other] != 0) {
                    others[kept] = other;
                    row[kept++] = sums[other];
                    sums[other] = 0;
                }
            }
            return kept;
        }

        private void grow() {
            if (count == MOST_TERMS) {
                throw new BadInputException(
                        "too-large", String.format(Locale.ROOT, "the QUBO has more than %,d terms", MOST_TERMS));
            }
            int room = Math.min(MOST_TERMS, 2 * count);
            firsts = Arrays.copyOf(firsts, room);
            seconds = Arrays.copyOf(seconds, room);
            values = Arrays.copyOf(values, room);
        }
    }
}

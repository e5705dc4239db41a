package dev.muster.core.pool;

import dev.muster.core.PoolBuilder;
import java.util.Arrays;

/** The edges that a {@link PoolBuilder} has taken, as an open-addressed table from a pair of indices to a cost. */
final class EdgeList {
    /** The lower index in the high half and the higher in the low half, so never 0, which marks an empty slot. */
    private long[] pairs = new long[16];

    private double[] costs = new double[16];
    private int size;

    int size() {
        return size;
    }

    /** False if the pair is there already with another cost. */
    boolean add(int a, int b, double cost) {
        long pair = ((long) Math.min(a, b) << 32) | Math.max(a, b);
        int slot = slotOf(pair);
        if (pairs[slot] != 0) {
            return costs[slot] == cost;
        }
        pairs[slot] = pair;
        costs[slot] = cost + 0.0;
        if (++size * 2 > pairs.length) {
            grow();
        }
        return true;
    }

    /** Writes each edge from both ends, with every expert's neighbours in rising order. */
    void layOut(int[] starts, int[] neighbours, double[] edgeCosts) {
        long[] sorted = Arrays.stream(pairs).filter(pair -> pair != 0).sorted().toArray();
        for (long pair : sorted) {
            starts[(int) (pair >>> 32) + 1]++;
            starts[(int) pair + 1]++;
        }
        for (int expert = 1; expert < starts.length; expert++) {
            starts[expert] += starts[expert - 1];
        }
        int[] next = starts.clone();
        for (long pair : sorted) {
            int low = (int) (pair >>> 32);
            int high = (int) pair;
            double cost = costs[slotOf(pair)];
            neighbours[next[low]] = high;
            edgeCosts[next[low]++] = cost;
            neighbours[next[high]] = low;
            edgeCosts[next[high]++] = cost;
        }
    }

    private void grow() {
        long[] oldPairs = pairs;
        double[] oldCosts = costs;
        pairs = new long[oldPairs.length * 2];
        costs = new double[pairs.length];
        for (int old = 0; old < oldPairs.length; old++) {
            if (oldPairs[old] != 0) {
                int slot = slotOf(oldPairs[old]);
                pairs[slot] = oldPairs[old];
                costs[slot] = oldCosts[old];
            }
        }
    }

    private int slotOf(long pair) {
        long hash = pair * 0x9E3779B97F4A7C15L;
        int slot = (int) (((hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L) >>> 33) & (pairs.length - 1);
        while (pairs[slot] != 0 && pairs[slot] != pair) {
            slot = (slot + 1) & (pairs.length - 1);
        }
        return slot;
    }
}

package dev.muster.core.pool;

import java.util.Arrays;

/** The listed edges of one expert, by rising index of the other. */
public final class Neighbours {
    static final Neighbours NONE = new Neighbours(new int[0], new double[0], 0, 0);

    private final int[] experts;
    private final double[] costs;
    private final int from;
    private final int to;

    Neighbours(int[] experts, double[] costs, int from, int to) {
        this.experts = experts;
        this.costs = costs;
        this.from = from;
        this.to = to;
    }

    public int size() {
        return to - from;
    }

    public int expert(int rank) {
        return experts[from + rank];
    }

    public double cost(int rank) {
        return costs[from + rank];
    }

    /** The rank of the edge to this expert, or -1. */
    int rankOf(int expert) {
        int at = Arrays.binarySearch(experts, from, to, expert);
        return at < 0 ? -1 : at - from;
    }
}

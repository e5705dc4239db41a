package dev.muster.core.pool;

/** The experts who have one skill, cheapest first and in the pool's order on a tie, so that a scan can stop early. */
public final class Holders {
    static final Holders NONE = new Holders(new int[0], new double[0]);

    private final int[] experts;
    /** A copy of each holder's fee, which keeps a scan in one cache line after another. */
    private final double[] fees;

    Holders(int[] experts, double[] fees) {
        this.experts = experts;
        this.fees = fees;
    }

    public int size() {
        return experts.length;
    }

    /** The pool index of the holder at this rank. */
    public int expert(int rank) {
        return experts[rank];
    }

    /** Their fee, or 0 if they have none. */
    public double fee(int rank) {
        return fees[rank];
    }
}

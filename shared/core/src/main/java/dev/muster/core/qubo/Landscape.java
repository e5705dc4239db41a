package dev.muster.core.qubo;

/** An energy over bits, standing at one point, that knows what each single flip would do. */
interface Landscape {
    /** The current point, which only {@link #flip} and {@link #reset} may change. */
    boolean[] point();

    double energy();

    /** By bit: the change in energy that flipping it would make. Valid until the next move. */
    double[] changes();

    void flip(int bit);

    /** Moves to this point and adds everything up afresh, which clears the rounding that flips build up. */
    void reset(boolean[] point);

    /** No point has a lower energy. */
    double floor();
}

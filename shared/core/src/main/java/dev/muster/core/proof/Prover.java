package dev.muster.core.proof;

import dev.muster.core.Control;

/** A way to search an instance to the end. */
@FunctionalInterface
public interface Prover {
    /**
     * Offers the board the best choices of its instance, starting from those on it. Returns true once no other choice
     * can get a place, and false if it was told to stop or cannot say.
     */
    boolean prove(Leaderboard board, Control control);
}

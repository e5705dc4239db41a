package dev.muster.core.prices;

import java.util.Locale;

/** The ways to set prices that a training compares, simplest first. */
public enum Policy {
    /** First come, first served. */
    NONE,
    /** One price for everyone. */
    FLAT,
    /** Lagrangian multipliers of the past demand, by expert id. */
    DUALS,
    NETWORK;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

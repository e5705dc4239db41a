package dev.muster.core.pool;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row of skill levels: in no memory if all are 1, a byte each if all are small whole numbers, and else 8 bytes. */
public final class Levels {
    static final Levels ONES = new Levels(null, null);

    private final byte @Nullable [] whole;
    private final double @Nullable [] exact;

    private Levels(byte @Nullable [] whole, double @Nullable [] exact) {
        this.whole = whole;
        this.exact = exact;
    }

    /** The first {@code count} of these. */
    static Levels of(double[] levels, int count) {
        byte[] whole = new byte[count];
        boolean ones = true;
        for (int at = 0; at < count; at++) {
            whole[at] = (byte) levels[at];
            if (whole[at] != levels[at]) {
                return new Levels(null, Arrays.copyOf(levels, count));
            }
            ones &= whole[at] == 1;
        }
        return ones ? ONES : new Levels(whole, null);
    }

    public double get(int at) {
        return whole != null ? whole[at] : exact != null ? exact[at] : 1;
    }

    boolean areAllOne() {
        return whole == null && exact == null;
    }
}

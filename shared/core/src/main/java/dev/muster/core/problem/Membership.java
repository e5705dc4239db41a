package dev.muster.core.problem;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * {@link Need#isMetBy} for a scan of unknown length. Asking the pool about one expert misses the processor's cache, so
 * once that has cost as much as reading the need's whole list in order, the list becomes a bit set.
 */
final class Membership implements IntPredicate {
    /** About how many entries of a list can be read in the time of one question. */
    private static final int ENTRIES_A_QUESTION = 32;

    private final Need need;
    private final int words;
    /** Threads may race on this, which only moves the moment of the change. */
    private int questionsLeft;

    private volatile long @Nullable [] members;

    Membership(Need need, int indexLimit) {
        this.need = need;
        words = indexLimit / Long.SIZE + 1;
        questionsLeft = (need.rankLimit() + words / 4) / ENTRIES_A_QUESTION;
    }

    @Override
    public boolean test(int expert) {
        long[] bits = members;
        if (bits == null) {
            if (questionsLeft-- >= 0) {
                return need.isMetBy(expert);
            }
            bits = new long[words];
            for (int member : need.experts(Double.POSITIVE_INFINITY)) {
                bits[member / Long.SIZE] |= 1L << member;
            }
            members = bits;
        }
        return (bits[expert / Long.SIZE] >>> expert & 1) != 0;
    }
}

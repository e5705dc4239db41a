package dev.muster.messaging.protocol;

import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import org.jspecify.annotations.Nullable;

/**
 * What happened to a request before a worker published it again.
 *
 * @param strikes how often it was, as a single task, held by a worker that then went silent
 * @param spentMs solving time that counts against its limit
 * @param best the best team of its single task so far
 * @param plan an allocation that has been solved, on its way to being held
 */
public record History(
        int strikes,
        long spentMs,
        @Nullable Job best,
        @Nullable AllocationJob plan) {
    public static final History NONE = new History(0, 0, null);

    public History(int strikes, long spentMs, @Nullable Job best) {
        this(strikes, spentMs, best, null);
    }

    public History struck() {
        return new History(strikes + 1, spentMs, best, plan);
    }
}

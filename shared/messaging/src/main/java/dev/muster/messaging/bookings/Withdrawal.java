package dev.muster.messaging.bookings;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Status;
import org.jspecify.annotations.Nullable;

/**
 * The end of a replacement's job with no change to its booking. A replacement cannot be undone, so whoever would end its
 * job otherwise than as done writes this first, and the log decides between the two.
 *
 * @param job as {@link Booking#replacementOf} names it
 * @param expiresAt that of the job
 */
public record Withdrawal(
        String job, Status status, @Nullable String reason, long expiresAt) {
    public Withdrawal {
        requireNonNull(job);
        requireNonNull(status);
    }
}

package dev.muster.formats;

import dev.muster.core.Options;
import org.jspecify.annotations.Nullable;

/**
 * Everything in a request but its tasks.
 *
 * @param minPoolVersion the oldest version of the pool that may be used
 * @param expiresInMs how long the work may wait in the queue
 * @param maxLoad the most teams of an allocation that any one expert may join; {@link #NO_MAX_LOAD} if not given
 * @param minCalendarVersion the oldest version of the pool's bookings that may be used
 * @param holdMs for how long the teams are to be held
 */
public record RequestSettings(
        String pool,
        Options options,
        @Nullable Long minPoolVersion,
        @Nullable Long expiresInMs,
        int maxLoad,
        @Nullable Long minCalendarVersion,
        @Nullable Long holdMs) {
    public static final int NO_MAX_LOAD = Integer.MAX_VALUE;

    /** For work that books nobody. */
    public RequestSettings(
            String pool, Options options, @Nullable Long minPoolVersion, @Nullable Long expiresInMs, int maxLoad) {
        this(pool, options, minPoolVersion, expiresInMs, maxLoad, null, null);
    }

    public static RequestSettings of(String pool, Options options) {
        return new RequestSettings(pool, options, null, null, NO_MAX_LOAD);
    }
}

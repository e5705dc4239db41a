package dev.muster.messaging.protocol;

import dev.muster.core.Options;
import org.jspecify.annotations.Nullable;

/**
 * What every request of one job, batch or allocation has in common. Times are milliseconds since 1970.
 *
 * @param minPoolVersion the lowest version of the pool that a worker may use
 * @param expiresAt work that has not ended by then fails
 * @param fingerprint opaque, and repeated in the workers' events
 */
public record Ticket(
        String id,
        String pool,
        long minPoolVersion,
        long acceptedAt,
        long expiresAt,
        Options options,
        @Nullable String fingerprint) {
    public Ticket withOptions(Options newOptions) {
        return new Ticket(id, pool, minPoolVersion, acceptedAt, expiresAt, newOptions, fingerprint);
    }
}

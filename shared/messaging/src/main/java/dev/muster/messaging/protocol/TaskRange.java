package dev.muster.messaging.protocol;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive tasks of one job, batch, allocation or training.
 *
 * @param acceptedAt tells them from those of a later use of the id
 */
public record TaskRange(String id, long acceptedAt, int first, int count) {
    /** As a dead letter names them. */
    public Map<String, String> headers() {
        return Map.of(
                "id", id,
                "acceptedAt", String.valueOf(acceptedAt),
                "first", String.valueOf(first),
                "count", String.valueOf(count));
    }

    /** Null for a letter that names no tasks. */
    public static @Nullable TaskRange of(Map<String, String> headers) {
        try {
            return new TaskRange(
                    headers.getOrDefault("id", ""),
                    Long.parseLong(headers.getOrDefault("acceptedAt", "")),
                    Integer.parseInt(headers.getOrDefault("first", "")),
                    Integer.parseInt(headers.getOrDefault("count", "")));
        } catch (NumberFormatException absent) {
            return null;
        }
    }
}

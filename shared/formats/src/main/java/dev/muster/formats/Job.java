package dev.muster.formats;

import dev.muster.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * One task's state as a client sees it.
 *
 * @param poolVersion the version of the pool that it was solved on; null before that, and without a server
 * @param calendarVersion the version of the pool's bookings that it was solved on, or that its own booking made; null
 *     on a pool that has never had one
 * @param booking the id of the booking that it holds or has changed
 */
public record Job(
        String id,
        Result result,
        @Nullable Long poolVersion,
        @Nullable Long calendarVersion,
        @Nullable String booking) {
    public Job(String id, Result result, @Nullable Long poolVersion) {
        this(id, result, poolVersion, null, null);
    }

    public Job withId(String newId) {
        return new Job(newId, result, poolVersion, calendarVersion, booking);
    }

    public Job withResult(Result newResult) {
        return new Job(id, newResult, poolVersion, calendarVersion, booking);
    }
}

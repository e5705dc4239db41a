package dev.muster.messaging.bookings;

import dev.muster.core.calendar.Calendar;
import org.jspecify.annotations.Nullable;

/**
 * A pool's booked loads at one point of the log.
 *
 * @param version one more than the offset of the pool's latest record; 0 if it has never had one
 */
public record CalendarVersion(long version, Calendar calendar) {
    public static final CalendarVersion NONE = new CalendarVersion(0, Calendar.EMPTY);

    /** The version as answers give it, which is not at all on a pool that has never had a booking. */
    public @Nullable Long shown() {
        return version == 0 ? null : version;
    }
}

package dev.muster.coordinator.bookings;

import dev.muster.core.Pool;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Schedule;
import dev.muster.messaging.bookings.Booking;
import java.util.ArrayList;
import java.util.List;

/**
 * A member whom the roster no longer allows on their booking.
 *
 * @param reason {@code left}, {@code over-capacity} or {@code away}
 */
public record BookingConflict(String expert, String reason) {
    /** None for a booking that is released or expired. Only the days from {@code today} on count for capacity. */
    public static List<BookingConflict> of(Booking booking, Pool pool, Calendar calendar, int today) {
        Days days = booking.terms().days();
        if (!booking.state().isActive() || days.last() < today) {
            return List.of();
        }
        Days ahead = new Days(Math.max(today, days.first()), days.last());
        List<BookingConflict> conflicts = new ArrayList<>(0);
        for (String member : booking.lineup().members()) {
            int index = pool.indexOf(member);
            if (index < 0) {
                conflicts.add(new BookingConflict(member, "left"));
            } else if (calendar.firstAbove(member, ahead, pool.capacity(index)) != null) {
                conflicts.add(new BookingConflict(member, "over-capacity"));
            } else if (pool.away(index).length > 0
                    && booking.terms()
                            .from(booking.terms().days(booking.lineup(), member).first())
                            .availability(pool, Calendar.EMPTY)
                            .isAwayTooLong(index)) {
                conflicts.add(new BookingConflict(member, "away"));
            }
        }
        return conflicts;
    }

    /** The number of this day in UTC. */
    public static int today() {
        return Days.number(Schedule.none().today());
    }
}

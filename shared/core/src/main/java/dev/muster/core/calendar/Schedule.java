package dev.muster.core.calendar;

import dev.muster.core.Pool;
import dev.muster.core.prices.Prices;
import java.time.LocalDate;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bookings among which a task is solved.
 *
 * @param today the day on which a task with no {@code from} starts
 * @param holding whether the team is to be booked
 * @param kept the ids of members who stay on a booking, and are not checked again
 * @param prices what later tasks would pay for each expert; null with no model. Only a task with foresight heeds them
 */
public record Schedule(
        Calendar calendar,
        LocalDate today,
        boolean holding,
        Set<String> kept,
        @Nullable Prices prices) {
    private static final long DAY_MS = 86_400_000;

    public Schedule(Calendar calendar, LocalDate today, boolean holding, Set<String> kept) {
        this(calendar, today, holding, kept, null);
    }

    /** Nobody is booked, and it is today in UTC. */
    public static Schedule none() {
        return of(Calendar.EMPTY, System.currentTimeMillis());
    }

    /** For a task that books nobody and was accepted at this time, in milliseconds since 1970. */
    public static Schedule of(Calendar calendar, long acceptedAt) {
        return new Schedule(calendar, LocalDate.ofEpochDay(Math.floorDiv(acceptedAt, DAY_MS)), false, Set.of());
    }

    /** The same for a task whose team is to be booked. */
    public Schedule holding(Set<String> keptMembers) {
        return new Schedule(calendar, today, true, keptMembers, prices);
    }

    public Schedule withPrices(@Nullable Prices newPrices) {
        return new Schedule(calendar, today, holding, kept, newPrices);
    }

    /** A task's dates and load with their defaults. With only a {@code to} that is past, it has that one day. */
    public Demand demand(@Nullable LocalDate from, @Nullable LocalDate to, @Nullable Integer load, int maxAwayDays) {
        LocalDate start = from != null ? from : to != null && to.isBefore(today) ? to : today;
        return new Demand(
                Days.of(start, to),
                load == null ? 1 : load,
                from != null && to != null ? maxAwayDays : Demand.ANY_ABSENCE,
                holding || from != null || to != null || load != null);
    }

    /** Who is free for the demand; null if everyone is, so that a plain task on an unbooked pool pays nothing. */
    public @Nullable Availability availability(Pool pool, Demand demand) {
        return demand.stated() || !calendar.isEmpty() ? new Availability(pool, calendar.on(pool), demand) : null;
    }
}

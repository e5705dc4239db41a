package dev.muster.coordinator.bookings;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Pool;
import dev.muster.core.calendar.BookedLoads;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.pools.StoredPool;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The meters of all pools' bookings together, since a series for each pool would have no bound. */
final class BookingMetrics {
    /** A survey reads every booking, so it rests this many times as long as it took, within a bound. */
    private static final int REST_FACTOR = 100;

    private static final long LONGEST_REST_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final Cluster cluster;
    private final Map<Booking.State, Counter> outcomes = new EnumMap<>(Booking.State.class);
    private final Counter replaced;
    private volatile double share;
    private volatile double largestShare;
    private volatile long inConflict;
    private long nextSurveyNanos = System.nanoTime();

    BookingMetrics(Cluster cluster, MeterRegistry registry) {
        this.cluster = cluster;
        for (Booking.State state : Booking.State.values()) {
            outcomes.put(state, changes(registry, state.toString()));
            Gauge.builder(
                            "muster.bookings",
                            () -> cluster.bookings().pools().stream()
                                    .mapToLong(pool -> cluster.bookings().count(pool, state))
                                    .sum())
                    .description("Bookings that are not yet forgotten")
                    .tag("status", state.toString())
                    .register(registry);
        }
        replaced = changes(registry, "replaced");
        Gauge.builder("muster.booked.share", () -> share)
                .description("Today's booked load as a share of the capacity of the pools that have bookings")
                .register(registry);
        Gauge.builder("muster.booked.share.max", () -> largestShare)
                .description("The same for the fullest pool")
                .register(registry);
        Gauge.builder("muster.bookings.in.conflict", () -> inConflict)
                .description("Bookings with a member who has left, lost capacity or gone away")
                .register(registry);
    }

    void count(@Nullable Booking before, Booking after) {
        (before != null && before.state() == after.state() ? replaced : requireNonNull(outcomes.get(after.state())))
                .increment();
    }

    void survey() {
        long start = System.nanoTime();
        if (start - nextSurveyNanos < 0) {
            return;
        }
        int today = BookingConflict.today();
        Days day = new Days(today, today);
        double booked = 0;
        double capacity = 0;
        double largest = 0;
        long conflicts = 0;
        for (String name : cluster.bookings().pools()) {
            StoredPool stored = cluster.pools().get(name);
            Calendar calendar = cluster.bookings().calendar(name).calendar();
            if (stored != null && !calendar.isEmpty()) {
                Pool pool = stored.pool();
                BookedLoads loads = calendar.on(pool);
                long itsBooked = pool.indices()
                        .mapToLong(expert -> Math.min(pool.capacity(expert), loads.peak(expert, day)))
                        .sum();
                long itsCapacity = pool.indices().mapToLong(pool::capacity).sum();
                booked += (double) itsBooked;
                capacity += (double) itsCapacity;
                largest = Math.max(largest, (double) itsBooked / (double) Math.max(1, itsCapacity));
                conflicts += cluster.bookings().list(name).stream()
                        .filter(booking -> !BookingConflict.of(booking, pool, calendar, today)
                                .isEmpty())
                        .count();
            }
        }
        share = booked / Math.max(1, capacity);
        largestShare = largest;
        inConflict = conflicts;
        nextSurveyNanos = start + Math.min(LONGEST_REST_NANOS, REST_FACTOR * (System.nanoTime() - start));
    }

    private static Counter changes(MeterRegistry registry, String outcome) {
        return Counter.builder("muster.booking.changes")
                .description("Bookings that were made or changed, over all coordinators")
                .tag("outcome", outcome)
                .register(registry);
    }
}

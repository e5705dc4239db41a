package dev.muster.coordinator.bookings;

import static java.util.Objects.requireNonNull;

import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.kafka.Threads;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does for the bookings what no request asks for: it expires holds, releases those that their job's standing result does
 * not name, clears a deleted pool's, and keeps the topic bounded. Every coordinator does so, and the log decides.
 */
public final class BookingUpkeep implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BookingUpkeep.class);
    /** A job that no coordinator has accepted by then was sent straight to Kafka, and its hold stands. */
    private static final long UNKNOWN_JOB_PATIENCE_MS = 600_000;

    private record Unchecked(String pool, String booking) {}

    private final Cluster cluster;
    private final Bookings bookings;
    private final JobLog log;
    private final BookingMetrics metrics;
    private final Queue<Unchecked> unchecked = new ConcurrentLinkedQueue<>();
    private final Bookings.Listener listener = this::changed;
    /** Three threads, so that neither a snapshot nor a survey holds up an expiry. */
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(3, Threads.named("bookings"));

    public BookingUpkeep(Cluster cluster, JobLog log, MeterRegistry registry) {
        this.cluster = cluster;
        this.bookings = cluster.bookings();
        this.log = log;
        metrics = new BookingMetrics(cluster, registry);
    }

    /** Call it once the pools, bookings and jobs are replayed. */
    public synchronized void start() {
        if (threads.isShutdown()) {
            return;
        }
        bookings.addListener(listener);
        threads.execute(() ->
                bookings.pools().forEach(pool -> bookings.list(pool).forEach(booking -> queue(pool, booking))));
        repeat(250, () -> {
            bookings.pools().forEach(this::expireAndClear);
            checkHolds();
        });
        repeat(1000, () -> {
            bookings.pools()
                    .forEach(pool -> bookings.tidy(pool, cluster.settings().retentionMs()));
            bookings.sweep();
        });
        repeat(1000, metrics::survey);
    }

    @Override
    public synchronized void close() {
        bookings.removeListener(listener);
        threads.shutdownNow();
    }

    private void changed(String pool, @Nullable Booking before, Booking after) {
        metrics.count(before, after);
        if (before == null) {
            queue(pool, after);
        }
    }

    private void queue(String pool, Booking booking) {
        boolean jobIsKnown =
                booking.terms().acceptedAt() + cluster.settings().retentionMs() > System.currentTimeMillis();
        if (booking.terms().job() != null && booking.state().isActive() && jobIsKnown) {
            unchecked.add(new Unchecked(pool, booking.id()));
        }
    }

    private void expireAndClear(String pool) {
        bookings.clear(pool, cluster.pools().deletedAt(pool)).join();
        bookings.expireDue(pool).join();
    }

    private void checkHolds() {
        List<CompletableFuture<?>> releases = new ArrayList<>();
        for (int left = unchecked.size(); left > 0; left--) {
            Unchecked next = unchecked.remove();
            boolean settled = false;
            try {
                settled = check(next, releases);
            } catch (BadInputException upgradeNeeded) {
                // The pool may be served again later.
            } finally {
                if (!settled) {
                    unchecked.add(next);
                }
            }
        }
        CompletableFuture.allOf(releases.toArray(CompletableFuture<?>[]::new)).join();
    }

    /** Whether the hold needs no further look. One that is being released is looked at until the log shows that. */
    private boolean check(Unchecked hold, List<CompletableFuture<?>> releases) {
        Booking booking = bookings.find(hold.pool(), hold.booking());
        if (booking == null || !booking.state().isActive()) {
            return true;
        }
        Run run = log.index().find(requireNonNull(booking.terms().job()));
        if (run == null || !BookingService.isJobOf(run, booking)) {
            return System.currentTimeMillis() - booking.createdAt() > UNKNOWN_JOB_PATIENCE_MS;
        }
        if (run.hasEnded() && !run.isBooked()) {
            releases.add(bookings.write(hold.pool(), List.of(new Change.Release(booking.id()))));
        }
        return run.hasEnded() && run.isBooked();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The chore reports its own failures.
    private void repeat(long pauseMs, Runnable chore) {
        threads.scheduleWithFixedDelay(
                () -> {
                    try {
                        if (cluster.isReachable()) {
                            chore.run();
                        }
                    } catch (RuntimeException | OutOfMemoryError failure) {
                        LOG.debug("Could not look after the bookings, and will try again", failure);
                    }
                },
                0,
                pauseMs,
                TimeUnit.MILLISECONDS);
    }
}

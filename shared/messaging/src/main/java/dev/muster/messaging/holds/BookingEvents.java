package dev.muster.messaging.holds;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.BookingJson;
import dev.muster.messaging.bookings.Bookings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Tells other systems what became of each booking, at least once. Each pool belongs to one partition of the holds topic
 * for this, and a new owner starts with the state of whatever has changed since the last one's mark.
 */
final class BookingEvents implements Bookings.Listener {
    private static final int BOOKINGS_A_RECORD = 500;

    private record Changed(String pool, Booking booking) {}

    private final Cluster cluster;
    private final Set<Integer> owned = ConcurrentHashMap.newKeySet();
    private final Queue<Changed> unpublished = new ConcurrentLinkedQueue<>();
    private volatile int partitions = 1;

    BookingEvents(Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    public void changed(String pool, @Nullable Booking before, Booking after) {
        if (owned.contains(partitionOf(pool))) {
            unpublished.add(new Changed(pool, after));
        }
    }

    void takeOver(int partition, int partitionCount, long publishedVersion) {
        partitions = partitionCount;
        if (owned.add(partition)) {
            for (String pool : cluster.bookings().pools()) {
                if (partitionOf(pool) == partition) {
                    cluster.bookings()
                            .changedSince(pool, publishedVersion)
                            .forEach(booking -> changed(pool, null, booking));
                }
            }
        }
    }

    void keepOnly(Set<Integer> assigned) {
        owned.retainAll(assigned);
        unpublished.removeIf(change -> !owned.contains(partitionOf(change.pool())));
    }

    boolean hasUnpublished() {
        return !unpublished.isEmpty();
    }

    /** Blocks until Kafka has what was waiting, and gives the calendar version up to which that is everything. */
    long publish() {
        long version = cluster.bookings().decidedVersion();
        for (int left = unpublished.size(); left > 0; ) {
            Map<String, List<Booking>> byPool = new LinkedHashMap<>();
            for (int taken = 0; taken < BOOKINGS_A_RECORD && left > 0; taken++, left--) {
                Changed next = unpublished.remove();
                byPool.computeIfAbsent(next.pool(), pool -> new ArrayList<>()).add(next.booking());
            }
            CompletableFuture.allOf(byPool.entrySet().stream()
                            .map(pool -> cluster.publisher()
                                    .sendBookingEvent(pool.getKey(), BookingJson.event(pool.getKey(), pool.getValue())))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        }
        return version;
    }

    private int partitionOf(String pool) {
        return Math.floorMod(pool.hashCode(), partitions);
    }
}

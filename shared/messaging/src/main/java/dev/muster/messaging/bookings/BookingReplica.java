package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.muster.core.BadInputException;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.pools.Pools;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the bookings topic, and hands each record to its pool. */
final class BookingReplica implements Follower.Listener, Blobs.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(BookingReplica.class);

    private final Blobs.Reader blobs = new Blobs.Reader(Topic.BOOKINGS, this);
    private final Map<String, PoolBookings> pools = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<List<Decision>>> own = new ConcurrentHashMap<>();
    private final List<Bookings.Listener> listeners = new CopyOnWriteArrayList<>();
    private long nextOffset;
    private boolean replaying = true;
    /** Pending in the first replay, and from a gap that compaction left, until the end of the topic. */
    private volatile CompletableFuture<Void> decided = completedFuture(null);

    static void logOutOfService(BadInputException refusal) {
        LOG.error("A pool is out of service; {}", refusal.getMessage());
    }

    Blobs.Reader blobs() {
        return blobs;
    }

    Map<String, PoolBookings> pools() {
        return pools;
    }

    List<Bookings.Listener> listeners() {
        return listeners;
    }

    /** Completes once every record that has been read is decided. */
    CompletableFuture<Void> decided() {
        return decided;
    }

    /** Asks for the decisions on the record that is about to be written under this key. */
    CompletableFuture<List<Decision>> expect(String key) {
        return own.computeIfAbsent(key, unused -> new CompletableFuture<>());
    }

    void forget(String key) {
        own.remove(key);
    }

    @Override
    public void accept(List<Entry> entries) {
        for (Entry entry : entries) {
            if ((replaying || entry.offset() > nextOffset) && decided.isDone()) {
                decided = new CompletableFuture<>();
            }
            nextOffset = entry.offset() + 1;
            blobs.accept(List.of(entry));
        }
    }

    @Override
    public void atEnd() {
        replaying = false;
        if (!decided.isDone()) {
            pools.values().forEach(this::decide);
            decided.complete(null);
        }
    }

    @Override
    public void stored(Blob blob) {
        BookingRecord header;
        try {
            header = BookingRecord.decode(blob.header());
        } catch (BadInputException refusal) {
            notUnderstood(blob.key(), blob.offset(), refusal.getMessage());
            return;
        }
        PoolBookings pool = pool(header.pool());
        pool.add(header, blob);
        if (decided.isDone()) {
            decide(pool);
        }
        if (header instanceof BookingRecord.Snapshot) {
            answer(blob.key(), List.of());
        }
    }

    @Override
    public void removed(String key) {
        PoolBookings pool = pools.get(Pools.poolOf(key));
        if (pool != null) {
            pool.removed(key);
        }
    }

    @Override
    public void notUnderstood(String key, long offset, String why) {
        logOutOfService(pool(Pools.poolOf(key)).notUnderstood(offset, why));
    }

    @Override
    public void damaged(String key, String why) {
        if (decided.isDone()) {
            LOG.warn("Skipping the record {} of the bookings topic: {}", quote(key), why);
        }
        CompletableFuture<List<Decision>> mine = own.get(key);
        if (mine != null) {
            mine.completeExceptionally(new UnavailableException("the change was lost: " + why, null));
        }
    }

    private void decide(PoolBookings pool) {
        pool.decide(this::answer);
    }

    private void answer(String key, List<Decision> decisions) {
        CompletableFuture<List<Decision>> mine = own.get(key);
        if (mine != null) {
            mine.complete(decisions);
        }
    }

    private PoolBookings pool(String name) {
        return pools.computeIfAbsent(
                name,
                unused -> new PoolBookings(name, (before, after) -> {
                    for (Bookings.Listener listener : listeners) {
                        listener.changed(name, before, after);
                    }
                }));
    }
}

package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.protocol.BoundMessages;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One pool's records in the bookings topic, and the ledger that they give. Thread-safe.
 *
 * <p>Records wait until {@link #decide} is called. In a replay that is at the end of the topic, by when the newest
 * snapshot has displaced all that came before it, whether or not compaction has removed those.
 */
final class PoolBookings {
    static final int LEAST_WORK_FOR_SNAPSHOT = 2048;

    private record Stored(long version, String key) {}

    private final String name;
    private final Ledger.Listener listener;
    private final Deque<Blob> waiting = new ArrayDeque<>();
    private final Deque<Stored> sinceSnapshot = new ArrayDeque<>();
    private final Set<String> superseded = new HashSet<>();
    private @Nullable Stored snapshot;
    /** The newest snapshot, while the ledger is behind it. */
    private @Nullable Blob unread;

    private Ledger ledger;
    private long workAtSnapshot;
    private long notUnderstoodAt;
    private volatile @Nullable BadInputException upgradeNeeded;
    private volatile CalendarVersion current = CalendarVersion.NONE;

    PoolBookings(String name, Ledger.Listener listener) {
        this.name = name;
        this.listener = listener;
        ledger = new Ledger(listener);
    }

    synchronized void add(BookingRecord header, Blob blob) {
        if (!(header instanceof BookingRecord.Snapshot taken)) {
            sinceSnapshot.add(new Stored(blob.offset() + 1, blob.key()));
            waiting.add(blob);
        } else if (snapshot != null && taken.version() <= snapshot.version()) {
            superseded.add(blob.key());
        } else {
            if (snapshot != null) {
                superseded.add(snapshot.key());
            }
            snapshot = new Stored(taken.version(), blob.key());
            while (!sinceSnapshot.isEmpty() && sinceSnapshot.element().version() <= taken.version()) {
                superseded.add(sinceSnapshot.remove().key());
            }
            waiting.removeIf(record -> record.offset() < taken.version());
            workAtSnapshot = ledger.work();
            ledger.snapshotTaken(taken.version());
            if (taken.version() > ledger.version()) {
                unread = blob;
                upgradeNeeded = notUnderstoodAt < taken.version() ? null : upgradeNeeded;
            }
        }
    }

    /** Stops deciding, until a snapshot from after the record comes. */
    synchronized BadInputException notUnderstood(long offset, String why) {
        BadInputException refusal = new BadInputException(
                Pools.UPGRADE_REQUIRED,
                "upgrade this service: it does not understand record " + offset + " of the bookings of pool "
                        + quote(name) + " (" + why + ")");
        notUnderstoodAt = Math.max(notUnderstoodAt, offset);
        upgradeNeeded = refusal;
        return refusal;
    }

    /** Decides the records that wait, and gives the decisions on each with its key. */
    synchronized void decide(BiConsumer<String, List<Decision>> decided) {
        if (upgradeNeeded == null && unread != null) {
            Ledger.Snapshot read = read(unread, Ledger.Snapshot.class);
            if (read != null) {
                ledger = new Ledger(read, listener);
                workAtSnapshot = 0;
                unread = null;
            }
        }
        while (upgradeNeeded == null && !waiting.isEmpty()) {
            Blob blob = waiting.element();
            BookingRecord.ChangeList read = read(blob, BookingRecord.ChangeList.class);
            if (read != null) {
                waiting.remove();
                List<Decision> decisions = ledger.apply(read.changes(), blob.timestamp(), blob.offset() + 1);
                current = new CalendarVersion(ledger.version(), ledger.calendar());
                decided.accept(blob.key(), decisions);
            }
        }
        current = new CalendarVersion(ledger.version(), ledger.calendar());
    }

    synchronized void removed(String key) {
        superseded.remove(key);
    }

    @Nullable
    BadInputException upgradeNeeded() {
        return upgradeNeeded;
    }

    /** Takes no lock, so that solvers never wait for a large record. */
    CalendarVersion current() {
        requireUnderstood();
        return current;
    }

    synchronized <T> T read(Function<Ledger, T> reader) {
        requireUnderstood();
        return reader.apply(ledger);
    }

    synchronized List<String> superseded() {
        return upgradeNeeded == null ? List.copyOf(superseded) : List.of();
    }

    /** Whether replaying the records costs well over reading a snapshot, which then pays for itself. */
    synchronized boolean wantsSnapshot() {
        long work = ledger.work() - workAtSnapshot;
        return upgradeNeeded == null
                && !sinceSnapshot.isEmpty()
                && work > 0
                && (ledger.size() == 0 ? work > 2 : work >= Math.max(LEAST_WORK_FOR_SNAPSHOT, 3L * ledger.size()));
    }

    private void requireUnderstood() {
        BadInputException refusal = upgradeNeeded;
        if (refusal != null) {
            throw refusal;
        }
    }

    private <T> @Nullable T read(Blob blob, Class<T> type) {
        try {
            return BoundMessages.readBody(blob.stream(), type);
        } catch (BadInputException refusal) {
            BookingReplica.logOutOfService(notUnderstood(blob.offset(), refusal.getMessage()));
            return null;
        }
    }
}

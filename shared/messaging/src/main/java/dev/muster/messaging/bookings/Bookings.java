package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.muster.core.BadInputException;
import dev.muster.messaging.blobs.BlobUpload;
import dev.muster.messaging.kafka.Connection;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.protocol.BoundMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every pool's bookings, replicated from the bookings topic. As with pools, a change is written first and decided when it
 * is read back, so all processes decide alike, and no writer can book anyone twice. Futures may complete on the thread
 * that follows the topic.
 */
public final class Bookings {
    private static final int PARTS_IN_FLIGHT = 8;
    private static final int READ_BACK_SECONDS = 60;
    /** Forgetting waits this much longer than it must, so that a busy pool needs one record a minute for it. */
    private static final long FORGETTING_SLACK_MS = 60_000;

    /** Hears of each booking that is made or changed, in log order. It must be quick, and must not call back. */
    public interface Listener {
        void changed(String pool, @Nullable Booking before, Booking after);
    }

    private final Publisher publisher;
    private final BookingReplica replica = new BookingReplica();
    private final Follower follower;
    private final Map<String, CompletableFuture<Void>> ticks = new ConcurrentHashMap<>();

    public Bookings(Connection kafka) {
        publisher = kafka.publisher();
        follower = kafka.follow(Topic.BOOKINGS, Map.of(), replica);
    }

    /** Completes once the bookings that were in Kafka at the start are in memory. */
    public CompletableFuture<Void> caughtUp() {
        return follower.caughtUp().thenCompose(read -> replica.decided());
    }

    /** Completes once every change that Kafka has now is decided. */
    public CompletableFuture<Void> sync() {
        return follower.sync().thenCompose(read -> replica.decided());
    }

    /** The pools that have ever had a record, but for those {@link #needingUpgrade}. */
    public List<String> pools() {
        return poolsWhere(known -> known.upgradeNeeded() == null);
    }

    /** The newest calendar that this process has. */
    public CalendarVersion calendar(String pool) {
        PoolBookings known = replica.pools().get(pool);
        return known == null ? CalendarVersion.NONE : known.current();
    }

    /** The calendar at this version or a later one, at once if this process has it. One never reached is refused. */
    public CompletableFuture<CalendarVersion> await(String pool, long minVersion) {
        try {
            CalendarVersion known = calendar(pool);
            if (known.version() >= minVersion) {
                return completedFuture(known);
            }
        } catch (BadInputException upgradeNeeded) {
            return CompletableFuture.failedFuture(upgradeNeeded);
        }
        return sync().thenApply(read -> {
            CalendarVersion latest = calendar(pool);
            if (latest.version() < minVersion) {
                throw new BadInputException(
                        "unknown-version",
                        "minCalendarVersion is " + minVersion + ", but the newest calendar of pool " + quote(pool)
                                + " is " + latest.version());
            }
            return latest;
        });
    }

    public @Nullable Booking find(String pool, String id) {
        return read(pool, ledger -> ledger.find(id), null);
    }

    /** How the job of a replacement ended, if the log has barred it. */
    public @Nullable Withdrawal withdrawal(String pool, String job) {
        return read(pool, ledger -> ledger.withdrawal(job), null);
    }

    /** Oldest first, in a new list. */
    public List<Booking> list(String pool) {
        Ledger.Snapshot all = read(pool, Ledger::snapshot, null);
        return all == null
                ? List.of()
                : all.bookings().stream()
                        .filter(booking -> booking.terms().poolVersion() >= all.clearedAt())
                        .toList();
    }

    /** The bookings that have changed since this version, those of a deleted pool included. */
    public List<Booking> changedSince(String pool, long version) {
        Ledger.Snapshot all = read(pool, ledger -> ledger.version() > version ? ledger.snapshot() : null, null);
        return all == null
                ? List.of()
                : all.bookings().stream()
                        .filter(booking -> booking.version() > version)
                        .toList();
    }

    public int count(String pool, Booking.State state) {
        return requireNonNull(read(pool, ledger -> ledger.count(state), 0));
    }

    /** The listeners have heard of every change up to this version, in any pool. */
    public long decidedVersion() {
        long read = follower.position(0);
        return replica.decided().isDone() ? read : 0;
    }

    /** The pools that are out of service until this process is upgraded. */
    public List<String> needingUpgrade() {
        return poolsWhere(known -> known.upgradeNeeded() != null);
    }

    private List<String> poolsWhere(Predicate<PoolBookings> test) {
        return replica.pools().entrySet().stream()
                .filter(pool -> test.test(pool.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    public void addListener(Listener listener) {
        replica.listeners().add(listener);
    }

    public void removeListener(Listener listener) {
        replica.listeners().remove(listener);
    }

    /** Writes the changes as one record. It blocks only while more than 4 MB of them are on their way. */
    public CompletableFuture<List<Decision>> write(String pool, List<Change> changes) {
        return write(new BookingRecord.Changes(pool), new BookingRecord.ChangeList(changes));
    }

    /** Writes one change, and fails with its refusal. */
    public CompletableFuture<Decision> change(String pool, Change change) {
        return write(pool, List.of(change))
                .thenApply(decisions -> decisions.get(0).orThrow());
    }

    /** Completes once the log has expired the holds that this process's clock says are over. */
    public CompletableFuture<?> expireDue(String pool) {
        return expire(pool, System.currentTimeMillis());
    }

    /** Callers share the tick that is on its way, and then look again, as it may have been sent too early for them. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the shared future.
    private CompletableFuture<Void> expire(String pool, long now) {
        if (requireNonNull(read(pool, Ledger::nextExpiry, Long.MAX_VALUE)) > now) {
            return completedFuture(null);
        }
        CompletableFuture<Void> mine = new CompletableFuture<>();
        CompletableFuture<Void> shared = ticks.putIfAbsent(pool, mine);
        if (shared == null) {
            completedFuture(pool)
                    .thenCompose(name -> change(name, new Change.Tick(null)))
                    .whenComplete((decided, failure) -> {
                        ticks.remove(pool);
                        if (failure == null) {
                            mine.complete(null);
                        } else {
                            mine.completeExceptionally(failure);
                        }
                    });
        }
        return requireNonNullElse(shared, mine).thenCompose(ticked -> expire(pool, now));
    }

    /**
     * Completes once no booking from before the pool's deletion at this version counts. A pool that has never had a
     * booking gets no record, which would put a calendar version into its requests.
     */
    public CompletableFuture<?> clear(String pool, long deletedAt) {
        return requireNonNull(read(pool, Ledger::clearedAt, Long.MAX_VALUE)) < deletedAt
                ? change(pool, new Change.Clear(deletedAt))
                : completedFuture(null);
    }

    /** Forgets what has been over for this long, and keeps the pool's records few. Blocks. Any process may do it. */
    public void tidy(String pool, long retentionMs) {
        PoolBookings known = requireNonNull(replica.pools().get(pool));
        if (known.read(Ledger::earliestOver)
                <= System.currentTimeMillis() - retentionMs - Math.min(retentionMs, FORGETTING_SLACK_MS)) {
            change(pool, new Change.Tick(retentionMs)).join();
        }
        if (known.wantsSnapshot()) {
            snapshot(pool, known);
        }
        CompletableFuture.allOf(known.superseded().stream()
                        .map(key -> replica.blobs().delete(publisher, key))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    /** Tombstones the parts of uploads that were cut off. Blocks. */
    public void sweep() {
        if (!replica.blobs().unneeded(System.currentTimeMillis()).isEmpty()) {
            sync().join();
            List<String> parts = new ArrayList<>(replica.blobs().unneeded(System.currentTimeMillis()));
            parts.removeIf(key -> needingUpgrade().contains(Pools.poolOf(key)));
            replica.blobs().tombstone(publisher, parts).join();
        }
    }

    /** As {@link Pools#erase}, for bookings that were forgotten or refused. {@link #tidy} writes the tombstones. */
    public void erase(long ageMs, long segmentMs) {
        replica.pools().forEach((pool, known) -> {
            if (known.upgradeNeeded() == null && known.read(Ledger::staleSince) < System.currentTimeMillis() - ageMs) {
                snapshot(pool, known);
            }
        });
        replica.blobs().roll(publisher, segmentMs).join();
    }

    private void snapshot(String pool, PoolBookings known) {
        Ledger.Snapshot snapshot = known.read(Ledger::snapshot);
        write(new BookingRecord.Snapshot(pool, snapshot.version()), snapshot).join();
    }

    private <T> @Nullable T read(String pool, Function<Ledger, @Nullable T> reader, @Nullable T otherwise) {
        PoolBookings known = replica.pools().get(pool);
        return known == null
                ? otherwise
                : known.read(ledger -> Optional.ofNullable(reader.apply(ledger)))
                        .orElse(null);
    }

    private CompletableFuture<List<Decision>> write(BookingRecord header, Object body) {
        String key = Pools.newKey(header.pool());
        BlobUpload upload = new BlobUpload(publisher, Topic.BOOKINGS, key, PARTS_IN_FLIGHT);
        BoundMessages.writeBody(upload, body);
        CompletableFuture<List<Decision>> decisions = replica.expect(key);
        return upload.commit(header.encode())
                .thenCompose(stored -> decisions.orTimeout(READ_BACK_SECONDS, TimeUnit.SECONDS))
                .whenComplete((decided, failure) -> replica.forget(key));
    }
}

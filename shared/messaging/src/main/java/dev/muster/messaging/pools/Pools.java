package dev.muster.messaging.pools;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.BadInputException;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.blobs.BlobUpload;
import dev.muster.messaging.kafka.Connection;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Position;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.pools.PoolReplica.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every pool, replicated from the pools topic. Only {@link #erase} blocks.
 *
 * <p>A change is written first and decided when it is read back, so all processes decide alike. Its future completes
 * once this process serves the new version, or fails with a {@link BadInputException} for a refusal or an
 * {@link UnavailableException}.
 *
 * <p>A pool with a record that this release does not understand is not served: it is absent from {@link #get} and
 * {@link #list}, and all else but {@link #put} and {@link #delete} fails with the code {@link #UPGRADE_REQUIRED}.
 */
public final class Pools {
    public static final String UPGRADE_REQUIRED = "upgrade-required";

    private static final Logger LOG = LoggerFactory.getLogger(Pools.class);
    private static final int PARTS_IN_FLIGHT = 8;
    private static final int READ_BACK_MINUTES = 5;

    private final Publisher publisher;
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("pools"));
    private final ScheduledExecutorService tidier =
            Executors.newSingleThreadScheduledExecutor(Threads.named("pools-tidier"));
    private final PoolReplica replica = new PoolReplica(threads);
    private final Follower follower;
    private final CompletableFuture<Void> caughtUp;
    /** The pools that this process has patched. Only their writers take snapshots, so workers need only read. */
    private final Set<String> patched = ConcurrentHashMap.newKeySet();

    private volatile boolean writer;

    @SuppressWarnings("FutureReturnValueIgnored") // Tidying reports its own failures.
    public Pools(Connection kafka) {
        publisher = kafka.publisher();
        follower = kafka.follow(Topic.POOLS, Map.of(), replica);
        caughtUp = follower.caughtUp().thenCompose(read -> replica.drained());
        tidier.scheduleWithFixedDelay(this::tidy, 1, 1, TimeUnit.SECONDS);
    }

    /** Completes once the pools that were in Kafka at the start are in memory. */
    public CompletableFuture<Void> caughtUp() {
        return caughtUp.copy();
    }

    /** The newest version that this process has. */
    public @Nullable StoredPool get(String name) {
        return replica.get(name);
    }

    /** The newest version that this process has of each pool, by name. */
    public List<StoredPool> list() {
        return replica.names().stream()
                .map(replica::get)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The pool with every change that Kafka has now; empty if there is none. */
    public CompletableFuture<Optional<StoredPool>> latest(String name) {
        return follower.sync().thenCompose(read -> replica.drained(name));
    }

    /**
     * The pool at this version or a later one, at once if this process has it; empty if there is no such pool. A
     * version that the pool has never reached is refused.
     */
    public CompletableFuture<Optional<StoredPool>> await(String name, long minVersion) {
        StoredPool known = get(name);
        if (known != null && known.version() >= minVersion) {
            return CompletableFuture.completedFuture(Optional.of(known));
        }
        return latest(name).thenApply(found -> {
            if (found.isPresent() && found.get().version() < minVersion) {
                throw new BadInputException(
                        "unknown-version",
                        "minPoolVersion is " + minVersion + ", but the newest version of pool " + quote(name) + " is "
                                + found.get().version());
            }
            return found;
        });
    }

    /** The version of the latest deletion of the pool that this process has read, even if it was made again; else 0. */
    public long deletedAt(String name) {
        return replica.deletedAt(name);
    }

    /** The pools that are out of service until this process is upgraded. */
    public List<String> needingUpgrade() {
        return replica.needingUpgrade();
    }

    /** Creates or replaces a pool. */
    public CompletableFuture<StoredPool> put(String name, Pool pool) {
        return write(new PoolChange.Put(name), pool, generator -> PoolJson.write(generator, pool))
                .thenApply(outcome -> Objects.requireNonNull(outcome.after()));
    }

    /**
     * Applies a patch whole or not at all. Refusals have the code {@code unknown-pool}, {@code version-mismatch}, or
     * that of {@link Pool#patched}.
     *
     * @param ifMatch the version that the pool must be at, if any
     */
    public CompletableFuture<StoredPool> patch(String name, Patch patch, @Nullable Long ifMatch) {
        return await(name, 0).thenCompose(found -> {
            if (found.isEmpty()) {
                throw PoolState.unknown(name);
            }
            patched.add(name);
            return write(new PoolChange.Amend(name, ifMatch), null, generator -> PoolJson.writePatch(generator, patch))
                    .thenApply(outcome -> Objects.requireNonNull(outcome.after()));
        });
    }

    /** Deletes a pool, and says whether there was one. */
    public CompletableFuture<Boolean> delete(String name) {
        return latest(name)
                .handle((found, unreadable) -> unreadable != null || found.isPresent())
                .thenCompose(exists -> exists
                        ? write(new PoolChange.Delete(name), null, generator -> {})
                                .thenApply(outcome -> true)
                        : CompletableFuture.completedFuture(false));
    }

    /**
     * Takes what was deleted, or patched away at least {@code ageMs} ago, a step towards leaving Kafka's disk. Blocks.
     * Call it again and again, once caught up.
     */
    public void erase(long ageMs, long segmentMs) {
        writer = true;
        replica.patchedBefore(System.currentTimeMillis() - ageMs).stream()
                .map(replica::get)
                .filter(Objects::nonNull)
                .forEach(this::snapshot);
        replica.blobs().roll(publisher, segmentMs).join();
    }

    public void close() {
        tidier.shutdownNow();
        follower.close();
        threads.shutdown();
    }

    /** A key for a record of the pool that no other record has. */
    public static String newKey(String pool) {
        return URLEncoder.encode(pool, UTF_8) + "/" + UUID.randomUUID();
    }

    /** The pool that a key from {@link #newKey} names; empty for any other key. */
    public static String poolOf(String key) {
        try {
            return URLDecoder.decode(key.substring(0, Math.max(0, key.indexOf('/'))), UTF_8);
        } catch (IllegalArgumentException foreign) {
            return "";
        }
    }

    private CompletableFuture<Outcome> write(PoolChange change, @Nullable Pool built, Json.Encoder body) {
        writer = true;
        String key = newKey(change.pool());
        CompletableFuture<Outcome> outcome = replica.expect(key, built);
        // A change that is read back in a replay would be decided on a pool that may still lack a patch.
        return caughtUp.thenComposeAsync(ready -> upload(key, change, body), threads)
                .thenCompose(stored -> outcome.orTimeout(READ_BACK_MINUTES, TimeUnit.MINUTES))
                .whenComplete((decided, failure) -> replica.forget(key))
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(
                        Failures.unwrap(failure) instanceof TimeoutException
                                ? new UnavailableException("the change was stored, but not read back in time", failure)
                                : failure));
    }

    private CompletableFuture<Position> upload(String key, PoolChange change, Json.Encoder body) {
        BlobUpload upload = new BlobUpload(publisher, Topic.POOLS, key, PARTS_IN_FLIGHT);
        try (JsonGenerator generator = Json.generator(upload)) {
            body.write(generator);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return upload.commit(change.encode());
    }

    private void snapshot(StoredPool stored) {
        PoolChange snapshot = new PoolChange.Snapshot(stored.name(), stored.version(), stored.updatedAt());
        write(snapshot, null, generator -> PoolJson.write(generator, stored.pool()))
                .join();
    }

    /** Keeps the topic bounded. Any writer may do it at any time, and finishes what a dead one left. */
    private void tidy() {
        if (!writer || !caughtUp.isDone()) {
            return;
        }
        try {
            for (String name : List.copyOf(patched)) {
                StoredPool stored = get(name);
                if (stored == null) {
                    patched.remove(name);
                } else if (replica.wantsSnapshot(name)) {
                    snapshot(stored);
                }
            }
            List<String> superseded = replica.superseded();
            CompletableFuture.allOf(superseded.stream()
                            .map(key -> replica.blobs().delete(publisher, key))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
            if (!replica.unneededParts(System.currentTimeMillis()).isEmpty()) {
                follower.sync()
                        .thenCompose(read -> replica.drained())
                        .thenCompose(applied ->
                                replica.blobs().tombstone(publisher, replica.unneededParts(System.currentTimeMillis())))
                        .join();
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            LOG.debug("Could not tidy the pools topic, and will try again", failure);
        }
    }
}

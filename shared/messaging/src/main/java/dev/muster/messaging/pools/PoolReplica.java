package dev.muster.messaging.pools;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.kafka.UnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the pools topic. Each pool's changes are applied in turn off the follower's thread, so none holds up another. */
final class PoolReplica implements Follower.Listener, Blobs.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(PoolReplica.class);

    /** A replay reads faster than it builds pools, and waits when this many megabytes are queued. */
    private static final int MOST_QUEUED_MB =
            (int) Math.min(1024, Runtime.getRuntime().maxMemory() / (5 << 20));

    /** A change that this process is writing, with the pool before and after it. */
    record Own(@Nullable Pool built, CompletableFuture<Outcome> outcome) {}

    record Outcome(@Nullable StoredPool before, @Nullable StoredPool after) {}

    /**
     * What other threads see of a pool.
     *
     * @param upgradeNeeded set while it has a record that this release does not understand, and is not served
     */
    private record View(
            @Nullable StoredPool pool,
            @Nullable BadInputException upgradeNeeded,
            boolean wantsSnapshot,
            long firstPatchAt) {}

    private final class Track {
        final PoolState state;
        CompletableFuture<Void> tail = CompletableFuture.completedFuture(null);
        volatile View view = new View(null, null, false, Long.MAX_VALUE);
        /** Set while this process lacks the memory for a version that others have. */
        volatile boolean broken;

        volatile long deletedAt;

        Track(String name) {
            state = new PoolState(name, superseded::add);
        }

        synchronized void enqueue(Runnable step) {
            tail = tail.handleAsync(
                    (done, failure) -> {
                        step.run();
                        return null;
                    },
                    builders);
        }

        synchronized CompletableFuture<Void> drained() {
            return tail;
        }

        void publish() {
            BadInputException upgradeNeeded = state.upgradeNeeded();
            if (upgradeNeeded != null && view.upgradeNeeded() == null) {
                LOG.error("A pool is out of service; {}", upgradeNeeded.getMessage());
            }
            view = broken || upgradeNeeded != null
                    ? new View(null, upgradeNeeded, false, Long.MAX_VALUE)
                    : new View(state.current(), null, state.wantsSnapshot(), state.firstPatchAt());
        }
    }

    private final Executor builders;
    private final Blobs.Reader blobs = new Blobs.Reader(Topic.POOLS, this);
    private final Map<String, Track> tracks = new ConcurrentHashMap<>();
    private final Map<String, Own> own = new ConcurrentHashMap<>();
    private final Set<String> superseded = ConcurrentHashMap.newKeySet();
    private final Semaphore queuedMb = new Semaphore(MOST_QUEUED_MB);
    private long nextOffset;
    /** Pending from a gap that compaction left until the end of the topic: in between, a pool may lack a patch. */
    private volatile CompletableFuture<Void> settled = CompletableFuture.completedFuture(null);

    PoolReplica(Executor builders) {
        this.builders = builders;
    }

    Blobs.Reader blobs() {
        return blobs;
    }

    @Nullable
    StoredPool get(String name) {
        Track track = tracks.get(name);
        return track == null ? null : track.view.pool();
    }

    List<String> names() {
        return tracks.keySet().stream().sorted().toList();
    }

    boolean wantsSnapshot(String name) {
        Track track = tracks.get(name);
        return track != null && track.view.wantsSnapshot();
    }

    /** The pools that have a patch from before this time which no snapshot covers. Refused patches are let go first. */
    List<String> patchedBefore(long time) {
        List<String> names = new ArrayList<>();
        tracks.forEach((name, track) -> {
            if (settled.isDone() && track.view.firstPatchAt() < time) {
                change(track, () -> {
                    // In a replay, or after a change that was not understood, a refusal may not be the log's.
                    if (settled.isDone() && !track.broken && track.state.upgradeNeeded() == null) {
                        track.state.dropRefused();
                    }
                });
                track.drained().join();
                if (track.view.firstPatchAt() < time) {
                    names.add(name);
                }
            }
        });
        return names;
    }

    /** The pool once every change to it that has been read is applied. */
    CompletableFuture<Optional<StoredPool>> drained(String name) {
        return settled.thenCompose(done -> {
            Track track = tracks.get(name);
            if (track == null) {
                return CompletableFuture.completedFuture(Optional.empty());
            }
            return track.drained().thenApply(applied -> {
                if (track.broken) {
                    throw outOfMemory(name);
                }
                View view = track.view;
                if (view.upgradeNeeded() != null) {
                    throw view.upgradeNeeded();
                }
                return Optional.ofNullable(view.pool());
            });
        });
    }

    CompletableFuture<Void> drained() {
        return settled.thenCompose(done -> CompletableFuture.allOf(
                tracks.values().stream().map(Track::drained).toArray(CompletableFuture<?>[]::new)));
    }

    /** Asks for the outcome of the change that is about to be written under this key. */
    CompletableFuture<Outcome> expect(String key, @Nullable Pool built) {
        Own change = new Own(built, new CompletableFuture<>());
        own.put(key, change);
        return change.outcome();
    }

    void forget(String key) {
        own.remove(key);
    }

    /** The keys of blobs that no replay needs, and that have no tombstone yet. */
    List<String> superseded() {
        return superseded.stream().filter(this::mayTombstone).toList();
    }

    /** The same for parts that belong to no blob. */
    List<String> unneededParts(long now) {
        return blobs.unneeded(now).stream().filter(this::mayTombstone).toList();
    }

    List<String> needingUpgrade() {
        return tracks.entrySet().stream()
                .filter(track -> track.getValue().view.upgradeNeeded() != null)
                .map(Map.Entry::getKey)
                .toList();
    }

    long deletedAt(String name) {
        Track track = tracks.get(name);
        return track == null ? 0 : track.deletedAt;
    }

    /** A record that is not understood may depend on any other of its pool. */
    private boolean mayTombstone(String key) {
        Track track = tracks.get(Pools.poolOf(key));
        return settled.isDone() && (track == null || track.view.upgradeNeeded() == null);
    }

    @Override
    public void accept(List<Entry> entries) {
        for (Entry entry : entries) {
            if (entry.offset() > nextOffset && settled.isDone()) {
                settled = new CompletableFuture<>();
            }
            nextOffset = entry.offset() + 1;
            blobs.accept(List.of(entry));
        }
    }

    @Override
    public void atEnd() {
        if (!settled.isDone()) {
            tracks.values().forEach(track -> track.enqueue(track::publish));
            settled.complete(null);
        }
    }

    @Override
    public void stored(Blob blob) {
        PoolChange change;
        try {
            change = PoolChange.decode(blob.header());
        } catch (BadInputException refusal) {
            notUnderstood(blob.key(), blob.offset(), refusal.getMessage());
            return;
        }
        Track track = tracks.computeIfAbsent(change.pool(), Track::new);
        boolean trusted = settled.isDone();
        int megabytes = (int) Math.min(MOST_QUEUED_MB, blob.size() >> 20);
        queuedMb.acquireUninterruptibly(megabytes);
        track.enqueue(() -> {
            try {
                apply(track, change, blob, trusted);
            } finally {
                queuedMb.release(megabytes);
            }
        });
    }

    @Override
    public void removed(String key) {
        // In turn behind the change that superseded the key, which would otherwise list it again.
        Track track = tracks.get(Pools.poolOf(key));
        if (track == null) {
            superseded.remove(key);
        } else {
            change(track, () -> {
                superseded.remove(key);
                track.state.removed(key);
            });
        }
    }

    @Override
    public void notUnderstood(String key, long offset, String why) {
        String name = Pools.poolOf(key);
        if (name.isEmpty()) {
            LOG.error(
                    "Record {} of the pools topic belongs to no pool; upgrade this service to read it ({})",
                    offset,
                    why);
            return;
        }
        Track track = tracks.computeIfAbsent(name, Track::new);
        change(track, () -> track.state.notUnderstood(key, offset, why));
    }

    @Override
    public void damaged(String key, String why) {
        if (settled.isDone()) {
            LOG.warn("Skipping the change {} in the pools topic: {}", quote(key), why);
        }
        Own change = own.get(key);
        if (change != null) {
            change.outcome().completeExceptionally(new UnavailableException("the upload was lost: " + why, null));
        }
    }

    private void change(Track track, Runnable step) {
        boolean trusted = settled.isDone();
        track.enqueue(() -> {
            step.run();
            if (trusted) {
                track.publish();
            }
        });
    }

    private void apply(Track track, PoolChange change, Blob blob, boolean trusted) {
        Own mine = own.getOrDefault(blob.key(), new Own(null, new CompletableFuture<>()));
        StoredPool before = track.state.current();
        RuntimeException refusal = null;
        try {
            track.state.apply(change, blob, mine.built());
            if (change instanceof PoolChange.Delete && track.state.current() == null) {
                track.deletedAt = blob.offset();
            }
            track.broken &= change instanceof PoolChange.Amend || change instanceof PoolChange.Snapshot;
        } catch (RuntimeException refused) {
            refusal = refused;
            boolean routine = change instanceof PoolChange.Amend && refused instanceof BadInputException;
            if (!routine && track.state.upgradeNeeded() == null) {
                LOG.warn("Skipping record {} of the pools topic: {}", blob.offset(), Failures.describe(refused));
            }
        } catch (OutOfMemoryError full) {
            // A snapshot changes nothing, so a pool that could not take it is still right if it had no gap.
            track.broken |= !(trusted
                    && change instanceof PoolChange.Snapshot
                    && Objects.equals(track.state.current(), before));
            refusal = outOfMemory(change.pool());
            LOG.error("{}", refusal.getMessage());
        }
        if (trusted) {
            track.publish();
        }
        BadInputException upgradeNeeded = track.state.upgradeNeeded();
        if (upgradeNeeded != null) {
            mine.outcome().completeExceptionally(upgradeNeeded);
        } else if (refusal != null) {
            mine.outcome().completeExceptionally(track.broken ? outOfMemory(change.pool()) : refusal);
        } else if (track.broken) {
            mine.outcome().completeExceptionally(outOfMemory(change.pool()));
        } else {
            mine.outcome().complete(new Outcome(before, track.state.current()));
        }
    }

    private static BadInputException outOfMemory(String name) {
        return new BadInputException(
                "limit-exceeded", "pool " + quote(name) + " does not fit in the heap of this process; raise -Xmx");
    }
}

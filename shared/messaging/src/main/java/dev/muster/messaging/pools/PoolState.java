package dev.muster.messaging.pools;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.protocol.Messages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides the changes to one pool in log order. Not thread-safe.
 *
 * <p>The pool is a base (a put, a delete or a snapshot) and the patches after it. A snapshot lands later in the log
 * than the version that it holds, so the patches in between are kept and decided again on top of it. That gives the same
 * pool whichever of the records before the snapshot's version have been compacted away.
 */
final class PoolState {
    static final int LEAST_CHANGES_FOR_SNAPSHOT = 256;

    /** Faults of a body that has been understood, and that every release refuses. */
    private static final Set<String> CONTRADICTIONS = Set.of("duplicate-id", "duplicate-edge", "unknown-expert");

    private record Amendment(PoolChange.Amend change, Blob blob) {}

    private record Unknown(long offset, String why) {}

    private final String name;
    private final Consumer<String> superseded;
    private final List<Amendment> sinceBase = new ArrayList<>();
    /** The records after the base that were not understood, by key, oldest first. */
    private final Map<String, Unknown> notUnderstood = new LinkedHashMap<>();

    private long bytesSinceBase;
    private @Nullable String baseKey;
    private long baseVersion = -1;
    private long baseBytes;
    private @Nullable StoredPool current;

    /** @param superseded hears the key of each blob that no replay needs any more */
    PoolState(String name, Consumer<String> superseded) {
        this.name = name;
        this.superseded = superseded;
    }

    static BadInputException unknown(String name) {
        return new BadInputException("unknown-pool", "unknown pool " + quote(name));
    }

    @Nullable
    StoredPool current() {
        return current;
    }

    /** Why {@link #current} may differ from what a newer release has; null if it cannot. */
    @Nullable
    BadInputException upgradeNeeded() {
        if (notUnderstood.isEmpty()) {
            return null;
        }
        Unknown first = notUnderstood.values().iterator().next();
        return new BadInputException(
                Pools.UPGRADE_REQUIRED,
                "upgrade this service: it does not understand record " + first.offset() + " of pool " + quote(name)
                        + " (" + first.why() + ")");
    }

    /** Notes a record that was not understood. It is never superseded, and counts until a later base or its tombstone. */
    void notUnderstood(String key, long offset, String why) {
        notUnderstood.put(key, new Unknown(offset, why));
    }

    void removed(String key) {
        notUnderstood.remove(key);
    }

    /** Whether enough has changed to pay for writing the whole pool, so that a patch's share is in proportion to it. */
    boolean wantsSnapshot() {
        if (current == null || current.version() == baseVersion) {
            return false;
        }
        Pool pool = current.pool();
        long changes = Math.max(sinceBase.size(), pool.unfoldedChanges());
        return changes >= Math.max(LEAST_CHANGES_FOR_SNAPSHOT, (pool.size() + (long) pool.edgeCount()) / 16)
                || bytesSinceBase > Math.max(1 << 20, baseBytes);
    }

    /** When the oldest patch that the log still needs was written; {@link Long#MAX_VALUE} if there is none. */
    long firstPatchAt() {
        return sinceBase.isEmpty() ? Long.MAX_VALUE : sinceBase.get(0).blob().timestamp();
    }

    /** Lets go of patches that were all refused. No snapshot could do that, as the pool has no newer version. */
    void dropRefused() {
        if (current == null || current.version() == baseVersion) {
            sinceBase.forEach(amendment -> superseded.accept(amendment.blob().key()));
            sinceBase.clear();
            bytesSinceBase = 0;
        }
    }

    /**
     * Applies the next change of the log.
     *
     * @param built the pool in the body of a put, if this process has it already
     * @throws BadInputException if the change is refused or not understood, which leaves the pool as it was
     */
    void apply(PoolChange change, Blob blob, @Nullable Pool built) {
        if (change instanceof PoolChange.Amend amend) {
            Patch patch = read(blob, parser -> PoolJson.readPatch(parser, Messages.NO_LIMITS));
            sinceBase.add(new Amendment(amend, blob));
            bytesSinceBase += blob.size();
            amend(amend, blob, patch);
        } else if (change instanceof PoolChange.Snapshot snapshot) {
            Pool pool = readPool(blob);
            if (snapshot.version() <= baseVersion || snapshot.version() >= blob.offset()) {
                superseded.accept(blob.key());
            } else {
                rebase(blob, snapshot.version(), new StoredPool(name, snapshot.version(), snapshot.updatedAt(), pool));
            }
        } else if (change instanceof PoolChange.Put) {
            Pool pool = built == null ? readPool(blob) : built;
            rebase(blob, blob.offset(), new StoredPool(name, blob.offset(), blob.timestamp(), pool));
        } else if (blob.size() > 0) {
            notUnderstood(blob.key(), blob.offset(), "a delete has no body");
        } else {
            rebase(blob, blob.offset(), null);
        }
    }

    private void rebase(Blob blob, long version, @Nullable StoredPool base) {
        if (baseKey != null) {
            superseded.accept(baseKey);
        }
        baseKey = blob.key();
        baseVersion = version;
        baseBytes = blob.size();
        current = base;
        notUnderstood.values().removeIf(record -> record.offset() <= version);
        List<Amendment> earlier = List.copyOf(sinceBase);
        sinceBase.clear();
        bytesSinceBase = 0;
        for (Amendment amendment : earlier) {
            if (amendment.blob().offset() <= version) {
                superseded.accept(amendment.blob().key());
            } else {
                try {
                    apply(amendment.change(), amendment.blob(), null);
                } catch (BadInputException refusedAgain) {
                    // Its writer heard of the refusal the first time.
                }
            }
        }
    }

    private void amend(PoolChange.Amend change, Blob blob, Patch patch) {
        if (current == null) {
            throw unknown(name);
        }
        Long ifMatch = change.ifMatch();
        if (ifMatch != null && ifMatch != current.version()) {
            throw new BadInputException(
                    "version-mismatch",
                    "If-Match names version " + ifMatch + ", but pool " + quote(name) + " is at " + current.version());
        }
        current = new StoredPool(
                name, blob.offset(), blob.timestamp(), current.pool().patched(patch));
    }

    private Pool readPool(Blob blob) {
        return read(blob, parser -> PoolJson.read(parser, Messages.NO_LIMITS));
    }

    /** A coordinator writes only what it has validated, so a body that cannot be read is taken for a newer one's. */
    private <T> T read(Blob blob, Json.Decoder<T> decoder) {
        try {
            return Json.read(blob.stream(), Messages.NO_LIMITS, decoder);
        } catch (BadInputException refusal) {
            if (!CONTRADICTIONS.contains(refusal.code())) {
                notUnderstood(blob.key(), blob.offset(), refusal.getMessage());
            }
            throw refusal;
        }
    }
}

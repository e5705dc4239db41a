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
import java.util.List;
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

    private record Amendment(PoolChange.Amend change, Blob blob) {}

    private final String name;
    private final Consumer<String> superseded;
    private final List<Amendment> sinceBase = new ArrayList<>();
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

    /**
     * Applies the next change of the log.
     *
     * @param built the pool in the body of a put, if this process has it already
     * @throws BadInputException if the change is refused, which leaves the pool as it was
     */
    void apply(PoolChange change, Blob blob, @Nullable Pool built) {
        if (change instanceof PoolChange.Amend amend) {
            Amendment amendment = new Amendment(amend, blob);
            sinceBase.add(amendment);
            bytesSinceBase += blob.size();
            amend(amendment);
        } else if (change instanceof PoolChange.Snapshot snapshot) {
            if (snapshot.version() <= baseVersion || snapshot.version() >= blob.offset()) {
                superseded.accept(blob.key());
            } else {
                rebase(
                        blob,
                        snapshot.version(),
                        new StoredPool(name, snapshot.version(), snapshot.updatedAt(), read(blob)));
            }
        } else if (change instanceof PoolChange.Put) {
            Pool pool = built == null ? read(blob) : built;
            rebase(blob, blob.offset(), new StoredPool(name, blob.offset(), blob.timestamp(), pool));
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

    private void amend(Amendment amendment) {
        if (current == null) {
            throw unknown(name);
        }
        Long ifMatch = amendment.change().ifMatch();
        if (ifMatch != null && ifMatch != current.version()) {
            throw new BadInputException(
                    "version-mismatch",
                    "If-Match names version " + ifMatch + ", but pool " + quote(name) + " is at " + current.version());
        }
        Blob blob = amendment.blob();
        Patch patch = Json.readOwn(blob.body(), parser -> PoolJson.readPatch(parser, Messages.NO_LIMITS));
        current = new StoredPool(
                name, blob.offset(), blob.timestamp(), current.pool().patched(patch));
    }

    private static Pool read(Blob blob) {
        return Json.read(blob.stream(), Messages.NO_LIMITS, parser -> PoolJson.read(parser, Messages.NO_LIMITS));
    }
}

package dev.muster.messaging.pools;

import dev.muster.messaging.protocol.BoundMessages;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The header of a blob in the pools topic. The body is a pool or a patch as in HTTP, or empty. */
sealed interface PoolChange {
    Map<String, Class<? extends PoolChange>> TYPES =
            Map.of("put", Put.class, "patch", Amend.class, "delete", Delete.class, "snapshot", Snapshot.class);

    String pool();

    record Put(String pool) implements PoolChange {}

    record Amend(String pool, @Nullable Long ifMatch) implements PoolChange {}

    record Delete(String pool) implements PoolChange {}

    /** The pool as it was at an earlier version. It changes nothing, and lets everything up to that version go. */
    record Snapshot(String pool, long version, long updatedAt) implements PoolChange {}

    static PoolChange decode(byte[] header) {
        return BoundMessages.decode(header, TYPES);
    }

    default byte[] encode() {
        String type = TYPES.keySet().stream()
                .filter(name -> getClass().equals(TYPES.get(name)))
                .findAny()
                .orElseThrow();
        return BoundMessages.encode(type, this);
    }
}

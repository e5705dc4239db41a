package dev.muster.coordinator.jobs.index;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Puts and deletes that are still in memory, of which only the last for each key counts. Not thread-safe. */
@SuppressWarnings("ReferenceEquality") // The two marks are told from empty values by identity.
final class Changes {
    private static final byte[] DELETED = {};
    private static final byte[] WITHDRAWN = {};
    private static final int ENTRY_BYTES = 80;

    private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    private long bytes;

    void put(byte[] key, byte[] value) {
        entries.put(key, value);
        bytes += ENTRY_BYTES + key.length + value.length;
    }

    void delete(byte[] key) {
        put(key, DELETED);
    }

    /** Deletes a key that was put only once. If that put is still in memory, neither reaches the disk. */
    void withdraw(byte[] key) {
        byte[] earlier = entries.remove(key);
        if (earlier == null) {
            put(key, WITHDRAWN);
        } else if (isGone(earlier)) {
            delete(key);
        }
    }

    /** Null if the key has not changed. Otherwise its value, or a mark that {@link #isGone} knows. */
    byte @Nullable [] get(byte[] key) {
        return entries.get(key);
    }

    static boolean isGone(byte[] value) {
        return value == DELETED || value == WITHDRAWN;
    }

    /** Brings a set of keys up to date, from the first key until before the end. */
    void applyTo(Set<byte[]> keys, byte[] first, byte[] end) {
        entries.subMap(first, end).forEach((key, value) -> {
            if (isGone(value)) {
                keys.remove(key);
            } else {
                keys.add(key);
            }
        });
    }

    void addAll(Changes later) {
        later.entries.forEach((key, value) -> {
            if (value == WITHDRAWN) {
                withdraw(key);
            } else {
                put(key, value);
            }
        });
    }

    void addTo(WriteBatch batch) throws RocksDBException {
        for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
            if (isGone(entry.getValue())) {
                batch.delete(entry.getKey());
            } else {
                batch.put(entry.getKey(), entry.getValue());
            }
        }
    }

    /** No less than the heap that they take, and 0 only if there are none. */
    long bytes() {
        return bytes;
    }

    void clear() {
        entries.clear();
        bytes = 0;
    }
}

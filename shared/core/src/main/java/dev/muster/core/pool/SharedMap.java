package dev.muster.core.pool;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map whose updated copies share all but one path with it, so that an update does not cost in proportion
 * to its size. It is a trie on the hash, three levels deep, with small maps as leaves.
 */
final class SharedMap<K, V> {
    private static final int BITS = 5;
    private static final int LEVELS = 3;

    private final @Nullable Object root;

    SharedMap() {
        this(null);
    }

    private SharedMap(@Nullable Object root) {
        this.root = root;
    }

    @Nullable
    V get(K key) {
        Object node = root;
        for (int level = 0; level < LEVELS && node != null; level++) {
            node = ((Object[]) node)[branch(key, level)];
        }
        return node == null ? null : leaf(node).get(key);
    }

    SharedMap<K, V> with(K key, V value) {
        return new SharedMap<>(with(root, 0, key, value));
    }

    private Object with(@Nullable Object node, int level, K key, V value) {
        if (level == LEVELS) {
            Map<K, V> copy = node == null ? new HashMap<>(2) : new HashMap<>(leaf(node));
            copy.put(key, value);
            return copy;
        }
        Object[] children = node == null ? new Object[1 << BITS] : Arrays.copyOf((Object[]) node, 1 << BITS);
        int branch = branch(key, level);
        children[branch] = with(children[branch], level + 1, key, value);
        return children;
    }

    private static int branch(Object key, int level) {
        return ((key.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - BITS * (level + 1))) & ((1 << BITS) - 1);
    }

    @SuppressWarnings("unchecked") // Only with() makes leaves.
    private Map<K, V> leaf(Object node) {
        return (Map<K, V>) node;
    }
}

package dev.muster.core.calendar;

import dev.muster.core.Pool;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers expert ids for all the calendars that descend from one another. Bookings outlive a roster, so they cannot use
 * its indices. Thread-safe.
 */
final class ExpertNumbers {
    private static final int[] NONE = {};

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Cache(WeakReference<Pool> pool, int[] numbers) {}

    private final Map<String, Integer> byId = new ConcurrentHashMap<>();
    private final AtomicInteger count = new AtomicInteger();
    private volatile Cache cache = new Cache(new WeakReference<>(null), NONE);

    /** From 1, and the same for ever. */
    int of(String id) {
        Integer known = byId.get(id);
        return known != null ? known : byId.computeIfAbsent(id, unused -> count.incrementAndGet());
    }

    /** 0 for an id that has no number. */
    int find(String id) {
        return byId.getOrDefault(id, 0);
    }

    /** Room for the number of each of the pool's experts, 0 until a reader fills it in. Racing readers write alike. */
    @SuppressWarnings("ReferenceEquality")
    int[] byIndex(Pool pool) {
        Cache latest = cache;
        if (latest.pool.get() != pool) {
            latest = new Cache(new WeakReference<>(pool), new int[pool.indexLimit()]);
            cache = latest;
        }
        return latest.numbers;
    }
}

package dev.muster.formats;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Spots a repeated id in a stream without keeping the ids: at most 32 bytes each, whatever their length.
 *
 * <p>It compares 64-bit hashes under a random key, so among a million ids two different ones are taken for the same
 * about once in 40 million streams, and not again on a retry.
 */
public final class SeenIds {
    private final long key = ThreadLocalRandom.current().nextLong();
    private long[] slots = new long[16];
    private int size;

    /** False if the id was added before. */
    public boolean add(String id) {
        long hash = key;
        for (int at = 0; at < id.length(); at++) {
            hash = (hash ^ id.charAt(at)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        if (!put(hash == 0 ? 1 : hash)) {
            return false;
        }
        if (++size * 2 > slots.length) {
            long[] old = slots;
            slots = new long[old.length * 2];
            for (long kept : old) {
                if (kept != 0) {
                    put(kept);
                }
            }
        }
        return true;
    }

    private boolean put(long hash) {
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != 0) {
            if (slots[slot] == hash) {
                return false;
            }
            slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = hash;
        return true;
    }
}

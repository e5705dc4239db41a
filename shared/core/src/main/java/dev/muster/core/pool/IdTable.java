package dev.muster.core.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Expert ids and their indices, in about 16 bytes an id beside its text. Only a builder adds to it. */
final class IdTable {
    /** Unknown to clients, so that nobody can choose ids that all land in one slot. */
    private static final long SEED = ThreadLocalRandom.current().nextLong();

    /** All ids in UTF-8, back to back. */
    private byte[] text = new byte[64];
    /** Id i is text[starts[i]] up to text[starts[i + 1]]. */
    private int[] starts = new int[16];
    /** Open addressing, at most half full: an index plus one, or 0 where empty. */
    private int[] slots = new int[16];

    private int size;

    int size() {
        return size;
    }

    String id(int index) {
        return new String(text, starts[index], starts[index + 1] - starts[index], UTF_8);
    }

    /** The id's index, or -1. */
    int indexOf(String id) {
        byte[] bytes = id.getBytes(UTF_8);
        return slots[slotOf(bytes, 0, bytes.length)] - 1;
    }

    /** Gives the id the next index, unless it has one already. */
    boolean add(String id) {
        byte[] bytes = id.getBytes(UTF_8);
        int slot = slotOf(bytes, 0, bytes.length);
        if (slots[slot] != 0) {
            return false;
        }
        int end = Math.addExact(starts[size], bytes.length);
        if (end > text.length) {
            text = Arrays.copyOf(text, Math.max(end, text.length + text.length / 2));
        }
        if (size + 2 > starts.length) {
            starts = Arrays.copyOf(starts, starts.length * 2);
        }
        System.arraycopy(bytes, 0, text, starts[size], bytes.length);
        starts[++size] = end;
        slots[slot] = size;
        if (size * 2 > slots.length) {
            slots = new int[slots.length * 2];
            for (int index = 0; index < size; index++) {
                slots[slotOf(text, starts[index], starts[index + 1])] = index + 1;
            }
        }
        return true;
    }

    void trim() {
        text = Arrays.copyOf(text, starts[size]);
        starts = Arrays.copyOf(starts, size + 1);
    }

    private int slotOf(byte[] bytes, int from, int to) {
        long hash = SEED;
        for (int at = from; at < to; at++) {
            hash = (hash ^ bytes[at]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != 0
                && !Arrays.equals(text, starts[slots[slot] - 1], starts[slots[slot]], bytes, from, to)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}

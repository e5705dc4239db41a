package dev.muster.core.pool;

import java.util.Arrays;

/**
 * A code for each expert, in as few bytes as the largest needs, so that a filter's column stays in the cache. Only a
 * builder writes to it.
 */
final class CodeColumn {
    static final int ABSENT = -1;

    /** Each code plus one, lowest byte first. It ends after the last expert who has a code. */
    private byte[] bytes = new byte[0];

    private int width = 1;
    private int size;

    int get(int expert) {
        if (expert >= size) {
            return ABSENT;
        }
        int stored = bytes[expert * width] & 0xff;
        for (int at = 1; at < width; at++) {
            stored |= (bytes[expert * width + at] & 0xff) << (Byte.SIZE * at);
        }
        return stored - 1;
    }

    /** Experts must come in rising order. */
    void append(int expert, int code) {
        while (code + 1L >= 1L << (Byte.SIZE * width)) {
            widen();
        }
        size = expert + 1;
        if (size * width > bytes.length) {
            bytes = Arrays.copyOf(bytes, (size + size / 2) * width);
        }
        for (int at = 0; at < width; at++) {
            bytes[expert * width + at] = (byte) ((code + 1) >> (Byte.SIZE * at));
        }
    }

    void trim() {
        bytes = Arrays.copyOf(bytes, size * width);
    }

    private void widen() {
        byte[] wider = new byte[size * (width + 1)];
        for (int expert = 0; expert < size; expert++) {
            System.arraycopy(bytes, expert * width, wider, expert * (width + 1), width);
        }
        bytes = wider;
        width++;
    }
}

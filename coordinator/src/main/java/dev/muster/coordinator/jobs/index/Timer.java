package dev.muster.coordinator.jobs.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/**
 * Something to do at a time.
 *
 * @param index the task whose race is up, or one of {@link #EXPIRY} and {@link #FORGET}
 */
@SuppressWarnings("ByteBufferBackingArray") // The buffer is ours.
public record Timer(long dueAt, String id, int index) {
    public static final int EXPIRY = -1;
    public static final int FORGET = -2;

    static Timer of(byte[] key) {
        ByteBuffer fields = ByteBuffer.wrap(key).position(1);
        long dueAt = fields.getLong();
        int index = fields.getInt();
        return new Timer(dueAt, UTF_8.decode(fields).toString(), index);
    }

    byte[] key() {
        byte[] name = id.getBytes(UTF_8);
        return ByteBuffer.allocate(13 + name.length)
                .put(Keys.TIMERS)
                .putLong(dueAt)
                .putInt(index)
                .put(name)
                .array();
    }
}

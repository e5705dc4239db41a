package dev.muster.coordinator.jobs.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.coordinator.jobs.lifecycle.Progress;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.messaging.protocol.JobEvent.Kind;
import java.nio.ByteBuffer;

/** The layout of the index. Numbers are big-endian and not negative, so keys sort by them. */
@SuppressWarnings({"EnumOrdinal", "ByteBufferBackingArray"}) // The version covers the one; all buffers are ours.
final class Keys {
    /** Raise this with any change to a key or a value. An index of another version is rebuilt from Kafka. */
    static final int FORMAT_VERSION = 5;

    static final byte[] IDENTITY = {'v'};
    static final byte[] BACKLOG = {'b'};
    static final byte[] OFFSETS = {'o'};
    static final byte[] TIMERS = {'t'};

    /** What is stored about one run, each under its own prefix. */
    enum Part {
        /** The {@link Run}. */
        STATE,
        /** Blocks of results, by the position in the feed of their first. A single job's last is in its state. */
        FEED,
        /** Which blocks hold results of a range of tasks, by range and position. */
        FINDER,
        /** The {@link Progress} of each running task, by index. */
        PROGRESS,
        /** The ids of a batch's tasks, by first index and count. */
        TASK_IDS,
        /** The best allocation so far. */
        ALLOCATION,
        /** Events that came before the run's acceptance, by number. */
        EARLY
    }

    private Keys() {}

    static byte[] offset(int partition) {
        return ByteBuffer.allocate(5).put(OFFSETS).putInt(partition).array();
    }

    /** The prefix of everything about one run. */
    static byte[] run(String id) {
        return run(id, 0).array();
    }

    static byte[] of(String id, Part part, int... numbers) {
        ByteBuffer key = run(id, 1 + Integer.BYTES * numbers.length).put((byte) part.ordinal());
        for (int number : numbers) {
            key.putInt(number);
        }
        return key.array();
    }

    /** One of the numbers that end a key: the last for 1, the one before it for 2. */
    static int number(byte[] key, int fromEnd) {
        return ByteBuffer.wrap(key).getInt(key.length - fromEnd * Integer.BYTES);
    }

    static byte[] listing(Kind kind) {
        return new byte[] {'l', (byte) kind.ordinal()};
    }

    /** Sorts the newest first. */
    static byte[] listing(Kind kind, long acceptedAt, String id) {
        byte[] name = id.getBytes(UTF_8);
        return ByteBuffer.allocate(10 + name.length)
                .put(listing(kind))
                .putLong(Long.MAX_VALUE - acceptedAt)
                .put(name)
                .array();
    }

    /** The id's length comes first, so that no run's prefix is the start of another's. */
    private static ByteBuffer run(String id, int room) {
        byte[] name = id.getBytes(UTF_8);
        return ByteBuffer.allocate(5 + name.length + room)
                .put((byte) 'r')
                .putInt(name.length)
                .put(name);
    }
}

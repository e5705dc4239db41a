package dev.muster.messaging.kafka;

import dev.muster.messaging.protocol.Lane;
import java.util.Locale;

/** Every topic but the {@link Lane lanes}. */
public enum Topic {
    POOLS,
    MODELS,
    JOBS,
    CONTROL,
    /** The parts of requests and events that are too large for one record. */
    PAYLOADS,
    DEAD_LETTERS,
    /** The changes to bookings, which every process decides for itself. */
    BOOKINGS,
    /** What became of each booking, for other systems to follow. */
    BOOKING_EVENTS,
    /** Requests that change a pool's bookings, keyed by the pool, so that one worker takes them in turn. */
    HOLDS,
    /** Which records of the lanes are run ahead of their place. */
    TURNS;

    /** How long a segment of a compacted topic takes records, and how long it then waits to be compacted. */
    public static final long COMPACTION_LAG_MS = 600_000;

    boolean isCompacted() {
        return this == POOLS || this == MODELS || this == BOOKINGS;
    }

    /** The topic's name without the prefix. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

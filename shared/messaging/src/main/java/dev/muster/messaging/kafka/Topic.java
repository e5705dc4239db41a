package dev.muster.messaging.kafka;

import dev.muster.messaging.protocol.Lane;
import java.util.Locale;

/** Every topic but those of the requests, which {@link Lane} names. */
public enum Topic {
    POOLS,
    MODELS,
    JOBS,
    CONTROL,
    /** The parts of requests and events that are too large for one record. */
    PAYLOADS,
    DEAD_LETTERS;

    boolean isCompacted() {
        return this == POOLS || this == MODELS;
    }

    /** The topic's name without the prefix. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

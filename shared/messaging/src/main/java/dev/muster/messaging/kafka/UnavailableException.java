package dev.muster.messaging.kafka;

import org.jspecify.annotations.Nullable;

/** Kafka did not answer in time. A write that fails so may still have been stored, and can be tried again. */
public final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

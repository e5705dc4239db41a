package dev.muster.messaging.worker;

import dev.muster.messaging.kafka.Publisher;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A slot's hold on one record, which lasts while the broker renews its lock. */
final class Lease {
    final ConsumerRecord<byte[], byte[]> record;
    /** Completes once everything that the record led to is in Kafka, or cannot be. */
    final CompletableFuture<AcknowledgeType> verdict = new CompletableFuture<>();

    private volatile long untilNanos;
    private volatile boolean lost;

    Lease(ConsumerRecord<byte[], byte[]> record, long lockNanos) {
        this.record = record;
        untilNanos = System.nanoTime() + lockNanos;
    }

    int deliveries() {
        return record.deliveryCount().orElse((short) 1);
    }

    /** Whether no worker has held this request before, whole or as a part of another. */
    boolean isFirstTry() {
        return deliveries() == 1 && record.headers().lastHeader(Publisher.AGAIN) == null;
    }

    void renewed(long lockNanos) {
        untilNanos = System.nanoTime() + lockNanos;
    }

    void lose() {
        lost = true;
    }

    /** A cheap check for solvers, which may lag {@link #isLost}. */
    boolean isKnownLost() {
        return lost;
    }

    /** By the clock, so that a worker which wakes from a freeze knows before it has heard from the broker. */
    boolean isLost() {
        if (System.nanoTime() - untilNanos > 0) {
            lost = true;
        }
        return lost;
    }
}

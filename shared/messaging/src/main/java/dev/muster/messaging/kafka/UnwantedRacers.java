package dev.muster.messaging.kafka;

import dev.muster.messaging.protocol.RequestHead;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;

/**
 * Counts the racers that wait in one partition of a lane with no workers. Their races end without them, so they are no
 * reason to start a worker or to raise an alert.
 */
final class UnwantedRacers {
    private static final long SCAN_NANOS = TimeUnit.SECONDS.toNanos(1);

    final long start;
    private long next;
    private long racers;
    private long firstOther = -1;

    /** @param start the lane's first open offset, which stays put until a worker comes */
    UnwantedRacers(long start) {
        this.start = start;
        next = start;
    }

    void readTo(long end, TopicPartition partition, RecordReader reader) {
        long began = System.nanoTime();
        if (next < end) {
            reader.read(partition, next, record -> {
                if (RequestHead.of(record.value()).racer()) {
                    racers++;
                } else if (firstOther < 0) {
                    firstOther = record.offset();
                }
                next = record.offset() + 1;
                return next < end && System.nanoTime() - began < SCAN_NANOS;
            });
        }
    }

    long count() {
        return racers;
    }

    /** The first offset that is not known to hold a racer. */
    long firstOther() {
        return firstOther < 0 ? next : firstOther;
    }
}

package dev.muster.messaging.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * One producer behind its own threads, since a producer blocks while it lacks metadata or buffer space.
 *
 * <p>A request to Kafka costs as much as dozens of the records in it. So all records that wait are given to the producer
 * first, and only then is it told to send. A record that finds it idle therefore leaves at once.
 */
final class AsyncProducer {
    private static final int PATIENCE_MS = 15_000;

    /** A record waits this long only if it is still being given to the producer, with those before it. */
    private static final int LINGER_MS = 10;

    private static final long MOST_WAITING_BYTES =
            Math.max(64 << 20, Runtime.getRuntime().maxMemory() / 4);

    private record Outgoing(
            ProducerRecord<byte[], byte[]> record,
            boolean anyPartition,
            long queuedAt,
            CompletableFuture<Position> stored) {
        long size() {
            return 100L + (record.value() == null ? 0 : record.value().length);
        }
    }

    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaClientMetrics metrics;
    /** Two, so that one hands records over while the other waits for a flush, which one slow partition can hold up. */
    private final ScheduledThreadPoolExecutor threads;

    private final long holdMs;
    private final Queue<Outgoing> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean handOverDue = new AtomicBoolean();
    private final AtomicBoolean timerSet = new AtomicBoolean();
    private final AtomicInteger flushesWanted = new AtomicInteger();

    private final AtomicLong waitingBytes = new AtomicLong();

    /**
     * What suits one kind of record.
     *
     * @param batchBytes a request carries one batch for each partition, so this bounds how many records can share it
     * @param holdMs the longest that a record waits for a {@link #release}
     */
    record Tuning(String name, String compression, int batchBytes, int requestsInFlight, long holdMs) {}

    AsyncProducer(KafkaSettings settings, Tuning tuning, MeterRegistry registry) {
        String name = tuning.name();
        holdMs = tuning.holdMs();
        Map<String, Object> config = settings.clientConfig(name);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.LINGER_MS_CONFIG, LINGER_MS);

        config.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, tuning.requestsInFlight());
        config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, tuning.batchBytes());
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MS);
        config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MS / 2);
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, PATIENCE_MS);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 1 << 20);
        config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, tuning.compression());
        config.putIfAbsent(ProducerConfig.SEND_BUFFER_CONFIG, -1);
        producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
        metrics = new KafkaClientMetrics(producer);
        metrics.bindTo(registry);
        threads = new ScheduledThreadPoolExecutor(2, Threads.named("send-" + name));
    }

    /**
     * @param held whether it waits for the next {@link #release}
     * @param anyPartition whether it may go to the same partition as the others that wait, whatever its key
     */
    CompletableFuture<Position> add(ProducerRecord<byte[], byte[]> record, boolean anyPartition, boolean held) {
        Outgoing outgoing = new Outgoing(record, anyPartition, System.nanoTime(), new CompletableFuture<>());
        if (waitingBytes.addAndGet(outgoing.size()) > MOST_WAITING_BYTES) {
            refuse(outgoing, "too many records are waiting for it");
            return outgoing.stored;
        }
        waiting.add(outgoing);
        if (!held) {
            release();
        } else if (timerSet.compareAndSet(false, true)) {
            start(timerSet, holdMs);
        }
        return outgoing.stored;
    }

    /** Sends all that waits. */
    void release() {
        if (!waiting.isEmpty() && handOverDue.compareAndSet(false, true)) {
            start(handOverDue, 0);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each record's future has its outcome.
    private void start(AtomicBoolean pending, long delayMs) {
        try {
            threads.schedule(
                    () -> {
                        if (handOver(pending)) {
                            flush();
                        }
                    },
                    delayMs,
                    TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException closed) {
            pending.set(false);
            for (Outgoing outgoing; (outgoing = waiting.poll()) != null; ) {
                refuse(outgoing, "the connection to it is closed");
            }
        }
    }

    /** One thread at a time, which keeps the records in order. Says whether there were any. */
    private synchronized boolean handOver(AtomicBoolean pending) {
        pending.set(false);
        Map<String, Integer> chosen = new HashMap<>();
        boolean any = false;
        for (Outgoing outgoing; (outgoing = waiting.poll()) != null; any = true) {
            waitingBytes.addAndGet(-outgoing.size());
            produce(outgoing, chosen);
        }
        return any;
    }

    /** Leaves it to the other thread if that is flushing already. */
    private void flush() {
        for (int wanted = flushesWanted.getAndIncrement() == 0 ? 1 : 0;
                wanted > 0;
                wanted = flushesWanted.addAndGet(-wanted)) {
            try {
                producer.flush();
            } catch (RuntimeException | OutOfMemoryError failure) {
                // The records leave after their linger, or fail through their own callbacks.
            }
        }
    }

    private void refuse(Outgoing outgoing, String why) {
        waitingBytes.addAndGet(-outgoing.size());
        outgoing.stored.completeExceptionally(
                Failures.ofWrite(outgoing.record.topic(), new RejectedExecutionException(why)));
    }

    /** The records of one partition are fetched and acknowledged as one. */
    private ProducerRecord<byte[], byte[]> placed(ProducerRecord<byte[], byte[]> record, Map<String, Integer> chosen) {
        int partition = chosen.computeIfAbsent(
                record.topic(),
                topic -> ThreadLocalRandom.current()
                        .nextInt(producer.partitionsFor(topic).size()));
        return new ProducerRecord<>(record.topic(), partition, record.key(), record.value(), record.headers());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void produce(Outgoing outgoing, Map<String, Integer> chosen) {
        ProducerRecord<byte[], byte[]> record = outgoing.record;
        CompletableFuture<Position> stored = outgoing.stored;
        try {
            if (System.nanoTime() - outgoing.queuedAt > TimeUnit.MILLISECONDS.toNanos(PATIENCE_MS)) {
                throw new RejectedExecutionException("it did not answer in time");
            }
            producer.send(outgoing.anyPartition ? placed(record, chosen) : record, (metadata, failure) -> {
                if (failure == null) {
                    stored.complete(new Position(metadata.partition(), metadata.offset()));
                } else {
                    stored.completeExceptionally(Failures.ofWrite(record.topic(), failure));
                }
            });
        } catch (RuntimeException | OutOfMemoryError failure) {
            stored.completeExceptionally(Failures.ofWrite(record.topic(), failure));
        }
    }

    void close(Duration limit) {
        release();
        threads.shutdown();
        try {
            threads.awaitTermination(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        metrics.close();
        producer.close(limit);
    }
}

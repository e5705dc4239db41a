package dev.muster.messaging.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One producer behind its own thread, since a producer blocks while it lacks metadata or buffer space. */
final class AsyncProducer {
    private static final int PATIENCE_MS = 15_000;
    private static final long MOST_WAITING_BYTES =
            Math.max(64 << 20, Runtime.getRuntime().maxMemory() / 4);

    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaClientMetrics metrics;
    private final ExecutorService sender;
    private final AtomicLong waitingBytes = new AtomicLong();

    AsyncProducer(KafkaSettings settings, String name, String compression, MeterRegistry registry) {
        Map<String, Object> config = settings.clientConfig(name);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MS);
        config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MS / 2);
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, PATIENCE_MS);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 1 << 20);
        config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, compression);
        config.putIfAbsent(ProducerConfig.SEND_BUFFER_CONFIG, -1);
        producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
        metrics = new KafkaClientMetrics(producer);
        metrics.bindTo(registry);
        sender = Executors.newSingleThreadExecutor(Threads.named("send-" + name));
    }

    CompletableFuture<Position> send(ProducerRecord<byte[], byte[]> record) {
        CompletableFuture<Position> stored = new CompletableFuture<>();
        long size = 100L + (record.value() == null ? 0 : record.value().length);
        long queuedAt = System.nanoTime();
        try {
            if (waitingBytes.addAndGet(size) > MOST_WAITING_BYTES) {
                throw new RejectedExecutionException("too many records are waiting for it");
            }
            sender.execute(() -> {
                waitingBytes.addAndGet(-size);
                produce(record, queuedAt, stored);
            });
        } catch (RejectedExecutionException refusal) {
            waitingBytes.addAndGet(-size);
            stored.completeExceptionally(Failures.ofWrite(record.topic(), refusal));
        }
        return stored;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void produce(ProducerRecord<byte[], byte[]> record, long queuedAt, CompletableFuture<Position> stored) {
        try {
            if (System.nanoTime() - queuedAt > TimeUnit.MILLISECONDS.toNanos(PATIENCE_MS)) {
                throw new RejectedExecutionException("it did not answer in time");
            }
            producer.send(record, (metadata, failure) -> {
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
        sender.shutdown();
        try {
            sender.awaitTermination(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        metrics.close();
        producer.close(limit);
    }
}

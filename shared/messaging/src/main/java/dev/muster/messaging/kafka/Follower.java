package dev.muster.messaging.kafka;

import dev.muster.core.BadInputException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Replays a topic and then keeps up with it, through any outage. Its futures may complete on its own threads. */
public final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration POLL = Duration.ofMillis(500);

    /** At the end of the topic only a record can change anything, and that ends a poll at once. */
    private static final Duration POLL_AT_END = Duration.ofSeconds(15);

    /** Handing a smaller poll to another thread would cost more time than it saves. */
    private static final int OVERLAPPED_BYTES = 96 << 10;

    /** Called on the follower's threads, one at a time. */
    @FunctionalInterface
    public interface Listener {
        /** Takes the next records, in order within each partition. If it throws, they are delivered again. */
        void accept(List<Entry> entries);

        /** Everything that the broker had at the latest fetch has been delivered. */
        default void atEnd() {}
    }

    private record Waiter(Map<Integer, Long> nextOffsets, CompletableFuture<Void> reached) {}

    private final Admin admin;
    private final RecordReader reader;
    private final Topic topic;
    private final List<TopicPartition> partitions;
    private final Listener listener;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final KafkaClientMetrics metrics;
    private final Thread thread;
    /** For each partition, the offset below which everything has been delivered. */
    private final AtomicLongArray delivered;

    private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Void> caughtUp = new CompletableFuture<>();
    private volatile boolean closed;

    /** Takes a large poll of the jobs topic, while the next is fetched and decompressed. */
    private final ExecutorService deliverer;

    private CompletableFuture<Void> delivery = CompletableFuture.completedFuture(null);
    private boolean atEnd;

    Follower(
            KafkaConsumer<byte[], byte[]> consumer,
            Admin admin,
            RecordReader reader,
            Topic topic,
            List<TopicPartition> partitions,
            Map<Integer, Long> nextOffsets,
            Listener listener,
            MeterRegistry registry) {
        this.admin = admin;
        this.reader = reader;
        this.topic = topic;
        this.partitions = partitions;
        this.listener = listener;
        delivered = new AtomicLongArray(partitions.size());
        partitions.forEach(each -> delivered.set(each.partition(), nextOffsets.getOrDefault(each.partition(), 0L)));
        this.consumer = consumer;
        metrics = new KafkaClientMetrics(consumer);
        metrics.bindTo(registry);
        deliverer = Executors.newSingleThreadExecutor(Threads.named("apply-" + topic));
        thread = Threads.named("follow-" + topic).newThread(this::run);
        thread.start();
        catchUp();
    }

    /** Completes once everything that was in the topic at the start has been delivered. */
    public CompletableFuture<Void> caughtUp() {
        return caughtUp.copy();
    }

    /** Completes once everything that is in the topic now has been delivered; fails if Kafka is away. */
    public CompletableFuture<Void> sync() {
        return ends(admin, partitions).thenCompose(this::await);
    }

    static CompletableFuture<Map<Integer, Long>> ends(Admin admin, List<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> query = new HashMap<>();
        partitions.forEach(partition -> query.put(partition, OffsetSpec.latest()));
        return admin.listOffsets(query)
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .exceptionally(failure -> {
                    throw Failures.ofRead(partitions.get(0).topic(), failure);
                })
                .thenApply(ends -> {
                    Map<Integer, Long> nextOffsets = new HashMap<>();
                    ends.forEach((partition, end) -> nextOffsets.put(partition.partition(), end.offset()));
                    return nextOffsets;
                });
    }

    /** Completes once the record at this position has been delivered. */
    public CompletableFuture<Void> reached(Position position) {
        return await(Map.of(position.partition(), position.offset() + 1));
    }

    /** The offset below which every record of the partition has been delivered. */
    public long position(int partition) {
        return delivered.get(partition);
    }

    /** Returns once the listener has been called for the last time. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            consumer.wakeup();
        }
        Threads.join(thread, Duration.ofSeconds(30));
    }

    static void closeAtOnce(KafkaConsumer<byte[], byte[]> consumer) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to caughtUp.
    private void catchUp() {
        sync().whenComplete((done, failure) -> {
            if (failure == null) {
                caughtUp.complete(null);
            } else if (closed) {
                caughtUp.completeExceptionally(failure);
            } else {
                CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(this::catchUp);
            }
        });
    }

    private CompletableFuture<Void> await(Map<Integer, Long> nextOffsets) {
        Waiter waiter = new Waiter(nextOffsets, new CompletableFuture<>());
        waiters.add(waiter);
        if (settle(waiter)) {
            waiters.remove(waiter);
        }
        return waiter.reached();
    }

    private boolean settle(Waiter waiter) {
        if (waiter.nextOffsets().entrySet().stream().allMatch(at -> delivered.get(at.getKey()) >= at.getValue())) {
            waiter.reached().complete(null);
        } else if (closed) {
            waiter.reached().completeExceptionally(new UnavailableException("the service is stopping", null));
        }
        return waiter.reached().isDone();
    }

    private void run() {
        consumer.assign(partitions);
        rewind();
        String said = "";
        while (!closed) {
            try {
                poll();
                said = "";
            } catch (RuntimeException | OutOfMemoryError failure) {
                if (!closed) {
                    String cause = Failures.describe(failure);
                    if (!cause.equals(said)) {
                        LOG.error("Cannot follow {}, and will keep trying: {}", topic, cause);
                    }
                    said = cause;
                    rewind();
                    Threads.pause(POLL);
                }
            }
        }
        abandonDelivery();
        deliverer.shutdown();
        waiters.removeIf(this::settle);
        metrics.close();
        closeAtOnce(consumer);
    }

    /** Waits for it all the same, so that the listener is never called twice at once. */
    private void abandonDelivery() {
        delivery = CompletableFuture.completedFuture(
                delivery.exceptionally(failure -> null).join());
    }

    private void rewind() {
        abandonDelivery();
        atEnd = false;
        partitions.forEach(partition -> consumer.seek(partition, delivered.get(partition.partition())));
    }

    private void poll() {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(atEnd && waiters.isEmpty() ? POLL_AT_END : POLL);
        List<Entry> entries = new ArrayList<>(records.count());
        long bytes = 0;
        for (ConsumerRecord<byte[], byte[]> record : records) {
            entries.add(Entry.of(record, valueOf(record)));
            bytes += record.serializedValueSize();
        }
        delivery.join();
        if (topic == Topic.JOBS && bytes >= OVERLAPPED_BYTES) {
            atEnd = false;
            delivery = CompletableFuture.runAsync(
                    () -> {
                        deliver(entries);
                        waiters.removeIf(this::settle);
                    },
                    deliverer);
            return;
        }
        if (!entries.isEmpty()) {
            deliver(entries);
        }
        notePositions();
    }

    private void deliver(List<Entry> entries) {
        listener.accept(entries);
        entries.forEach(entry -> delivered.set(entry.partition(), entry.offset() + 1));
    }

    private void notePositions() {
        atEnd = true;
        for (TopicPartition partition : partitions) {
            try {
                // The last records may have been compacted or deleted, so only the position is sure to reach the end.
                delivered.set(partition.partition(), consumer.position(partition, Duration.ZERO));
                atEnd &= consumer.currentLag(partition).orElse(1) <= 0;
            } catch (TimeoutException notKnownYet) {
                atEnd = false;
            }
        }
        if (atEnd) {
            listener.atEnd();
        }
        waiters.removeIf(this::settle);
    }

    private byte @Nullable [] valueOf(ConsumerRecord<byte[], byte[]> record) {
        byte[] value = record.value();
        try {
            return topic == Topic.JOBS && value != null ? Payloads.resolve(value, reader) : value;
        } catch (BadInputException gone) {
            // The listener gets the bare reference, and treats it like any record that it cannot decode.
            return value;
        }
    }
}

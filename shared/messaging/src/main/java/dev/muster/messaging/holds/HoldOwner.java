package dev.muster.messaging.holds;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.models.PriceFeed;
import dev.muster.messaging.protocol.BookingOrder;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.UnreadableRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One worker's share of the holds topic. A consumer group gives each partition, and so each pool, to one worker at a
 * time. That is only for speed: the log checks every booking, so an owner that has been deposed can do no harm.
 */
public final class HoldOwner implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(HoldOwner.class);
    private static final Duration POLL = Duration.ofMillis(100);

    /** A request ends a poll at once. The event of a booking that changed elsewhere may wait this long. */
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);

    private static final long COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    /** The least that a broker allows by default. A dead owner's pools wait this long. */
    private static final int SESSION_MS = 6000;

    /** Hears of each job that ends here. */
    public interface Meter {
        void ended(SolverName solver, Status status, double solveMs);
    }

    private final Cluster cluster;
    private final HoldTurns turns;
    private final BookingEvents events;
    private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();
    /** The answers since the last commit, which the next poll need not wait for. If one fails, all are given again. */
    private final List<CompletableFuture<?>> writes = new ArrayList<>();

    private volatile boolean stopping;
    private String trouble = "";

    /** Prepares to solve each hold within {@code budgetMs}, unless {@code isCancelled} passes its job's id. */
    public HoldOwner(Cluster cluster, PriceFeed prices, long budgetMs, Predicate<String> isCancelled, Meter meter) {
        this.cluster = cluster;
        turns = new HoldTurns(cluster, prices, budgetMs, isCancelled, meter);
        events = new BookingEvents(cluster);
    }

    /** Makes {@link #run} return once the records in hand are answered. */
    public void stop() {
        stopping = true;
    }

    @Override
    public void run() {
        cluster.bookings().addListener(events);
        while (!stopping) {
            try {
                serve();
            } catch (RuntimeException | OutOfMemoryError failure) {
                pauseAfter(failure);
            }
        }
        cluster.bookings().removeListener(events);
    }

    private void serve() {
        String topic = cluster.settings().topic(Topic.HOLDS);
        KafkaConsumer<byte[], byte[]> consumer = open(topic);
        try {
            consumer.subscribe(List.of(topic), new Assignment(consumer));
            long committedAt = System.nanoTime();
            while (!stopping) {
                ConsumerRecords<byte[], byte[]> records =
                        consumer.poll(writes.isEmpty() && !events.hasUnpublished() ? IDLE_POLL : POLL);
                while (!records.isEmpty() && !answer(records)) {
                    if (stopping) {
                        return;
                    }
                }
                if (stopping || System.nanoTime() - committedAt > COMMIT_NANOS) {
                    CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new))
                            .join();
                    writes.clear();
                    commit(consumer, events.publish());
                    committedAt = System.nanoTime();
                }
            }
        } finally {
            writes.clear();
            events.keepOnly(Set.of());
            committed.clear();
            consumer.close(CloseOptions.timeout(cluster.isReachable() ? Duration.ofSeconds(2) : Duration.ZERO));
        }
    }

    /** False if the log has not decided them all. Answering again is safe, as a request's booking has a fixed id. */
    private boolean answer(ConsumerRecords<byte[], byte[]> records) {
        try {
            Map<String, List<Request>> byPool = new LinkedHashMap<>();
            Runnable takeTurns = () -> {
                byPool.forEach((pool, requests) -> turns.take(pool, requests, writes));
                byPool.clear();
            };
            for (ConsumerRecord<byte[], byte[]> record : records) {
                Request request = decode(record, takeTurns);
                if (request != null) {
                    byPool.computeIfAbsent(request.ticket().pool(), pool -> new ArrayList<>())
                            .add(request);
                }
            }
            takeTurns.run();
            trouble = "";
            return true;
        } catch (CompletionException | UnavailableException failure) {
            pauseAfter(failure);
            return false;
        }
    }

    /** Null for a record that has been dealt with: one that cannot be read, or an order, after the requests before it. */
    private @Nullable Request decode(ConsumerRecord<byte[], byte[]> record, Runnable takeEarlier) {
        byte[] value = requireNonNullElse(record.value(), new byte[0]);
        try {
            value = cluster.resolve(value);
            return Request.decode(value, record.timestamp());
        } catch (BadInputException noRequest) {
            try {
                BookingOrder order = BookingOrder.decode(value);
                takeEarlier.run();
                obey(order, record);
            } catch (BadInputException noOrder) {
                String reason = "the request cannot be read: " + noRequest.getMessage();
                writes.add(deadLetter(record, reason));
                // The key is a pool's name, and so says nothing of the job.
                UnreadableRequest request = UnreadableRequest.of(null, value, record.timestamp());
                if (request != null) {
                    writes.add(cluster.publisher().send(request.failure(Worker.QUBO, reason)));
                }
            }
            return null;
        }
    }

    private void obey(BookingOrder order, ConsumerRecord<byte[], byte[]> record) {
        Change change = order instanceof BookingOrder.Confirm confirm
                ? new Change.Confirm(confirm.booking())
                : new Change.Release(((BookingOrder.Release) order).booking());
        BadInputException refusal;
        try {
            // Fails at once for a pool that this worker cannot read, whose decision it would never learn.
            cluster.bookings().calendar(order.pool());
            refusal = cluster.bookings()
                    .write(order.pool(), List.of(change))
                    .join()
                    .get(0)
                    .refusal();
        } catch (BadInputException upgradeNeeded) {
            refusal = upgradeNeeded;
        }
        if (refusal != null) {
            writes.add(deadLetter(record, refusal.getMessage()));
        }
    }

    private CompletableFuture<?> deadLetter(ConsumerRecord<byte[], byte[]> record, String reason) {
        LOG.warn(
                "Given up record {} of partition {} of the holds topic: {}",
                record.offset(),
                record.partition(),
                reason);
        return cluster.publisher().sendDeadLetter(record, record.value(), reason, Map.of());
    }

    /** Beside each offset goes the calendar version up to which the events of the partition's pools are out. */
    private void commit(KafkaConsumer<byte[], byte[]> consumer, long publishedVersion) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        for (TopicPartition partition : consumer.assignment()) {
            offsets.put(
                    partition, new OffsetAndMetadata(consumer.position(partition), String.valueOf(publishedVersion)));
        }
        if (!offsets.equals(committed) && !offsets.isEmpty()) {
            committed.clear();
            committed.putAll(offsets);
            consumer.commitAsync(offsets, (stored, failure) -> {
                if (failure != null) {
                    committed.clear();
                }
            });
        }
    }

    private KafkaConsumer<byte[], byte[]> open(String topic) {
        Map<String, Object> config = cluster.settings().clientConfig("holds");
        config.put(ConsumerConfig.GROUP_ID_CONFIG, topic);
        // Only this protocol lets a client choose its session, and the other's default is 45 s.
        config.put(ConsumerConfig.GROUP_PROTOCOL_CONFIG, "classic");
        config.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MS);
        config.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, SESSION_MS / 4);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 2000);
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 256);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    private void pauseAfter(Throwable failure) {
        String cause = Failures.describe(failure);
        if (!cause.equals(trouble) && !stopping) {
            LOG.warn("Cannot take holds, and will keep trying: {}", cause);
        }
        trouble = cause;
        Threads.pause(Duration.ofMillis(500));
    }

    private final class Assignment implements ConsumerRebalanceListener {
        private final KafkaConsumer<byte[], byte[]> consumer;

        Assignment(KafkaConsumer<byte[], byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
            committed.clear();
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            events.keepOnly(consumer.assignment().stream()
                    .map(TopicPartition::partition)
                    .collect(Collectors.toSet()));
            Map<TopicPartition, OffsetAndMetadata> known = consumer.committed(Set.copyOf(assigned));
            for (TopicPartition partition : assigned) {
                OffsetAndMetadata last = known.get(partition);
                long published =
                        last != null && last.metadata().matches("\\d{1,18}") ? Long.parseLong(last.metadata()) : 0;
                events.takeOver(
                        partition.partition(),
                        consumer.partitionsFor(partition.topic()).size(),
                        published);
            }
        }
    }
}

package dev.muster.messaging.worker;

import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.protocol.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One member of a lane's share group. It polls and renews locks on one thread while another does the work. */
final class Slot implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Slot.class);
    private static final Duration POLL = Duration.ofMillis(250);

    /** A record ends a poll at once, so this only bounds how long an idle slot takes to notice that it must leave. */
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);

    private static final int DEFAULT_LOCK_MS = 30_000;
    private static final long RENEWAL_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** How long a handler that has been told to stop may take before its work is handed back without it. */
    static final Duration GRACE = Duration.ofSeconds(10);

    private record Place(int partition, long offset) {
        static Place of(ConsumerRecord<byte[], byte[]> record) {
            return new Place(record.partition(), record.offset());
        }
    }

    private final WorkerContext context;
    private final Lane lane;
    private final String name;

    private final Map<Place, Lease> held = new HashMap<>();
    private ExecutorService executor;
    private @Nullable Turn turn;
    private volatile boolean joined;
    private volatile @Nullable String trouble;

    Slot(WorkerContext context, Lane lane, int number) {
        this.context = context;
        this.lane = lane;
        name = Lane.nameOf(context.worker()) + "-" + lane + "-" + number;
        executor = Executors.newSingleThreadExecutor(Threads.named(name));
    }

    String name() {
        return name;
    }

    /** Whether the slot has been given partitions, and the broker has not refused it since. */
    boolean isReady() {
        return joined && trouble == null;
    }

    String whyNotReady() {
        String cause = trouble;
        return cause == null
                ? "Kafka has given slot " + name + " no partition yet"
                : "slot " + name + " cannot take work: " + cause;
    }

    @Override
    public void run() {
        try {
            while (context.admission().enter(lane)) {
                try {
                    serve();
                } catch (RuntimeException | OutOfMemoryError failure) {
                    String cause = Failures.describe(failure);
                    if (!cause.equals(trouble)) {
                        LOG.error("Slot {} cannot take work, and will keep trying: {}", name, cause);
                    }
                    trouble = cause;
                    Threads.pause(Duration.ofSeconds(1));
                } finally {
                    held.values().forEach(Lease::lose);
                    held.clear();
                    if (turn != null) {
                        turn.lose();
                    }
                    context.admission().leave();
                }
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        } finally {
            executor.shutdown();
        }
    }

    private void serve() throws InterruptedException {
        KafkaShareConsumer<byte[], byte[]> consumer = open();
        try {
            long stayingAt = System.nanoTime();
            while (!held.isEmpty() || context.admission().startFetching(this, lane)) {
                if (!context.admission().mustLeave(lane)) {
                    stayingAt = System.nanoTime();
                } else if (turn != null && System.nanoTime() - stayingAt > GRACE.toNanos()) {
                    turn.giveUp();
                }
                poll(consumer);
            }
        } finally {
            try {
                close(consumer);
            } finally {
                context.admission().stopFetching(this);
            }
        }
    }

    /** Closing sends the last acknowledgements, and waits for the open fetch, even if it is given no time. */
    private void close(KafkaShareConsumer<byte[], byte[]> consumer) {
        if (!context.cluster().isReachable()) {
            consumer.close(Duration.ZERO);
        } else if (context.cluster().ownsBroker() && context.admission().hasStoppedIdle()) {
            // That fetch can take nothing any more, and ends with the broker and the process.
            consumer.unsubscribe();
        } else {
            consumer.close(context.admission().fetchWait().plusSeconds(1));
        }
    }

    private KafkaShareConsumer<byte[], byte[]> open() {
        KafkaSettings kafka = context.cluster().settings();
        String topic = kafka.topic(context.worker(), lane);
        Map<String, Object> config = kafka.clientConfig(name);
        // A share consumer refuses it.
        config.remove(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG);
        config.put(ConsumerConfig.GROUP_ID_CONFIG, topic);
        config.put(ConsumerConfig.SHARE_ACKNOWLEDGEMENT_MODE_CONFIG, "explicit");
        config.put(ConsumerConfig.SHARE_ACQUIRE_MODE_CONFIG, lane == Lane.FAST ? "batch_optimized" : "record_limit");
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, context.settings().recordsPerPoll(lane));
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int)
                context.admission().fetchWait().toMillis());
        config.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
        KafkaShareConsumer<byte[], byte[]> consumer =
                new KafkaShareConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.subscribe(List.of(topic));
        return consumer;
    }

    /** A record whose lock is renewed comes back in a later poll, and every record of a poll must be answered. */
    private void poll(KafkaShareConsumer<byte[], byte[]> consumer) throws InterruptedException {
        ConsumerRecords<byte[], byte[]> records;
        try {
            records = consumer.poll(isReady() && held.isEmpty() ? IDLE_POLL : POLL);
        } catch (RetriableException passing) {
            records = ConsumerRecords.empty();
        }
        // The first fetch from a broker of one's own is slow to return, and its owner can see who has joined.
        if (!isReady() && (context.cluster().ownsBroker() || hasFetched(consumer))) {
            joined = true;
            trouble = null;
        }
        held.values().removeIf(Lease::isLost);
        if (records.isEmpty()) {
            return;
        }
        long lockNanos = TimeUnit.MILLISECONDS.toNanos(
                consumer.acquisitionLockTimeoutMs().orElse(DEFAULT_LOCK_MS));
        context.admission().stopFetching(this);
        take(records, lockNanos);
        try {
            CompletableFuture.allOf(
                            held.values().stream().map(lease -> lease.verdict).toArray(CompletableFuture<?>[]::new))
                    .get(Math.min(RENEWAL_NANOS, lockNanos / 4), TimeUnit.NANOSECONDS);
        } catch (TimeoutException | ExecutionException stillWorking) {
            // Whatever has no verdict is renewed below.
            if (turn != null) {
                turn.renew();
                if (turn.abandonIfStuck()) {
                    executor.shutdown();
                    executor = Executors.newSingleThreadExecutor(Threads.named(name));
                }
            }
        }
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Lease lease = held.get(Place.of(record));
            AcknowledgeType verdict =
                    lease == null ? AcknowledgeType.RELEASE : lease.verdict.getNow(AcknowledgeType.RENEW);
            consumer.acknowledge(record, verdict);
            if (verdict != AcknowledgeType.RENEW) {
                held.remove(Place.of(record));
            }
        }
        if (!held.isEmpty()) {
            renew(consumer, lockNanos);
        }
    }

    /**
     * A renewal that is left to the next poll goes out as a fetch, and the consumer then fetches on in the background.
     * Those records would lie in its buffer with nobody to renew them, and use up their deliveries there.
     */
    private void renew(KafkaShareConsumer<byte[], byte[]> consumer, long lockNanos) {
        consumer.commitSync(Duration.ofNanos(lockNanos)).forEach((partition, refusal) -> {
            if (refusal.isPresent()) {
                LOG.debug("Slot {} has lost its locks: {}", name, Failures.describe(refusal.get()));
                held.values().stream()
                        .filter(lease -> lease.record.partition() == partition.partition())
                        .forEach(Lease::lose);
            }
        });
    }

    private void take(ConsumerRecords<byte[], byte[]> records, long lockNanos) {
        Map<Place, Lease> absent = new HashMap<>(held);
        List<Lease> fresh = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Lease lease = absent.remove(Place.of(record));
            if (lease == null) {
                lease = new Lease(record, lockNanos);
                held.put(Place.of(record), lease);
                fresh.add(lease);
            } else {
                lease.renewed(lockNanos);
            }
        }
        if (!fresh.isEmpty()) {
            // The consumer fetches only once no renewal is pending, so those that have not come back were refused.
            absent.values().forEach(Lease::lose);
            held.keySet().removeAll(absent.keySet());
            turn = new Turn(context, lane, fresh);
            executor.execute(turn);
        }
    }

    /** A share consumer does not say what it has been assigned, but it fetches only once it has a partition. */
    private static boolean hasFetched(KafkaShareConsumer<byte[], byte[]> consumer) {
        return consumer.metrics().entrySet().stream()
                .anyMatch(metric -> metric.getKey().name().equals("fetch-total")
                        && metric.getValue().metricValue() instanceof Number fetches
                        && fetches.doubleValue() > 0);
    }
}

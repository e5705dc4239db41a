package dev.muster.messaging;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.KafkaHealth;
import dev.muster.messaging.kafka.Connection;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Queues;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the services of one process share: a {@link Connection} to Kafka, the pools and their bookings. Thread-safe. */
public final class Cluster implements AutoCloseable {
    private final Connection kafka;
    private final Pools pools;
    private final Bookings bookings;
    private volatile boolean ownsBroker;

    private Cluster(Connection kafka, MeterRegistry registry) {
        this.kafka = kafka;
        pools = new Pools(kafka);
        bookings = new Bookings(kafka);
        Gauge.builder(
                        "muster.pools.needing.upgrade",
                        () -> Stream.concat(pools.needingUpgrade().stream(), bookings.needingUpgrade().stream())
                                .distinct()
                                .count())
                .description("Pools that this process does not serve, as it does not understand one of their records")
                .register(registry);
    }

    /** Waits for Kafka as {@link Connection#open} does, and starts to replay the pools and bookings. */
    public static Cluster connect(KafkaSettings settings, MeterRegistry registry) {
        return connect(settings, registry, new KafkaHealth(registry));
    }

    /** The same for a caller that wants to know meanwhile what it waits for. */
    public static Cluster connect(KafkaSettings settings, MeterRegistry registry, KafkaHealth health) {
        return new Cluster(Connection.open(settings, registry, health), registry);
    }

    /** Says, before any worker starts, that the broker is in this process and stops with it. */
    public void ownBroker() {
        ownsBroker = true;
    }

    public boolean ownsBroker() {
        return ownsBroker;
    }

    public Pools pools() {
        return pools;
    }

    public Bookings bookings() {
        return bookings;
    }

    /** Completes once the pools and bookings that were in Kafka at the start are in memory. */
    public CompletableFuture<Void> caughtUp() {
        return CompletableFuture.allOf(pools.caughtUp(), bookings.caughtUp());
    }

    public KafkaSettings settings() {
        return kafka.settings();
    }

    public boolean isReachable() {
        return kafka.isReachable();
    }

    public KafkaHealth health() {
        return kafka.health();
    }

    public List<Finding> check(Clock clock) throws InterruptedException {
        return kafka.check(clock);
    }

    public int deliveryLimit(Worker worker, Lane lane) {
        return kafka.deliveryLimit(worker, lane);
    }

    public CompletableFuture<Map<Integer, Long>> ends(Topic topic) {
        return kafka.ends(topic);
    }

    public String topicId(Topic topic) {
        return kafka.topicId(topic);
    }

    public String topicId(Worker worker, Lane lane) {
        return kafka.topicId(worker, lane);
    }

    public Publisher publisher() {
        return kafka.publisher();
    }

    public Queues queues() {
        return kafka.queues();
    }

    public Follower follow(Topic topic, Map<Integer, Long> nextOffsets, Follower.Listener listener) {
        return kafka.follow(topic, nextOffsets, listener);
    }

    public byte[] resolve(byte[] value) {
        return kafka.resolve(value);
    }

    public Optional<Request> findRequest(
            Worker worker, Lane lane, long from, long to, Predicate<String> keys, Predicate<Request> wanted) {
        return kafka.findRequest(worker, lane, from, to, keys, wanted);
    }

    @Override
    public void close() {
        pools.close();
        kafka.close();
    }
}

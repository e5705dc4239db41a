package dev.muster.messaging;

import dev.muster.messaging.kafka.Connection;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Queues;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.Pools;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;

/** What the services of one process share: a {@link Connection} to Kafka, and the pools. Thread-safe. */
public final class Cluster implements AutoCloseable {
    private final Connection kafka;
    private final Pools pools;

    private Cluster(Connection kafka, MeterRegistry registry) {
        this.kafka = kafka;
        pools = new Pools(kafka, registry);
    }

    /** Waits for Kafka as {@link Connection#open} does, and starts to replay the pools. */
    public static Cluster connect(KafkaSettings settings, MeterRegistry registry) {
        return new Cluster(Connection.open(settings, registry), registry);
    }

    public Pools pools() {
        return pools;
    }

    public KafkaSettings settings() {
        return kafka.settings();
    }

    public boolean isReachable() {
        return kafka.isReachable();
    }

    public String topicId(Topic topic) {
        return kafka.topicId(topic);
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

    @Override
    public void close() {
        pools.close();
        kafka.close();
    }
}

package dev.muster.messaging.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads a few records at a known offset, one caller at a time. */
public final class RecordReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final KafkaSettings settings;
    private final String name;
    private @Nullable KafkaConsumer<byte[], byte[]> opened;
    private boolean closed;

    public RecordReader(KafkaSettings settings, String name) {
        this.name = name;
        this.settings = settings;
    }

    /** A consumer outside any group, which starts at the beginning where its offset is gone. */
    static KafkaConsumer<byte[], byte[]> openConsumer(KafkaSettings settings, String name, int fetchWaitMs) {
        Map<String, Object> config = settings.clientConfig(name);
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // A fetch that outlasts the user's timeout would count as a lost connection.
        Object timeoutMs = config.getOrDefault(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG, 2 * fetchWaitMs);
        config.put(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                Math.min(fetchWaitMs, Integer.parseInt(timeoutMs.toString().strip()) / 2));
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
        config.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    TopicPartition payloads() {
        return new TopicPartition(settings.topic(Topic.PAYLOADS), 0);
    }

    /** Passes on records from the offset until {@code wantsMore} says no or the partition ends. */
    public synchronized void read(
            TopicPartition partition, long offset, Predicate<ConsumerRecord<byte[], byte[]>> wantsMore) {
        try {
            KafkaConsumer<byte[], byte[]> consumer = consumer();
            consumer.assign(List.of(partition));
            consumer.seek(partition, offset);
            long end = consumer.endOffsets(List.of(partition), PATIENCE).getOrDefault(partition, 0L);
            long heardAt = System.nanoTime();
            while (consumer.position(partition, PATIENCE) < end) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    heardAt = System.nanoTime();
                    if (!wantsMore.test(record)) {
                        return;
                    }
                }
                if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                    throw new UnavailableException("Kafka sent nothing from " + partition.topic(), null);
                }
            }
        } catch (KafkaException failure) {
            throw Failures.ofRead(partition.topic(), failure);
        }
    }

    /** The records at these offsets, in the order asked for. One that is gone is left out. */
    public synchronized List<ConsumerRecord<byte[], byte[]>> readAt(TopicPartition partition, List<Long> offsets) {
        NavigableSet<Long> missing = new TreeSet<>(offsets);
        Map<Long, ConsumerRecord<byte[], byte[]>> found = new HashMap<>();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            KafkaConsumer<byte[], byte[]> consumer = consumer();
            consumer.assign(List.of(partition));
            consumer.seek(partition, missing.first());
            while (!missing.isEmpty() && System.nanoTime() - deadline < 0) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(100));
                for (ConsumerRecord<byte[], byte[]> record : records) {
                    if (missing.contains(record.offset())) {
                        found.put(record.offset(), record);
                    }
                }
                long position = consumer.position(partition, PATIENCE);
                missing.headSet(position).clear();
                // A seek drops what has been fetched, so it pays only for a long way.
                if (!missing.isEmpty() && missing.first() - position > 2L * records.count()) {
                    consumer.seek(partition, missing.first());
                }
            }
        } catch (KafkaException failure) {
            throw Failures.ofRead(partition.topic(), failure);
        }
        return offsets.stream().map(found::get).filter(Objects::nonNull).toList();
    }

    /** As {@link #read}, from the first record that was sent at this time or later. */
    synchronized void readFrom(
            TopicPartition partition, long time, Predicate<ConsumerRecord<byte[], byte[]>> wantsMore) {
        OffsetAndTimestamp first;
        try {
            first = consumer()
                    .offsetsForTimes(Map.of(partition, Math.max(0, time)), PATIENCE)
                    .get(partition);
        } catch (KafkaException failure) {
            throw Failures.ofRead(partition.topic(), failure);
        }
        if (first != null) {
            read(partition, first.offset(), wantsMore);
        }
    }

    synchronized int partitions(String topic) {
        try {
            return consumer().partitionsFor(topic, PATIENCE).size();
        } catch (KafkaException failure) {
            throw Failures.ofRead(topic, failure);
        }
    }

    private KafkaConsumer<byte[], byte[]> consumer() {
        if (closed) {
            throw new UnavailableException("the connection to Kafka is closed", null);
        }
        if (opened == null) {
            opened = openConsumer(settings, name, 10);
        }
        return opened;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (opened != null) {
            Follower.closeAtOnce(opened);
        }
    }
}

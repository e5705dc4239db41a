package dev.muster.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A record that a {@link Follower} has read.
 *
 * @param timestamp when its writer sent it, in milliseconds since 1970
 * @param value null for a tombstone
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Entry(
        int partition,
        long offset,
        long timestamp,
        @Nullable String key,
        byte @Nullable [] value,
        Map<String, byte[]> headers) {
    public Entry(int partition, long offset, long timestamp, @Nullable String key, byte @Nullable [] value) {
        this(partition, offset, timestamp, key, value, Map.of());
    }

    /** The headers as text. */
    public Map<String, String> textHeaders() {
        Map<String, String> texts = new HashMap<>();
        headers.forEach((name, bytes) -> texts.put(name, new String(bytes, UTF_8)));
        return texts;
    }

    static Entry of(ConsumerRecord<byte[], byte[]> record, byte @Nullable [] value) {
        String key = record.key() == null ? null : new String(record.key(), UTF_8);
        Map<String, byte[]> headers = new HashMap<>();
        for (Header header : record.headers()) {
            if (header.value() != null) {
                headers.put(header.key(), header.value());
            }
        }
        return new Entry(record.partition(), record.offset(), record.timestamp(), key, value, headers);
    }
}

package dev.muster.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muster.core.BadInputException;
import dev.muster.messaging.protocol.BoundMessages;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * Carries a request or event that is too large for one record: its parts go to the payloads topic, and then a small
 * reference takes its place. So it still has one offset and one lock, and becomes visible whole.
 */
final class Payloads {
    static final int LARGEST_INLINE = 900_000;

    private static final byte[] REFERENCE = "{\"format\":1,\"type\":\"reference\",".getBytes(UTF_8);

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Reference(String upload, long offset, int bytes) {}

    private Payloads() {}

    /** Stores the parts and gives the reference. */
    static CompletableFuture<byte[]> store(Publisher publisher, byte[] message) {
        String upload = UUID.randomUUID().toString();
        CompletableFuture<Long> first = CompletableFuture.completedFuture(Long.MAX_VALUE);
        for (int from = 0; from < message.length; from += Publisher.PART_BYTES) {
            byte[] part = Arrays.copyOfRange(message, from, Math.min(message.length, from + Publisher.PART_BYTES));
            // One part at a time keeps them in order, and a huge message within the publisher's backlog.
            first = first.thenCompose(lowest ->
                    publisher.sendBulk(Topic.PAYLOADS, upload, part).thenApply(at -> Math.min(lowest, at.offset())));
        }
        return first.thenApply(
                offset -> BoundMessages.encode("reference", new Reference(upload, offset, message.length)));
    }

    static byte[] resolve(byte[] value, RecordReader reader) {
        int prefix = Math.min(value.length, REFERENCE.length);
        if (!Arrays.equals(value, 0, prefix, REFERENCE, 0, REFERENCE.length)) {
            return value;
        }
        Reference reference = BoundMessages.decode(value, Map.of("reference", Reference.class));
        byte[] upload = reference.upload().getBytes(UTF_8);
        int size = reference.bytes();
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        reader.read(reader.payloads(), Math.max(0, reference.offset()), record -> {
            if (Arrays.equals(record.key(), upload) && record.value() != null) {
                message.writeBytes(record.value());
            }
            return message.size() < size;
        });
        if (message.size() != size) {
            throw new BadInputException("missing-payload", "the parts that the message refers to are gone");
        }
        return message.toByteArray();
    }
}

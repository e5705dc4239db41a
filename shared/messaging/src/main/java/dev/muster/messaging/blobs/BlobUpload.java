package dev.muster.messaging.blobs;

import dev.muster.messaging.kafka.Position;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Topic;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32C;

/** Cuts a body into parts as it is written, and then commits it. A small body travels inside its commit record. */
public final class BlobUpload extends OutputStream {
    private final Publisher publisher;
    private final Topic topic;
    private final String key;
    private final int window;
    private final String upload = UUID.randomUUID().toString();
    private final CRC32C checksum = new CRC32C();
    private final ByteArrayOutputStream part = new ByteArrayOutputStream();
    private final List<CompletableFuture<Position>> sent = new ArrayList<>();

    /** Writing blocks while {@code window} parts are on their way. */
    public BlobUpload(Publisher publisher, Topic topic, String key, int window) {
        if (key.indexOf(Blobs.PART_MARK) >= 0) {
            throw new IllegalArgumentException("a blob's key cannot hold " + Blobs.PART_MARK);
        }
        this.publisher = publisher;
        this.topic = topic;
        this.key = key;
        this.window = window;
    }

    @Override
    public void write(int single) {
        write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        checksum.update(bytes, from, length);
        for (int done = 0; done < length; ) {
            if (part.size() == Publisher.PART_BYTES) {
                sendPart();
                if (sent.size() > window) {
                    sent.get(sent.size() - 1 - window).join();
                }
            }
            int taken = Math.min(length - done, Publisher.PART_BYTES - part.size());
            part.write(bytes, from + done, taken);
            done += taken;
        }
    }

    /** Writes the commit record once Kafka has every part. */
    public CompletableFuture<Position> commit(byte[] header) {
        checksum.update(header);
        ByteArrayOutputStream commit = new ByteArrayOutputStream();
        commit.writeBytes(new BlobCommit(upload, sent.size(), header.length, checksum.getValue()).encode());
        commit.write('\n');
        commit.writeBytes(header);
        commit.writeBytes(part.toByteArray());
        return CompletableFuture.allOf(sent.toArray(CompletableFuture<?>[]::new))
                .thenCompose(stored -> publisher.send(topic, key, commit.toByteArray()));
    }

    private void sendPart() {
        sent.add(publisher.sendBulk(topic, Blobs.partKey(key, upload, sent.size()), part.toByteArray()));
        part.reset();
    }
}

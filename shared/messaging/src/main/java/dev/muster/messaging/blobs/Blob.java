package dev.muster.messaging.blobs;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;

/** A value of any size from a compacted topic, complete and checked. */
public final class Blob {
    private final String key;
    private final long offset;
    private final long timestamp;
    private final byte[] header;
    private final List<byte[]> parts;

    Blob(String key, long offset, long timestamp, byte[] header, List<byte[]> parts) {
        this.key = key;
        this.offset = offset;
        this.timestamp = timestamp;
        this.header = header;
        this.parts = parts;
    }

    public String key() {
        return key;
    }

    /** The offset of its commit record. */
    public long offset() {
        return offset;
    }

    public long timestamp() {
        return timestamp;
    }

    public byte[] header() {
        return header.clone();
    }

    public long size() {
        return parts.stream().mapToLong(part -> part.length).sum();
    }

    /** The body in a new array. */
    public byte[] body() {
        ByteBuffer body = ByteBuffer.allocate(Math.toIntExact(size()));
        parts.forEach(body::put);
        return body.array();
    }

    /** The body with no copy. */
    public InputStream stream() {
        return new SequenceInputStream(Collections.enumeration(
                parts.stream().map(ByteArrayInputStream::new).toList()));
    }
}

package dev.muster.messaging.blobs;

import dev.muster.messaging.protocol.BoundMessages;
import java.util.Map;

/**
 * The first line of a blob's commit record.
 *
 * @param crc32c of the body followed by the header
 */
record BlobCommit(String upload, int parts, int headerBytes, long crc32c) {
    static BlobCommit decode(byte[] line) {
        return BoundMessages.decode(line, Map.of("blob", BlobCommit.class));
    }

    byte[] encode() {
        return BoundMessages.encode("blob", this);
    }
}

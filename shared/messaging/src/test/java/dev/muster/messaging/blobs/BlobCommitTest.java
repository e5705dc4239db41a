package dev.muster.messaging.blobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BlobCommitTest {
    @Test
    void isWrittenAsInFormatOne() {
        assertThat(new String(new BlobCommit("u", 2, 53, 4_000_000_000L).encode(), UTF_8).replace('"', '\''))
                .isEqualTo("{'format':1,'type':'blob','upload':'u','parts':2,'headerBytes':53,'crc32c':4000000000}");
    }
}

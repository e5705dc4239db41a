package dev.muster.messaging.pools;

import dev.muster.messaging.kafka.Entry;
import java.util.List;

/** Lets the fuzzer reach the readers of the pools topic. */
public final class PoolRecords {
    private PoolRecords() {}

    public static void readHeader(byte[] header) {
        PoolChange.decode(header);
    }

    public static void readRecord(byte[] value) {
        new PoolReplica(Runnable::run).accept(List.of(new Entry(0, 0, 0, "pool/1", value)));
    }
}

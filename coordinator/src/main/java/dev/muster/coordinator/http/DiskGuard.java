package dev.muster.coordinator.http;

import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.formats.Disk;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Refuses new work while the data folder's disk is nearly full, so that accepted work can end. Thread-safe. */
final class DiskGuard {
    private static final Logger LOG = LoggerFactory.getLogger(DiskGuard.class);
    private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Disk disk;
    private volatile boolean full;
    private volatile long measuredAt = System.nanoTime() - FRESH_NANOS;

    DiskGuard(Disk disk, MeterRegistry registry) {
        this.disk = disk;
        Gauge.builder("muster.disk.free", disk::freeBytes)
                .baseUnit("bytes")
                .description("Room on the disk of the coordinator's data folder")
                .register(registry);
    }

    void requireRoom() {
        if (isFull()) {
            throw refusal(disk.complaint());
        }
    }

    /** For a write that has failed, such as that of an upload which is larger than the room. */
    Refusal ranOut() {
        String detail = "the disk that holds " + disk.folder() + " had no room for this request. Make room there";
        LOG.error("A request failed: {}", detail);
        return refusal(detail);
    }

    private static Refusal refusal(String detail) {
        return new Refusal(507, "disk-full", detail);
    }

    private boolean isFull() {
        long now = System.nanoTime();
        if (now - measuredAt >= FRESH_NANOS) {
            measuredAt = now;
            boolean was = full;
            full = disk.isFull();
            if (full && !was) {
                LOG.error("New work is refused: {}", disk.complaint());
            } else if (was && !full) {
                LOG.info("The disk has room again");
            }
        }
        return full;
    }
}

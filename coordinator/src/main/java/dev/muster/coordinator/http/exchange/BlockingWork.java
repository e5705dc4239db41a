package dev.muster.coordinator.http.exchange;

import dev.muster.messaging.kafka.Threads;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The threads and the scratch folder for all that the event loop must not do. */
public final class BlockingWork {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Each may be building a pool, so their number also bounds the heap that uploads take. */
    private static final int HEAVY_THREADS = 4;

    private final ExecutorService quick = Executors.newFixedThreadPool(Math.max(4, CORES), Threads.named("quick"));
    private final ExecutorService heavy = Executors.newFixedThreadPool(HEAVY_THREADS, Threads.named("heavy"));
    private final Path uploads;

    /** Clears away the uploads that a killed process left. */
    public BlockingWork(Path uploads) throws IOException {
        this.uploads = Files.createDirectories(uploads);
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(uploads, "*" + Upload.SUFFIX)) {
            for (Path leftover : leftovers) {
                Files.delete(leftover);
            }
        }
    }

    /** For work of milliseconds, which must never queue behind an upload. */
    public Executor quick() {
        return quick;
    }

    /** For work that grows with a pool or a batch. */
    Executor heavy() {
        return heavy;
    }

    Path uploads() {
        return uploads;
    }

    public void close() {
        quick.shutdownNow();
        heavy.shutdownNow();
    }
}

package dev.muster.coordinator;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.muster.coordinator.bookings.BookingService;
import dev.muster.coordinator.bookings.BookingUpkeep;
import dev.muster.coordinator.http.HttpApi;
import dev.muster.coordinator.http.exchange.Backend;
import dev.muster.coordinator.jobs.Intake;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.JobMetrics;
import dev.muster.coordinator.jobs.Previews;
import dev.muster.coordinator.jobs.QueueWatch;
import dev.muster.formats.Disk;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.PriceLists;
import dev.muster.messaging.pools.Pools;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A running coordinator. Any number may serve one cluster, and a client may use a different one for each request. */
public final class Coordinator implements AutoCloseable {
    private final CoordinatorSettings settings;
    private final PrometheusMeterRegistry registry;
    private final FileChannel folderLock;
    private final HttpApi api;
    private final JobMetrics metrics;
    private final CompletableFuture<Void> ready = new CompletableFuture<>();
    private @Nullable Backend backend;
    private @Nullable BookingUpkeep upkeep;
    private @Nullable Eraser eraser;
    private boolean closed;

    private Coordinator(
            CoordinatorSettings settings, PrometheusMeterRegistry registry, FileChannel folderLock, HttpApi api) {
        this.settings = settings;
        this.registry = registry;
        this.folderLock = folderLock;
        this.api = api;
        metrics = new JobMetrics(registry);
    }

    /**
     * Binds the port. Until {@link #serve} has replayed the topics, {@code /readyz} and the API answer 503.
     *
     * @param whyNotReady a further reason for {@code /readyz} to fail, or null; it must not block
     * @throws dev.muster.core.BadInputException if the settings are unsafe or name a file that cannot be read
     * @throws IllegalStateException if the port or the data folder is in use, or the disk is full
     */
    public static Coordinator listen(
            CoordinatorSettings settings, PrometheusMeterRegistry registry, Supplier<@Nullable String> whyNotReady) {
        new Disk(settings.data()).requireRoom();
        try {
            FileChannel lock = lock(settings.data());
            try {
                HttpApi api = new HttpApi(settings.http(), settings.data().resolve("uploads"), registry, whyNotReady);
                return new Coordinator(settings, registry, lock, api);
            } catch (IOException | RuntimeException failure) {
                lock.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot use the data folder " + settings.data() + ": " + failure, failure);
        }
    }

    /** Starts to follow the cluster's topics, and returns at once. Call it once. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to ready.
    public synchronized void serve(Cluster cluster) {
        if (closed) {
            return;
        }
        JobLog log = new JobLog(cluster, settings.data().resolve("index"), api.readers(), metrics);
        ModelTopic models = ModelTopic.follow(cluster);
        PriceMetrics.register(registry, models.index());
        PriceLists prices = new PriceLists(models.index(), cluster.pools());
        Backend started = new Backend(
                cluster,
                log,
                new Intake(cluster, log, settings.queue()),
                new Previews(cluster, log, prices),
                new QueueWatch(cluster, log.index(), registry),
                models,
                prices,
                new BookingService(cluster, log, registry));
        BookingUpkeep chores = new BookingUpkeep(cluster, log, registry);
        upkeep = chores;
        Eraser erasing = new Eraser(cluster, started.models(), log.index()::purge);
        eraser = erasing;
        backend = started;
        watchPools(cluster.pools());
        CompletableFuture.allOf(log.caughtUp(), cluster.caughtUp()).whenComplete((replayed, failure) -> {
            if (failure == null) {
                chores.start();
                erasing.start();
                api.serve(started);
                ready.complete(null);
            } else {
                ready.completeExceptionally(failure);
            }
        });
    }

    /** Completes once the topics are replayed and jobs can be accepted. */
    public CompletableFuture<Void> ready() {
        return ready.copy();
    }

    /** Brings the workers and lanes of {@code /v1/status} up to date, as is done every few seconds anyway. Blocks. */
    public synchronized void readLanes() {
        if (backend != null) {
            backend.queues().refresh();
        }
    }

    public int port() {
        return api.port();
    }

    /** An address at which this machine reaches the API, with no slash at its end. */
    public String url() {
        return api.url();
    }

    /** Stops serving and saves the index. The cluster stays open. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        api.close();
        if (upkeep != null) {
            upkeep.close();
        }
        if (eraser != null) {
            eraser.close();
        }
        if (backend != null) {
            backend.previews().close();
            backend.queues().close();
            backend.models().close();
            backend.log().close();
        }
        try {
            folderLock.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static FileChannel lock(Path folder) throws IOException {
        FileChannel channel =
                FileChannel.open(Files.createDirectories(folder).resolve("coordinator.lock"), CREATE, WRITE);
        try {
            if (channel.tryLock() != null) {
                return channel;
            }
        } catch (OverlappingFileLockException heldByThisProcess) {
            // As good as held by another.
        }
        channel.close();
        throw new IllegalStateException("another coordinator is using " + folder + "; give each its own --data");
    }

    /** Totals alone, since a series for each pool would have no bound. */
    private void watchPools(Pools pools) {
        Gauge.builder("muster.pools", () -> pools.list().size())
                .description("Stored pools")
                .register(registry);
        Gauge.builder("muster.pool.experts", () -> sizes(pools).sum())
                .description("Experts in all pools")
                .register(registry);
        Gauge.builder("muster.pool.largest.experts", () -> sizes(pools).max().orElse(0))
                .description("Experts in the largest pool")
                .register(registry);
        Gauge.builder(
                        "muster.pool.edges",
                        () -> pools.list().stream()
                                .mapToLong(stored -> stored.pool().edgeCount())
                                .sum())
                .description("Edges in all pools")
                .register(registry);
    }

    private static LongStream sizes(Pools pools) {
        return pools.list().stream().mapToLong(stored -> stored.pool().size());
    }
}

package dev.muster.messaging.models;

import dev.muster.core.Options;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.pools.StoredPool;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A worker's prices. It follows the registry only from the first request with foresight on. Thread-safe. */
public final class PriceFeed implements AutoCloseable {
    /** A registry that cannot be read holds work up for this long, which then goes on with the models that are known. */
    private static final long LONGEST_READ_MS = 10_000;

    private record Following(ModelTopic topic, PriceLists lists) {}

    private final Cluster cluster;
    private @Nullable Following following;
    private boolean closed;
    /** The latest reading of the registry to its end, and when it began. */
    private CompletableFuture<?> read = CompletableFuture.completedFuture(true);

    private long readFrom = Long.MIN_VALUE;

    public PriceFeed(Cluster cluster) {
        this.cluster = cluster;
    }

    /**
     * Completes once the models that were stored before a request was accepted are known here, or cannot be. It never
     * fails. Requests that were waiting share one trip to Kafka.
     */
    public synchronized CompletableFuture<?> ready(Options options, long acceptedAt) {
        Following models = options.foresight() ? following() : null;
        if (models == null) {
            return CompletableFuture.completedFuture(true);
        }
        if (readFrom <= acceptedAt) {
            readFrom = System.currentTimeMillis();
            // A future of our own, as one that derives from Kafka's refuses to be completed by a timeout.
            CompletableFuture<Boolean> ended = new CompletableFuture<>();
            var unused = models.topic().sync().whenComplete((done, failure) -> ended.complete(failure == null));
            read = ended.completeOnTimeout(false, LONGEST_READ_MS, TimeUnit.MILLISECONDS);
        }
        return read;
    }

    /** Null if the options ask for no foresight, or the pool has no model for them. */
    public @Nullable Prices of(StoredPool pool, Options options) {
        Following models = options.foresight() ? following() : null;
        return models == null ? null : models.lists().of(pool, options);
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (following != null) {
            following.topic().close();
        }
    }

    private synchronized @Nullable Following following() {
        if (following == null && !closed) {
            ModelTopic topic = ModelTopic.followPrices(cluster);
            following = new Following(topic, new PriceLists(topic.index(), cluster.pools()));
        }
        return following;
    }
}

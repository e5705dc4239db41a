package dev.muster.coordinator;

import dev.muster.core.Pool;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.StoredModel;
import dev.muster.messaging.pools.StoredPool;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees that what has been deleted leaves the disks. It works from the logs alone, so any coordinator finishes what
 * another began.
 */
final class Eraser implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Eraser.class);
    private static final int ROUNDS_A_SEGMENT = 20;

    private final Cluster cluster;
    private final ModelTopic models;
    private final Runnable purgeIndex;
    private final long segmentMs;
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(Threads.named("eraser"));

    Eraser(Cluster cluster, ModelTopic models, Runnable purgeIndex) {
        this.cluster = cluster;
        this.models = models;
        this.purgeIndex = purgeIndex;
        segmentMs = Math.min(Topic.COMPACTION_LAG_MS, cluster.settings().retentionMs());
    }

    /** Call it once the pools and bookings are replayed. */
    @SuppressWarnings("FutureReturnValueIgnored") // A round reports its own failures.
    synchronized void start() {
        if (!thread.isShutdown()) {
            long pauseMs = Math.max(100, segmentMs / ROUNDS_A_SEGMENT);
            thread.scheduleWithFixedDelay(this::round, pauseMs, pauseMs, TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public synchronized void close() {
        thread.shutdownNow();
    }

    private void round() {
        // A snapshot writes a whole pool or calendar, so changes wait for a while and share one.
        long ageMs = 2 * segmentMs;
        List<Runnable> chores = List.of(
                () -> cluster.pools().erase(ageMs, segmentMs),
                () -> cluster.bookings().erase(ageMs, segmentMs),
                () -> models.erase(model -> isOfTheDeleted(model, ageMs), segmentMs),
                purgeIndex);
        for (Runnable chore : chores) {
            try {
                if (cluster.isReachable() && models.caughtUp().isDone()) {
                    chore.run();
                }
            } catch (RuntimeException | OutOfMemoryError failure) {
                if (!thread.isShutdown()) {
                    LOG.warn("Could not erase deleted data, and will try again: {}", failure.toString());
                }
            }
        }
    }

    private boolean isOfTheDeleted(StoredModel model, long ageMs) {
        ModelInfo info = model.info();
        if (info.poolVersion() < cluster.pools().deletedAt(info.pool())) {
            return true;
        }
        StoredPool stored = cluster.pools().get(info.pool());
        if (stored == null
                || stored.version() <= info.poolVersion()
                || info.createdAt().toEpochMilli() > System.currentTimeMillis() - ageMs) {
            return false;
        }
        Pool pool = stored.pool();
        return model.namedExperts().anyMatch(id -> pool.indexOf(id) < 0);
    }
}

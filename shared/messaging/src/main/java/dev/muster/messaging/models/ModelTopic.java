package dev.muster.messaging.models;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.Topic;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registry as a compacted topic, with one blob for each model under its id, and an index that follows it.
 *
 * <p>Every follower evicts in log order. One that sees a model of its own arrive also writes a tombstone for each that
 * it has evicted and that has none yet, so the topic stays bounded whichever workers have died.
 */
public final class ModelTopic implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModelTopic.class);
    private static final long SWEEP_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Publisher publisher;
    private final ModelIndex index;
    private final Blobs.Reader reader;
    private final Follower follower;
    /** The ids of models that this process has sent and not yet read back. */
    private final Set<String> sent = ConcurrentHashMap.newKeySet();

    /** Ids of evicted models that the topic still holds. */
    private final Set<String> evicted = ConcurrentHashMap.newKeySet();

    private final Predicate<StoredModel> wanted;

    private ModelTopic(Cluster cluster, int mostModels, Predicate<StoredModel> wanted) {
        this.wanted = wanted;
        publisher = cluster.publisher();
        index = new ModelIndex(mostModels);
        reader = new Blobs.Reader(new Listener());
        follower = cluster.follow(Topic.MODELS, Map.of(), reader);
    }

    /** Starts to follow the topic in the background, keeping whatever the workers keep. For those who only read. */
    public static ModelTopic follow(Cluster cluster) {
        return follow(cluster, ModelIndex.MOST_MODELS);
    }

    /** Starts to follow the topic in the background. The smallest bound among those who store holds for all. */
    public static ModelTopic follow(Cluster cluster, int mostModels) {
        return new ModelTopic(cluster, mostModels, model -> true);
    }

    /** Keeps only the prices models, and must store none. */
    static ModelTopic followPrices(Cluster cluster) {
        return new ModelTopic(cluster, ModelIndex.MOST_MODELS, model -> model.pricing() != null);
    }

    public ModelIndex index() {
        return index;
    }

    /** Completes once the index holds all that the topic held at the start. */
    public CompletableFuture<Void> caughtUp() {
        return follower.caughtUp();
    }

    /** Completes once the index holds all that the topic holds now; fails if Kafka is away. */
    public CompletableFuture<Void> sync() {
        return follower.sync();
    }

    /** Never blocks. Completes once Kafka has the whole model. */
    public CompletableFuture<?> store(StoredModel model) {
        String id = model.info().id();
        sent.add(id);
        return Blobs.put(publisher, Topic.MODELS, id, ModelFormat.header(), ModelFormat.body(model))
                .whenComplete((position, failure) -> {
                    if (failure != null) {
                        sent.remove(id);
                    }
                });
    }

    /** Tombstones these models, and the evicted ones. Blocks. */
    public void delete(Predicate<StoredModel> unwanted) {
        Stream<String> ids =
                index.list().stream().filter(unwanted).map(model -> model.info().id());
        CompletableFuture.allOf(Stream.concat(ids, evicted.stream())
                        .map(id -> reader.delete(publisher, id))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    /** Deletes these models, and takes all that is deleted a step towards leaving Kafka's disk. Blocks. */
    public void erase(Predicate<StoredModel> unwanted, long segmentMs) {
        delete(unwanted);
        if (!reader.unneeded(System.currentTimeMillis()).isEmpty()) {
            sync().join();
            reader.tombstone(publisher, reader.unneeded(System.currentTimeMillis()))
                    .join();
        }
        reader.roll(publisher, segmentMs).join();
    }

    @Override
    public void close() {
        follower.close();
    }

    /** Runs on the follower's thread. */
    private final class Listener implements Blobs.Listener {
        private long sweptAt = System.nanoTime() - SWEEP_NANOS;

        @Override
        public void stored(Blob blob) {
            try {
                StoredModel model = ModelFormat.decode(blob.header(), blob.body());
                if (!model.info().id().equals(blob.key())) {
                    throw new IOException("it is stored under another model's key");
                }
                if (wanted.test(model)) {
                    evicted.addAll(index.add(model));
                }
            } catch (IOException unreadable) {
                damaged(blob.key(), String.valueOf(unreadable.getMessage()));
            }
            if (sent.remove(blob.key())) {
                tidy();
            }
        }

        @Override
        public void removed(String key) {
            index.remove(key);
            evicted.remove(key);
        }

        /** The record stays, as it may be a later build's. */
        @Override
        public void damaged(String key, String why) {
            index.countDamaged();
            LOG.warn("Skipped model {}: {}", key, why);
        }

        // A tombstone that is lost is written again by the next worker to start, whose replay evicts the same model.
        @SuppressWarnings("FutureReturnValueIgnored")
        private void tidy() {
            evicted.forEach(id -> reader.delete(publisher, id));
            evicted.clear();
            if (System.nanoTime() - sweptAt >= SWEEP_NANOS) {
                sweptAt = System.nanoTime();
                reader.tombstone(publisher, reader.unneeded(System.currentTimeMillis()));
            }
        }
    }
}

package dev.muster.messaging.fairness;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.RecordReader;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Lane;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/** A worker's {@link Lookahead} for each partition of its lanes. One connects to Kafka only once a line has formed. */
public final class Lookaheads implements AutoCloseable {
    private final Cluster cluster;
    private final Worker worker;
    private final Lookahead.TurnsTopic turns;
    private final Map<Lane, RecordReader> readers = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Lookahead> lookaheads = new ConcurrentHashMap<>();

    public Lookaheads(Cluster cluster, Worker worker) {
        this.cluster = cluster;
        this.worker = worker;
        Claims claims = new Claims(System::nanoTime);
        turns = new Lookahead.TurnsTopic(cluster.publisher(), cluster.follow(Topic.TURNS, Map.of(), claims), claims);
    }

    public CompletableFuture<Void> caughtUp() {
        return turns.follower().caughtUp();
    }

    public Lookahead of(Lane lane, int partition) {
        return lookaheads.computeIfAbsent(
                new TopicPartition(cluster.settings().topic(worker, lane), partition),
                source -> new Lookahead(lane, source, cluster.topicId(worker, lane), reader(lane), turns));
    }

    @Override
    public void close() {
        turns.follower().close();
        readers.values().forEach(RecordReader::close);
    }

    private RecordReader reader(Lane lane) {
        return readers.computeIfAbsent(
                lane, unused -> new RecordReader(cluster.settings(), Lane.nameOf(worker) + "-" + lane + "-lookahead"));
    }
}

package dev.muster.messaging.kafka;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.protocol.Lane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.ListShareGroupOffsetsResult;
import org.apache.kafka.clients.admin.ListShareGroupOffsetsSpec;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ShareGroupDescription;
import org.apache.kafka.clients.admin.SharePartitionOffsetInfo;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** Reads how much work waits in each lane, whether or not a worker has ever joined it. */
public final class Queues {
    private final KafkaSettings settings;
    private final RecordReader reader;
    /** Its own, since a broker answers a connection in order, and questions about groups can take seconds. */
    private @Nullable Admin ownAdmin;

    private final Map<TopicPartition, UnwantedRacers> racers = new HashMap<>();
    private volatile boolean racersWait;
    private boolean closed;

    Queues(KafkaSettings settings, RecordReader reader) {
        this.settings = settings;
        this.reader = reader;
    }

    /**
     * Asks Kafka about every lane, and blocks meanwhile.
     *
     * @throws UnavailableException if Kafka does not say
     */
    public List<QueueState> read() {
        try {
            Admin admin = admin();
            synchronized (racers) {
                return ask(admin);
            }
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof GroupAuthorizationException) {
                throw new UnavailableException(
                        Failures.lacking("Describe on the groups " + settings.prefix() + "requests.*"), failure);
            }
            throw Failures.ofRead("the queues", failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw Failures.ofRead("the queues", interrupted);
        }
    }

    /** Whether the latest reading found a portfolio's racer waiting for a GNN worker, and none running. */
    boolean hasUnwantedRacers() {
        return racersWait;
    }

    synchronized void close() {
        closed = true;
        if (ownAdmin != null) {
            Admins.closeQuietly(ownAdmin);
        }
    }

    private synchronized Admin admin() {
        if (ownAdmin == null && !closed) {
            ownAdmin = Admins.open(settings, "queues");
        }
        if (ownAdmin == null) {
            throw new UnavailableException("there is no connection to " + settings, null);
        }
        return ownAdmin;
    }

    private List<QueueState> ask(Admin admin) throws ExecutionException, InterruptedException {
        List<String> names = new ArrayList<>();
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                names.add(settings.topic(worker, lane));
            }
        }
        Map<String, KafkaFuture<ShareGroupDescription>> groups =
                admin.describeShareGroups(names).describedGroups();
        List<TopicPartition> partitions = admin.describeTopics(names).allTopicNames().get().values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(each -> new TopicPartition(topic.name(), each.partition())))
                .toList();
        Map<TopicPartition, ListOffsetsResultInfo> firsts = offsets(admin, partitions, OffsetSpec.earliest());
        Map<TopicPartition, ListOffsetsResultInfo> ends = offsets(admin, partitions, OffsetSpec.latest());
        ListShareGroupOffsetsResult progress = admin.listShareGroupOffsets(
                names.stream().collect(Collectors.toMap(Function.identity(), name -> new ListShareGroupOffsetsSpec())));

        List<QueueState> states = new ArrayList<>();
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                String name = settings.topic(worker, lane);
                ShareGroupDescription group = ifJoined(Objects.requireNonNull(groups.get(name)));
                int members = group == null ? 0 : group.members().size();
                Map<TopicPartition, SharePartitionOffsetInfo> known = ifJoined(progress.partitionsToOffsetInfo(name));
                long lag = 0;
                long oldestAgeMs = 0;
                for (TopicPartition partition : partitions) {
                    if (partition.topic().equals(name)) {
                        SharePartitionOffsetInfo info = known == null ? null : known.get(partition);
                        long end = Objects.requireNonNull(ends.get(partition)).offset();
                        long first =
                                Objects.requireNonNull(firsts.get(partition)).offset();
                        long start = info == null ? first : Math.max(first, info.startOffset());
                        long open = Math.max(
                                0, info == null ? end - start : info.lag().orElse(end - start));
                        if (worker == Worker.GNN && lane.isShort() && members == 0 && open > 0) {
                            UnwantedRacers unwanted = racersFrom(start, partition);
                            unwanted.readTo(end, partition, reader);
                            open = Math.min(open, end - start - unwanted.count());
                            start = unwanted.firstOther();
                        } else {
                            racers.remove(partition);
                        }
                        lag += open;
                        // In the lanes of one record a slot, the oldest open records are running and not waiting.
                        long oldest = lane.isShort() ? start : end - open + members;
                        if (open > 0 && oldest < end) {
                            oldestAgeMs = Math.max(oldestAgeMs, ageMs(partition, Math.max(start, oldest)));
                        }
                    }
                }
                states.add(new QueueState(worker, lane, lag, oldestAgeMs, members));
            }
        }
        racersWait = racers.values().stream().anyMatch(unwanted -> unwanted.count() > 0);
        return states;
    }

    private UnwantedRacers racersFrom(long start, TopicPartition partition) {
        return racers.compute(
                partition, (same, old) -> old != null && old.start == start ? old : new UnwantedRacers(start));
    }

    private static Map<TopicPartition, ListOffsetsResultInfo> offsets(
            Admin admin, List<TopicPartition> partitions, OffsetSpec which)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> query = new HashMap<>();
        partitions.forEach(partition -> query.put(partition, which));
        return admin.listOffsets(query).all().get();
    }

    private long ageMs(TopicPartition partition, long offset) {
        long[] age = {0};
        reader.read(partition, offset, record -> {
            age[0] = Math.max(0, System.currentTimeMillis() - record.timestamp());
            return false;
        });
        return age[0];
    }

    private static <T> @Nullable T ifJoined(KafkaFuture<T> call) throws ExecutionException, InterruptedException {
        try {
            return call.get();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof GroupIdNotFoundException) {
                return null;
            }
            throw failure;
        }
    }
}

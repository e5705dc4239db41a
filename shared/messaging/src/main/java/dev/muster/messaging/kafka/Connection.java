package dev.muster.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.KafkaHealth;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** The Kafka clients of one process. Thread-safe. */
public final class Connection implements AutoCloseable {
    /** A fetch returns as soon as there is a record, so a long wait only makes an idle process cheaper. */
    private static final int FOLLOWER_WAIT_MS = 15_000;

    /** A partition that moves to another broker waits for the fetch that is open there for the topic's others. */
    private static final int PARTITIONED_WAIT_MS = 5000;

    private final KafkaSettings settings;
    private final Admin admin;
    private final MeterRegistry registry;
    private final Checkup checkup;
    private final KafkaHealth health;
    private final Map<String, TopicDescription> topics;
    private final RecordReader reader;
    /** Its own, as a search may take long, and reads payloads meanwhile. */
    private final RecordReader searcher;

    private final Queues queues;
    private final Publisher publisher;
    private final KafkaWatch watch;
    private final List<Follower> followers = new CopyOnWriteArrayList<>();
    private final AtomicInteger followersMade = new AtomicInteger();

    private Connection(KafkaSettings settings, KafkaWait.Fit fit, KafkaHealth health, MeterRegistry registry) {
        this.settings = settings;
        admin = fit.admin();
        this.registry = registry;
        checkup = fit.checkup();
        this.health = health;
        topics = checkup.topics();
        reader = new RecordReader(settings, "reader");
        searcher = new RecordReader(settings, "searcher");
        queues = new Queues(settings, reader);
        publisher = new Publisher(settings, queues::hasUnwantedRacers, registry);
        watch = new KafkaWatch(settings, fit, health, publisher);
        Gauge.builder("muster.kafka.reachable", () -> isReachable() ? 1 : 0)
                .description("Whether Kafka answers this process")
                .register(registry);
    }

    /**
     * Waits until Kafka answers and has brokers enough, however long that takes, then creates and checks the topics.
     *
     * @throws BadInputException if the client properties are wrong
     * @throws IllegalStateException if Kafka is too old, refuses this user, or has unsafe settings
     * @throws CancellationException if the thread is interrupted
     */
    public static Connection open(KafkaSettings settings, MeterRegistry registry, KafkaHealth health) {
        KafkaWait.Fit fit = KafkaWait.until(settings, health);
        try {
            Connection connection = new Connection(settings, fit, health, registry);
            health.waitFor(null);
            return connection;
        } catch (RuntimeException failure) {
            Admins.closeQuietly(fit.admin());
            throw failure;
        }
    }

    public KafkaSettings settings() {
        return settings;
    }

    /** Whether Kafka answered the latest probe. One is sent every two seconds. */
    public boolean isReachable() {
        return watch.isReachable();
    }

    public KafkaHealth health() {
        return health;
    }

    /**
     * Runs every check now, as is done every minute anyway. Blocks.
     *
     * @throws UnavailableException if Kafka does not answer
     */
    public List<Finding> check(Clock clock) throws InterruptedException {
        return watch.check(clock);
    }

    /** How often the broker delivers a record of this lane before it drops it silently. */
    public int deliveryLimit(Worker worker, Lane lane) {
        return checkup.deliveryLimit(settings.topic(worker, lane));
    }

    /** For each partition, the offset that its next record will get. */
    public CompletableFuture<Map<Integer, Long>> ends(Topic topic) {
        return Follower.ends(admin, partitions(topic));
    }

    /** Kafka's id of the topic, which changes when the topic is deleted and made again. */
    public String topicId(Topic topic) {
        return describe(settings.topic(topic)).topicId().toString();
    }

    public String topicId(Worker worker, Lane lane) {
        return describe(settings.topic(worker, lane)).topicId().toString();
    }

    public Publisher publisher() {
        return publisher;
    }

    public Queues queues() {
        return queues;
    }

    /**
     * Reads a topic on a new thread until the follower or this connection is closed.
     *
     * @param nextOffsets where to start in each partition; one that is not listed starts at its beginning
     */
    public Follower follow(Topic topic, Map<Integer, Long> nextOffsets, Follower.Listener listener) {
        List<TopicPartition> partitions = partitions(topic);
        // Meters are tagged with the client's id, and two services of one process may follow one topic.
        var consumer = RecordReader.openConsumer(
                settings,
                topic + "-" + followersMade.incrementAndGet(),
                partitions.size() == 1 ? FOLLOWER_WAIT_MS : PARTITIONED_WAIT_MS);
        Follower follower = new Follower(consumer, admin, reader, topic, partitions, nextOffsets, listener, registry);
        followers.add(follower);
        return follower;
    }

    /**
     * The message that a record's value holds or refers to. It blocks if the message travelled in parts.
     *
     * @throws BadInputException if the parts are damaged or gone
     */
    public byte[] resolve(byte[] value) {
        return Payloads.resolve(value, reader);
    }

    /**
     * Searches a lane, between two times, for a request that was sent to it. Blocks.
     *
     * @param keys passes the keys of the records that are worth decoding
     */
    public Optional<Request> findRequest(
            Worker worker, Lane lane, long from, long to, Predicate<String> keys, Predicate<Request> wanted) {
        String topic = settings.topic(worker, lane);
        List<Request> found = new ArrayList<>();
        int partitions = searcher.partitions(topic);
        for (int partition = 0; partition < partitions && found.isEmpty(); partition++) {
            searcher.readFrom(new TopicPartition(topic, partition), from, record -> {
                if (record.key() != null && record.value() != null && keys.test(new String(record.key(), UTF_8))) {
                    Optional.of(Request.decode(resolve(record.value()), record.timestamp()))
                            .filter(wanted)
                            .ifPresent(found::add);
                }
                return found.isEmpty() && record.timestamp() <= to;
            });
        }
        return found.stream().findFirst();
    }

    @Override
    public void close() {
        watch.close();
        followers.forEach(Follower::close);
        publisher.close(isReachable() ? Duration.ofSeconds(5) : Duration.ZERO);
        queues.close();
        searcher.close();
        reader.close();
        Admins.closeQuietly(admin);
    }

    private TopicDescription describe(String topic) {
        return Objects.requireNonNull(topics.get(topic));
    }

    private List<TopicPartition> partitions(Topic topic) {
        String name = settings.topic(topic);
        return describe(name).partitions().stream()
                .map(partition -> new TopicPartition(name, partition.partition()))
                .toList();
    }
}

package dev.muster.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.checks.KafkaHealth;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Kafka clients of one process. Thread-safe. */
public final class Connection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration FIRST_CHECK = Duration.ofSeconds(10);
    private static final Duration BETWEEN_CHECKS = Duration.ofSeconds(30);
    /** A fetch returns as soon as there is a record, so a long wait only makes an idle process cheaper. */
    private static final int FOLLOWER_WAIT_MS = 5000;

    private static final int ADMIN_TIMEOUT_MS = 10_000;

    private final KafkaSettings settings;
    private final Admin admin;
    private final MeterRegistry registry;
    private final Checkup checkup;
    private final KafkaHealth health;
    private final String clusterId;
    private final Map<String, TopicDescription> topics;
    private final RecordReader reader;
    /** Its own, as a search may take long, and reads payloads meanwhile. */
    private final RecordReader searcher;

    private final Queues queues;
    private final Publisher publisher;
    private final Thread watch = Threads.named("kafka-watch").newThread(this::watch);
    private final Thread checks = Threads.named("kafka-checks").newThread(this::checkAgainAndAgain);
    private final List<Follower> followers = new CopyOnWriteArrayList<>();
    private final AtomicInteger followersMade = new AtomicInteger();
    private volatile boolean reachable = true;
    private volatile boolean closed;

    private Connection(KafkaSettings settings, Admin admin, Checkup checkup, KafkaHealth health, MeterRegistry registry)
            throws ExecutionException, InterruptedException {
        this.settings = settings;
        this.admin = admin;
        this.registry = registry;
        clusterId = admin.describeCluster().clusterId().get();
        this.checkup = checkup;
        this.health = health;
        topics = checkup.topics();
        reader = new RecordReader(settings, "reader");
        searcher = new RecordReader(settings, "searcher");
        queues = new Queues(settings, reader);
        publisher = new Publisher(settings, queues::hasUnwantedRacers, registry);
        Gauge.builder("muster.kafka.reachable", () -> reachable ? 1 : 0)
                .description("Whether Kafka answers this process")
                .register(registry);
        watch.start();
        checks.start();
    }

    /**
     * Waits until Kafka answers and has brokers enough, however long that takes, then creates and checks the topics.
     *
     * @throws BadInputException if the client properties are wrong
     * @throws IllegalStateException if Kafka is too old, refuses this user, or has unsafe settings
     * @throws CancellationException if the thread is interrupted
     */
    public static Connection open(KafkaSettings settings, MeterRegistry registry, KafkaHealth health) {
        String said = "";
        while (!Thread.currentThread().isInterrupted()) {
            Admin admin = openAdmin(settings, "admin");
            Connection connection = null;
            String cause = "its host name is unknown";
            try {
                if (admin != null) {
                    cause = "it does not answer";
                    if (said.isEmpty() && !answersWithin(admin, 3)) {
                        said = cause;
                        health.waitFor(cause);
                        LOG.warn("Waiting for {}: {}", settings, cause);
                    }
                    Checkup checkup = new Checkup(admin, settings);
                    List<Finding> findings = checkup.prepare();
                    if (findings.stream().anyMatch(finding -> finding.severity() == Severity.PROBLEM)) {
                        throw new IllegalStateException(
                                settings + " cannot be used: " + KafkaHealth.problems(findings));
                    }
                    health.report(findings);
                    if (health.problems().isEmpty()) {
                        connection = new Connection(settings, admin, checkup, health, registry);
                        health.waitFor(null);
                        return connection;
                    }
                    cause = health.problems();
                    said = cause;
                    Threads.pause(SECOND);
                }
            } catch (ExecutionException failure) {
                cause = passingCause(Failures.unwrap(failure), cause);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                break;
            } finally {
                if (connection == null && admin != null) {
                    closeQuietly(admin);
                }
            }
            health.waitFor(cause);
            if (!cause.equals(said)) {
                said = cause;
                LOG.warn("Waiting for {}: {}", settings, cause);
            }
            Threads.pause(SECOND.dividedBy(2));
        }
        throw new CancellationException("stopped while waiting for " + settings);
    }

    public KafkaSettings settings() {
        return settings;
    }

    /** Whether Kafka answered the latest probe. One is sent every second. */
    public boolean isReachable() {
        return reachable;
    }

    public KafkaHealth health() {
        return health;
    }

    /**
     * Runs every check now, as is done twice a minute anyway. Blocks.
     *
     * @throws UnavailableException if Kafka does not answer
     */
    public List<Finding> check(Clock clock) throws InterruptedException {
        try {
            List<Finding> findings = checkup.repeat(publisher, clock);
            health.report(findings);
            return findings;
        } catch (ExecutionException failure) {
            throw Failures.ofRead("the settings", failure);
        }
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
        var consumer =
                RecordReader.openConsumer(settings, topic + "-" + followersMade.incrementAndGet(), FOLLOWER_WAIT_MS);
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
        closed = true;
        watch.interrupt();
        checks.interrupt();
        followers.forEach(Follower::close);
        publisher.close(reachable ? Duration.ofSeconds(5) : Duration.ZERO);
        queues.close();
        searcher.close();
        reader.close();
        closeQuietly(admin);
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

    /** The first round is of what start-up had to leave out, and comes once the service has its own work under way. */
    private void checkAgainAndAgain() {
        try {
            for (Duration pause = FIRST_CHECK; !closed; pause = BETWEEN_CHECKS) {
                Thread.sleep(pause.toMillis());
                try {
                    if (reachable) {
                        check(Clock.systemUTC());
                    }
                } catch (RuntimeException failure) {
                    LOG.debug("Cannot check {}: {}", settings, Failures.describe(failure));
                }
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void watch() {
        while (!closed) {
            boolean answers;
            try {
                // One late answer may be no more than a pause of this process.
                answers = answersWithin(admin, 3) || answersWithin(admin, 4);
            } catch (InterruptedException closing) {
                return;
            }
            if (answers && !reachable && isAnotherCluster()) {
                LOG.error("{} is now another cluster, with none of this one's topics; restart this service", settings);
                return;
            }
            if (answers != reachable && !closed) {
                reachable = answers;
                LOG.warn(answers ? "{} is back" : "Waiting for {}: it has stopped answering", settings);
            }
            Threads.pause(SECOND);
        }
    }

    private boolean isAnotherCluster() {
        return admin.describeCluster()
                .clusterId()
                .toCompletionStage()
                .handle((id, silence) -> id != null && !id.equals(clusterId))
                .toCompletableFuture()
                .join();
    }

    private static boolean answersWithin(Admin admin, int seconds) throws InterruptedException {
        try {
            admin.describeCluster().clusterId().get(seconds, TimeUnit.SECONDS);
            return true;
        } catch (ExecutionException failure) {
            return failure.getCause() instanceof AuthenticationException;
        } catch (TimeoutException silence) {
            return false;
        }
    }

    /** Null while no broker's name resolves, as when containers start in any order. */
    static @Nullable Admin openAdmin(KafkaSettings settings, String name) {
        Map<String, Object> config = settings.clientConfig(name);
        config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS);
        config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS);
        try {
            return Admin.create(config);
        } catch (KafkaException failure) {
            Throwable root = failure;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            String message = String.valueOf(root.getMessage());
            if (root instanceof ConfigException && message.contains("No resolvable bootstrap")) {
                return null;
            }
            // The JAAS parser quotes the words that it cannot place, and one of them may be the password.
            boolean fromJaas = Arrays.stream(root.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
            throw new BadInputException(
                    "invalid-setting",
                    "the Kafka client properties are wrong: "
                            + (fromJaas ? "sasl.jaas.config cannot be parsed" : root.toString()));
        }
    }

    private static String passingCause(Throwable failure, String silence) {
        if (failure instanceof InvalidReplicationFactorException) {
            return "it has fewer brokers than the replication factor";
        }
        if (failure instanceof RetriableException) {
            return silence;
        }
        throw new IllegalStateException(Failures.describe(failure), failure);
    }

    static void closeQuietly(Admin admin) {
        boolean interrupted = Thread.interrupted();
        admin.close(Duration.ofMillis(1));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

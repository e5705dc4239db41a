package dev.muster.messaging.kafka;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.protocol.Lane;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * Where Kafka is, and how Muster's topics there are named and made.
 *
 * @param clientProperties given to every Kafka client, for SASL and TLS; they may hold secrets
 * @param partitions of each fast and bulk lane when it is created. With one, any idle slot takes the next record, and
 *     a dead worker strands none; with more, brokers share the load but each slot is tied to some
 * @param replicationFactor of new topics; 0 for the number of brokers, up to three
 * @param retentionMs how long after its acceptance a job is forgotten; the topics keep it for longer
 */
public record KafkaSettings(
        String bootstrap,
        String prefix,
        Map<String, String> clientProperties,
        int partitions,
        int replicationFactor,
        long retentionMs) {
    public static final String DEFAULT_PREFIX = "muster.";
    public static final int DEFAULT_PARTITIONS = 1;
    public static final long DEFAULT_RETENTION_MS = Duration.ofDays(1).toMillis();

    /**
     * A properties file is often shared with other programs. What it says of groups, offsets, serialisers, partitioning
     * and delivery is meant for them: one of Muster's clients would refuse it, or would no longer keep its guarantees.
     */
    private static final Pattern IGNORED =
            Pattern.compile("(group|share|transaction|transactional|partitioner|key|value)\\..*"
                    + "|auto\\.offset\\.reset|enable\\.auto\\.commit|isolation\\.level|partition\\.assignment\\.strategy"
                    + "|(session\\.timeout|heartbeat\\.interval|max\\.poll\\.interval)\\.ms|bootstrap\\.controllers"
                    + "|retries|max\\.in\\.flight\\.requests\\.per\\.connection");

    public KafkaSettings {
        for (String address : bootstrap.split(",", -1)) {
            if (!address.strip().matches(".+:\\d{1,5}")) {
                throw refusal("--kafka must be HOST:PORT, or several with commas, but is " + quote(bootstrap));
            }
        }
        if (!prefix.matches("[A-Za-z0-9._-]{0,200}")) {
            throw refusal(
                    "--topic-prefix may hold up to 200 letters, digits, '.', '_' and '-', but is " + quote(prefix));
        }
        if (partitions < 1 || partitions > 10_000) {
            throw refusal("--partitions must be from 1 to 10000, but is " + partitions);
        }
        if (replicationFactor < 0 || replicationFactor > 100) {
            throw refusal("--replication-factor must be from 1 to 100, or 0 to choose, but is " + replicationFactor);
        }
        if (retentionMs < 1) {
            throw refusal("--retention must be positive");
        }
        clientProperties = Map.copyOf(clientProperties);
    }

    /** The defaults, with no SASL or TLS. */
    public static KafkaSettings of(String bootstrap, String prefix) {
        return new KafkaSettings(bootstrap, prefix, Map.of(), DEFAULT_PARTITIONS, 0, DEFAULT_RETENTION_MS);
    }

    public KafkaSettings withRetentionMs(long newRetentionMs) {
        return new KafkaSettings(bootstrap, prefix, clientProperties, partitions, replicationFactor, newRetentionMs);
    }

    /** Reads Kafka client properties, in the format of Kafka's own tools. */
    public static Map<String, String> readProperties(Path file) {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file, UTF_8)) {
            properties.load(reader);
        } catch (IOException | IllegalArgumentException failure) {
            throw refusal("cannot read the Kafka properties in " + file + " ("
                    + failure.getClass().getSimpleName() + ")");
        }
        Map<String, String> read = new HashMap<>();
        properties.stringPropertyNames().forEach(name -> read.put(name, properties.getProperty(name)));
        return read;
    }

    public String topic(Topic topic) {
        return prefix + topic;
    }

    /** The name of the lane's topic, which is also that of its share group. */
    public String topic(Worker worker, Lane lane) {
        return prefix + "requests." + Lane.nameOf(worker) + "." + lane;
    }

    /** The configuration that every client starts from, in a new map. */
    public Map<String, Object> clientConfig(String clientId) {
        Map<String, Object> config = new HashMap<>();
        config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        config.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        config.putAll(clientProperties);
        config.keySet().removeIf(IGNORED.asMatchPredicate());
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        config.put(CommonClientConfigs.CLIENT_ID_CONFIG, "muster-" + clientId);
        return config;
    }

    /** Leaves out the client properties, which may hold secrets. */
    @Override
    public String toString() {
        return "Kafka at " + bootstrap;
    }

    private static BadInputException refusal(String detail) {
        return new BadInputException("invalid-setting", detail);
    }
}

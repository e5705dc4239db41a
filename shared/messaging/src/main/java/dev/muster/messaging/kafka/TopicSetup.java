package dev.muster.messaging.kafka;

import static dev.muster.messaging.kafka.Topic.COMPACTION_LAG_MS;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.protocol.Lane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates what is missing in Kafka and checks what is there. Any number of services may run it at once. */
final class TopicSetup {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final long HOUR_MS = 3_600_000;
    private static final int LARGEST_RECORD = 1 << 20;
    private static final String OFFSET_RESET = "share.auto.offset.reset";

    /** Of jobs, which can never be given more, and of holds, where it bounds the workers that share the pools. */
    private static final int LEAST_PARTITIONS = 3;

    private record Plan(String name, int partitions, boolean compacted, boolean lane) {}

    private final Admin admin;
    private final KafkaSettings settings;
    private final List<Plan> plans = new ArrayList<>();
    private final long retentionMs;

    TopicSetup(Admin admin, KafkaSettings settings) {
        this.admin = admin;
        this.settings = settings;
        retentionMs = Math.max(settings.retentionMs(), KafkaSettings.DEFAULT_RETENTION_MS) + HOUR_MS;
        for (Topic topic : Topic.values()) {
            int partitions =
                    topic == Topic.JOBS || topic == Topic.HOLDS ? Math.max(LEAST_PARTITIONS, settings.partitions()) : 1;
            plans.add(new Plan(settings.topic(topic), partitions, topic.isCompacted(), false));
        }
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                // A consumer is tied to some partitions, so with several a long job could wait beside an idle slot.
                int partitions = lane.isShort() ? settings.partitions() : 1;
                plans.add(new Plan(settings.topic(worker, lane), partitions, false, true));
            }
        }
    }

    /**
     * Returns each topic's description by name.
     *
     * @throws IllegalStateException if trying again cannot help
     */
    Map<String, TopicDescription> run() throws ExecutionException, InterruptedException {
        FinalizedVersionRange shareVersion = admin.describeFeatures()
                .featureMetadata()
                .get()
                .finalizedFeatures()
                .get("share.version");
        if (shareVersion == null || shareVersion.maxVersionLevel() < 1) {
            throw tooOld(settings);
        }
        createMissing();
        List<String> names = plans.stream().map(Plan::name).toList();
        Map<String, KafkaFuture<TopicDescription>> described =
                admin.describeTopics(names).topicNameValues();
        Map<ConfigResource, KafkaFuture<Config>> configs = admin.describeConfigs(
                        names.stream().map(TopicSetup::topic).toList())
                .values();
        Map<String, TopicDescription> topics = new HashMap<>();
        for (Plan plan : plans) {
            String name = plan.name();
            TopicDescription description = permitted(described.get(name), "Describe on topic " + name);
            check(plan, description, permitted(configs.get(topic(name)), "DescribeConfigs on topic " + name));
            topics.put(name, description);
        }
        startGroupsAtEarliest();
        return topics;
    }

    static IllegalStateException tooOld(KafkaSettings settings) {
        return new IllegalStateException(settings + " has no share groups. Muster needs Kafka 4.2 or newer; "
                + "on an upgraded cluster, run: kafka-features.sh upgrade --feature share.version=1");
    }

    private void createMissing() throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<Plan> missing =
                plans.stream().filter(plan -> !existing.contains(plan.name())).toList();
        if (missing.isEmpty()) {
            return;
        }
        int replicas = settings.replicationFactor() > 0
                ? settings.replicationFactor()
                : Math.min(3, admin.describeCluster().nodes().get().size());
        List<NewTopic> topics =
                missing.stream().map(plan -> newTopic(plan, replicas)).toList();
        Map<String, KafkaFuture<Void>> created = admin.createTopics(topics).values();
        for (Plan plan : missing) {
            try {
                permitted(created.get(plan.name()), "Create on topic " + plan.name());
            } catch (ExecutionException failure) {
                if (!(failure.getCause() instanceof TopicExistsException)) {
                    throw failure;
                }
            }
        }
    }

    private NewTopic newTopic(Plan plan, int replicas) {
        Map<String, String> config = new HashMap<>();
        config.put(CLEANUP_POLICY_CONFIG, plan.compacted() ? "compact" : "delete");
        config.put(MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
        config.put(UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
        config.put(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(2 * LARGEST_RECORD));
        if (plan.compacted()) {
            // The open segment is never compacted, so it must close soon.
            config.put(SEGMENT_MS_CONFIG, String.valueOf(COMPACTION_LAG_MS));
            config.put(SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
            config.put(MIN_COMPACTION_LAG_MS_CONFIG, String.valueOf(COMPACTION_LAG_MS));
            config.put(MIN_CLEANABLE_DIRTY_RATIO_CONFIG, "0.1");
        } else {
            config.put(SEGMENT_MS_CONFIG, String.valueOf(6 * HOUR_MS));
            config.put(RETENTION_MS_CONFIG, String.valueOf(retentionMs));
            config.put(RETENTION_BYTES_CONFIG, "-1");
        }
        return new NewTopic(plan.name(), plan.partitions(), (short) replicas).configs(config);
    }

    private void check(Plan plan, TopicDescription description, Config config)
            throws ExecutionException, InterruptedException {
        String name = plan.name();
        String policy = plan.compacted() ? "compact" : "delete";
        if (!value(config, CLEANUP_POLICY_CONFIG).equals(policy)) {
            throw unsafe(name, config, CLEANUP_POLICY_CONFIG, policy);
        }
        if (Long.parseLong(value(config, MAX_MESSAGE_BYTES_CONFIG)) < LARGEST_RECORD) {
            throw unsafe(name, config, MAX_MESSAGE_BYTES_CONFIG, "at least " + LARGEST_RECORD);
        }
        if (plan.compacted() && description.partitions().size() > 1) {
            throw new IllegalStateException("topic " + name + " has "
                    + description.partitions().size() + " partitions, and must have one to keep its order");
        }
        if (plan.compacted()) {
            boundCompaction(name, config);
        } else {
            if (Long.parseLong(value(config, RETENTION_BYTES_CONFIG)) >= 0) {
                throw unsafe(name, config, RETENTION_BYTES_CONFIG, "-1");
            }
            long kept = Long.parseLong(value(config, RETENTION_MS_CONFIG));
            if (kept >= 0 && kept < retentionMs) {
                LOG.info("Raising {} of topic {} from {} to {}", RETENTION_MS_CONFIG, name, kept, retentionMs);
                set(topic(name), RETENTION_MS_CONFIG, String.valueOf(retentionMs), "AlterConfigs on topic " + name);
            }
        }
        if (value(config, UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG).equals("true")) {
            LOG.warn("Topic {} allows unclean leader elections, which can lose accepted jobs", name);
        }
        if (description.partitions().get(0).replicas().size() >= 3
                && value(config, MIN_IN_SYNC_REPLICAS_CONFIG).equals("1")) {
            LOG.warn("Topic {} has min.insync.replicas=1, so losing one broker can lose accepted jobs", name);
        }
    }

    /** Otherwise Kafka leaves a deleted record on disk until enough else has changed. Some hosts refuse the setting. */
    private void boundCompaction(String name, Config config) throws InterruptedException {
        long wanted = Math.max(COMPACTION_LAG_MS, Long.parseLong(value(config, MIN_COMPACTION_LAG_MS_CONFIG)));
        if (Long.parseLong(value(config, MAX_COMPACTION_LAG_MS_CONFIG)) > wanted) {
            try {
                change(topic(name), MAX_COMPACTION_LAG_MS_CONFIG, String.valueOf(wanted))
                        .get();
            } catch (ExecutionException refused) {
                LOG.warn(
                        "Deleted data may stay on Kafka's disk until topic {} has {}={}: {}",
                        name,
                        MAX_COMPACTION_LAG_MS_CONFIG,
                        wanted,
                        Failures.describe(refused));
            }
        }
    }

    /** By default a share group starts at the end, and would miss every job sent before its first worker joined. */
    private void startGroupsAtEarliest() throws ExecutionException, InterruptedException {
        List<ConfigResource> groups = plans.stream()
                .filter(Plan::lane)
                .map(plan -> new ConfigResource(ConfigResource.Type.GROUP, plan.name()))
                .toList();
        Map<ConfigResource, KafkaFuture<Config>> configs =
                admin.describeConfigs(groups).values();
        Map<ConfigResource, KafkaFuture<Void>> changes = new HashMap<>();
        for (ConfigResource group : groups) {
            Config config = permitted(configs.get(group), "DescribeConfigs on group " + group.name());
            if (!value(config, OFFSET_RESET).equals("earliest")) {
                changes.put(group, change(group, OFFSET_RESET, "earliest"));
            }
        }
        for (ConfigResource group : groups) {
            if (changes.containsKey(group)) {
                permitted(changes.get(group), "AlterConfigs on group " + group.name());
            }
        }
        // The controller confirms a change before the brokers have heard of it.
        if (!changes.isEmpty()) {
            Thread.sleep(50);
            startGroupsAtEarliest();
        }
    }

    private void set(ConfigResource resource, String name, String value, String permission)
            throws ExecutionException, InterruptedException {
        permitted(change(resource, name, value), permission);
    }

    private KafkaFuture<Void> change(ConfigResource resource, String name, String value) {
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
        return admin.incrementalAlterConfigs(Map.of(resource, List.of(change))).all();
    }

    private static <T> T permitted(@Nullable KafkaFuture<T> call, String permission)
            throws ExecutionException, InterruptedException {
        try {
            return Objects.requireNonNull(call).get();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof AuthorizationException) {
                throw new IllegalStateException(Failures.lacking(permission), failure);
            }
            throw failure;
        }
    }

    private static IllegalStateException unsafe(String topic, Config config, String name, String wanted) {
        return new IllegalStateException("topic " + topic + " has " + name + "=" + value(config, name)
                + ", which can lose data; it must be " + wanted);
    }

    private static String value(Config config, String name) {
        ConfigEntry entry = config.get(name);
        return entry == null || entry.value() == null ? "" : entry.value();
    }

    private static ConfigResource topic(String name) {
        return new ConfigResource(ConfigResource.Type.TOPIC, name);
    }
}

package dev.muster.messaging.kafka;

import static dev.muster.messaging.checks.BrokerChecks.SAFE_REPLICAS;
import static dev.muster.messaging.kafka.Topic.COMPACTION_LAG_MS;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.checks.FindingList;
import dev.muster.messaging.checks.TopicPlan;
import dev.muster.messaging.protocol.Lane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Muster's topics, and the making of those that are missing. Any number of services may make them at once. */
final class TopicSetup {
    private static final long HOUR_MS = 3_600_000;

    /** Of jobs, which can never be given more, and of holds, where it bounds the workers that share the pools. */
    private static final int LEAST_PARTITIONS = 3;

    private record Copies(int replicas, int inSync) {}

    final List<TopicPlan> plans = new ArrayList<>();
    /** Each is also the name of a share group. */
    final List<String> lanes = new ArrayList<>();

    private final Admin admin;
    private final KafkaSettings settings;

    TopicSetup(Admin admin, KafkaSettings settings) {
        this.admin = admin;
        this.settings = settings;
        long retentionMs = Math.max(settings.retentionMs(), KafkaSettings.DEFAULT_RETENTION_MS) + HOUR_MS;
        for (Topic topic : Topic.values()) {
            int partitions =
                    topic == Topic.JOBS || topic == Topic.HOLDS ? Math.max(LEAST_PARTITIONS, settings.partitions()) : 1;
            plans.add(new TopicPlan(
                    settings.topic(topic),
                    partitions,
                    topic.isCompacted(),
                    topic.isCompacted() ? COMPACTION_LAG_MS : retentionMs));
        }
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                // A consumer is tied to some partitions, so with several a long job could wait beside an idle slot.
                int partitions = lane.isShort() ? settings.partitions() : 1;
                plans.add(new TopicPlan(settings.topic(worker, lane), partitions, false, retentionMs));
                lanes.add(settings.topic(worker, lane));
            }
        }
    }

    /** @param brokers those that are down included, since a topic keeps its number of replicas for good */
    void createMissing(int brokers, FindingList found) throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<TopicPlan> missing =
                plans.stream().filter(plan -> !existing.contains(plan.name())).toList();
        if (missing.isEmpty()) {
            return;
        }
        Copies usual = clusterDefaults(missing.get(0).name(), brokers);
        int replicas = settings.replicationFactor() > 0
                ? settings.replicationFactor()
                : Math.max(usual.replicas(), Math.min(SAFE_REPLICAS, brokers));
        if (replicas > brokers) {
            found.add(
                    Check.REPLICATION,
                    Severity.BLOCKED,
                    "it has fewer brokers than the replication factor of new topics, which is set by "
                            + (settings.replicationFactor() > 0
                                    ? "--replication-factor"
                                    : "default.replication.factor"),
                    "start the other brokers, or give --replication-factor " + brokers);
            return;
        }
        Copies copies =
                new Copies(replicas, Math.min(replicas, Math.max(usual.inSync(), replicas >= SAFE_REPLICAS ? 2 : 1)));
        Map<String, KafkaFuture<Void>> created = admin.createTopics(
                        missing.stream().map(plan -> newTopic(plan, copies)).toList())
                .values();
        for (TopicPlan plan : missing) {
            try {
                found.permits(created.get(plan.name()), "Create on topic", plan.name());
            } catch (ExecutionException failure) {
                if (!(failure.getCause() instanceof TopicExistsException)) {
                    throw failure;
                }
            }
        }
    }

    /** A dry run shows them even to a user who may not read the brokers' settings. */
    private Copies clusterDefaults(String topic, int brokers) throws ExecutionException, InterruptedException {
        Optional<Short> replicas =
                Optional.of((short) settings.replicationFactor()).filter(given -> given > 0);
        CreateTopicsResult trial = admin.createTopics(
                List.of(new NewTopic(topic, Optional.of(1), replicas)), new CreateTopicsOptions().validateOnly(true));
        try {
            ConfigEntry inSync = trial.config(topic).get().get(MIN_IN_SYNC_REPLICAS_CONFIG);
            return new Copies(
                    trial.replicationFactor(topic).get(), inSync == null ? 1 : Integer.parseInt(inSync.value()));
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof TopicExistsException) {
                // Another service is making them, and the next try sees what it has left.
                throw new ExecutionException(new UnknownTopicOrPartitionException());
            }
            if (failure.getCause() instanceof RetriableException) {
                throw failure;
            }
            // The real call names any other refusal.
            return new Copies(failure.getCause() instanceof InvalidReplicationFactorException ? brokers + 1 : 1, 1);
        }
    }

    private NewTopic newTopic(TopicPlan plan, Copies copies) {
        Map<String, String> config = new HashMap<>();
        config.put(CLEANUP_POLICY_CONFIG, plan.compacted() ? "compact" : "delete");
        config.put(MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(copies.inSync()));
        config.put(UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
        config.put(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(2 * TopicPlan.LARGEST_RECORD));
        if (plan.compacted()) {
            // The open segment is never compacted, so it must close soon.
            config.put(SEGMENT_MS_CONFIG, String.valueOf(COMPACTION_LAG_MS));
            config.put(SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
            config.put(MIN_COMPACTION_LAG_MS_CONFIG, String.valueOf(COMPACTION_LAG_MS));
            config.put(MIN_CLEANABLE_DIRTY_RATIO_CONFIG, "0.1");
        } else {
            config.put(SEGMENT_MS_CONFIG, String.valueOf(6 * HOUR_MS));
            config.put(RETENTION_MS_CONFIG, String.valueOf(plan.keptMs()));
            config.put(RETENTION_BYTES_CONFIG, "-1");
        }
        if (plan.name().equals(settings.topic(Topic.TURNS))) {
            // Its records then show the broker's clock.
            config.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
        }
        return new NewTopic(plan.name(), plan.partitions(), (short) copies.replicas()).configs(config);
    }
}

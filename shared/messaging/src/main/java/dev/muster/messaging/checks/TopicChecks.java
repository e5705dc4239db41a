package dev.muster.messaging.checks;

import static dev.muster.messaging.checks.BrokerChecks.SAFE_REPLICAS;
import static dev.muster.messaging.checks.Repairs.value;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;

/** The settings, replicas and permissions of Muster's topics. */
public final class TopicChecks {
    private final FindingList found;
    private final Repairs repairs;
    private final boolean oneCopyWanted;

    /** @param oneCopyWanted whether the operator has asked for one copy on a cluster of one broker */
    public TopicChecks(FindingList found, Repairs repairs, boolean oneCopyWanted) {
        this.found = found;
        this.repairs = repairs;
        this.oneCopyWanted = oneCopyWanted;
    }

    /** Returns each topic's description by name. */
    public Map<String, TopicDescription> check(Admin admin, List<TopicPlan> plans)
            throws ExecutionException, InterruptedException {
        List<String> names = plans.stream().map(TopicPlan::name).toList();
        Map<String, KafkaFuture<TopicDescription>> described = admin.describeTopics(
                        names, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .topicNameValues();
        Map<ConfigResource, KafkaFuture<Config>> configs = admin.describeConfigs(
                        names.stream().map(TopicChecks::topic).toList())
                .values();
        Map<String, TopicDescription> topics = new HashMap<>();
        for (TopicPlan plan : plans) {
            KafkaFuture<TopicDescription> description = Objects.requireNonNull(described.get(plan.name()));
            KafkaFuture<Config> config = Objects.requireNonNull(configs.get(topic(plan.name())));
            if (!found.permits(description, "Describe on topic", plan.name())) {
                continue;
            }
            topics.put(plan.name(), description.get());
            checkPermissions(description.get());
            if (found.permits(config, "DescribeConfigs on topic", plan.name())) {
                checkSettings(plan, description.get(), config.get());
                checkReplicas(description.get(), config.get());
            }
        }
        return topics;
    }

    /** Only a warning, as not every service uses every topic. */
    private void checkPermissions(TopicDescription topic) {
        Set<AclOperation> allowed = topic.authorizedOperations();
        if (allowed != null && !allowed.isEmpty() && !allowed.contains(AclOperation.ALL)) {
            if (!allowed.contains(AclOperation.READ)) {
                found.lacks(Severity.WARNING, "Read on topic", topic.name());
            }
            if (!allowed.contains(AclOperation.WRITE)) {
                found.lacks(Severity.WARNING, "Write on topic", topic.name());
            }
        }
    }

    private void checkSettings(TopicPlan plan, TopicDescription description, Config config) {
        String name = plan.name();
        String policy = plan.compacted() ? "compact" : "delete";
        if (!value(config, CLEANUP_POLICY_CONFIG).equals(policy)) {
            found.add(unsafe(config, CLEANUP_POLICY_CONFIG, policy), name);
            return;
        }
        if (number(config, MAX_MESSAGE_BYTES_CONFIG) < TopicPlan.LARGEST_RECORD) {
            found.add(unsafe(config, MAX_MESSAGE_BYTES_CONFIG, "at least " + TopicPlan.LARGEST_RECORD), name);
        }
        if (plan.compacted()) {
            checkCompaction(plan, description, config);
            return;
        }
        if (number(config, RETENTION_BYTES_CONFIG) >= 0) {
            found.add(unsafe(config, RETENTION_BYTES_CONFIG, "-1"), name);
        }
        long kept = number(config, RETENTION_MS_CONFIG);
        if (kept >= 0 && kept < plan.keptMs()) {
            repairs.add(
                    topic(name),
                    RETENTION_MS_CONFIG,
                    plan.keptMs(),
                    unsafe(config, RETENTION_MS_CONFIG, "at least " + plan.keptMs()));
        }
    }

    private void checkCompaction(TopicPlan plan, TopicDescription description, Config config) {
        if (description.partitions().size() > 1) {
            found.add(
                    new Finding(
                            Check.SETTINGS,
                            Severity.PROBLEM,
                            "topic {} has " + description.partitions().size() + " partitions",
                            "it must have one to keep its order"),
                    plan.name());
        }
        // Otherwise Kafka leaves a deleted record on disk until enough else has changed. Some hosts refuse the setting.
        long wanted = Math.max(plan.keptMs(), number(config, MIN_COMPACTION_LAG_MS_CONFIG));
        if (number(config, MAX_COMPACTION_LAG_MS_CONFIG) > wanted) {
            repairs.addRoutine(
                    topic(plan.name()),
                    MAX_COMPACTION_LAG_MS_CONFIG,
                    wanted,
                    new Finding(
                            Check.SETTINGS,
                            Severity.WARNING,
                            "deleted data may stay on Kafka's disk in topic {}",
                            "set its " + MAX_COMPACTION_LAG_MS_CONFIG + "=" + wanted));
        }
    }

    private void checkReplicas(TopicDescription topic, Config config) {
        int replicas = topic.partitions().stream()
                .mapToInt(each -> each.replicas().size())
                .min()
                .orElse(0);
        int inSync = topic.partitions().stream()
                .mapToInt(each -> each.isr().size())
                .min()
                .orElse(0);
        long needed = Math.min(replicas, number(config, MIN_IN_SYNC_REPLICAS_CONFIG));
        if (value(config, UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG).equals("true")) {
            weak(
                    topic,
                    "allows unclean leader elections, which can lose accepted jobs",
                    "set its " + UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG + "=false");
        }
        if (replicas < SAFE_REPLICAS && !oneCopyWanted) {
            weak(
                    topic,
                    "has a replication factor of " + replicas + ", so losing one broker can "
                            + (needed < 2 ? "lose accepted jobs" : "stop all work"),
                    "on three brokers or more, give it three replicas with kafka-reassign-partitions.sh and set its"
                            + " min.insync.replicas=2; on a single broker, --replication-factor 1 accepts the risk");
        } else if (replicas >= SAFE_REPLICAS && needed < 2) {
            weak(topic, "has min.insync.replicas=1, so losing one broker can lose accepted jobs", "set it to 2");
        }
        if (inSync < needed) {
            weak(topic, "has too few replicas in sync to take writes", "start the brokers that are down");
        }
    }

    private void weak(TopicDescription topic, String fact, String remedy) {
        found.add(new Finding(Check.REPLICATION, Severity.WARNING, "topic {} " + fact, remedy), topic.name());
    }

    private static Finding unsafe(Config config, String setting, String wanted) {
        return new Finding(
                Check.SETTINGS,
                Severity.PROBLEM,
                "topic {} has " + setting + "=" + value(config, setting) + ", which can lose data",
                "it must be " + wanted);
    }

    private static long number(Config config, String name) {
        return Long.parseLong(value(config, name));
    }

    private static ConfigResource topic(String name) {
        return new ConfigResource(ConfigResource.Type.TOPIC, name);
    }
}

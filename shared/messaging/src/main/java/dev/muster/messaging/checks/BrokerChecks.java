package dev.muster.messaging.checks;

import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.clients.admin.DescribeFeaturesResult;
import org.apache.kafka.clients.admin.FeatureMetadata;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.SupportedVersionRange;
import org.apache.kafka.clients.admin.internals.InternalDescribeFeaturesResult;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.message.ApiVersionsResponseData.ApiVersion;
import org.apache.kafka.common.protocol.ApiKeys;

/** The brokers' version, and whether they can keep the state of share groups. */
public final class BrokerChecks {
    public static final int SAFE_REPLICAS = 3;

    private static final String UPGRADE = "Muster needs Kafka 4.2.1 or newer";
    private static final short METADATA_OF_4_2 = 29;
    private static final short ACKNOWLEDGE_WITH_RENEWAL = 2;

    /**
     * The cluster as the other checks need it.
     *
     * @param registered brokers, those that are down included
     * @param config one broker's settings; empty for a user who may not read them
     */
    public record Brokers(int registered, Config config) {}

    private BrokerChecks() {}

    /** False if the cluster cannot serve Muster, and so may not understand the other checks. */
    public static boolean checkVersion(Admin admin, FindingList found) throws ExecutionException, InterruptedException {
        boolean mayDeadlock = false;
        boolean enabled = true;
        for (Node node : admin.describeCluster().nodes().get()) {
            DescribeFeaturesResult answer = admin.describeFeatures(new DescribeFeaturesOptions().nodeId(node.id()));
            if (!renewsLocks(answer)) {
                found.add(
                        Check.VERSION,
                        Severity.PROBLEM,
                        "broker " + node.id() + " is older than Kafka 4.2, and cannot renew the lock of a long job",
                        UPGRADE);
                return false;
            }
            FeatureMetadata features = answer.featureMetadata().get();
            FinalizedVersionRange share = features.finalizedFeatures().get("share.version");
            enabled &= share != null && share.maxVersionLevel() >= 1;
            SupportedVersionRange metadata = features.supportedFeatures().get("metadata.version");
            mayDeadlock |= metadata != null && metadata.maxVersion() == METADATA_OF_4_2;
        }
        if (!enabled) {
            found.add(
                    Check.VERSION,
                    Severity.PROBLEM,
                    "share groups are turned off",
                    UPGRADE + ", and on an upgraded cluster: kafka-features.sh upgrade --feature share.version=1");
        } else if (mayDeadlock) {
            found.add(
                    Check.VERSION,
                    Severity.WARNING,
                    "this is Kafka 4.2, which does not tell its patch release, and 4.2.0 can deadlock (KAFKA-20505)",
                    "make sure that every broker runs 4.2.1 or newer");
        }
        return enabled;
    }

    public static Brokers check(Admin admin, FindingList found) throws ExecutionException, InterruptedException {
        Collection<Node> nodes = admin.describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                .nodes()
                .get();
        Brokers brokers = new Brokers(nodes.size(), config(admin, nodes));
        checkOwnTopic(admin, brokers, "__consumer_offsets", "offsets.topic.replication.factor", found);
        checkOwnTopic(admin, brokers, "__share_group_state", "share.coordinator.state.topic.replication.factor", found);
        return brokers;
    }

    /** Kafka 4.1 reports the same features for its preview, so only the version of the request tells. */
    private static boolean renewsLocks(DescribeFeaturesResult answer) throws ExecutionException, InterruptedException {
        try {
            ApiVersion acknowledge = ((InternalDescribeFeaturesResult) answer)
                    .nodeApiVersions()
                    .get()
                    .apiVersion(ApiKeys.SHARE_ACKNOWLEDGE);
            return acknowledge != null && acknowledge.maxVersion() >= ACKNOWLEDGE_WITH_RENEWAL;
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof UnsupportedVersionException) {
                return false;
            }
            throw failure;
        }
    }

    private static Config config(Admin admin, Collection<Node> nodes) throws ExecutionException, InterruptedException {
        Node live = nodes.stream().filter(node -> !node.isFenced()).findFirst().orElse(null);
        try {
            if (live != null) {
                ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, live.idString());
                return admin.describeConfigs(List.of(broker))
                        .all()
                        .get()
                        .values()
                        .iterator()
                        .next();
            }
        } catch (ExecutionException failure) {
            if (!(failure.getCause() instanceof AuthorizationException)) {
                throw failure;
            }
        }
        return new Config(List.of());
    }

    /** Kafka makes these topics on first use, and tells no client when it cannot. */
    private static void checkOwnTopic(Admin admin, Brokers brokers, String topic, String setting, FindingList found)
            throws ExecutionException, InterruptedException {
        String wanted = Repairs.value(brokers.config(), setting);
        try {
            int replicas = admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .values()
                    .iterator()
                    .next()
                    .partitions()
                    .get(0)
                    .replicas()
                    .size();
            if (replicas < SAFE_REPLICAS && brokers.registered() >= SAFE_REPLICAS) {
                found.add(
                        Check.REPLICATION,
                        Severity.WARNING,
                        "Kafka's topic " + topic + " has a replication factor of " + replicas
                                + ", so losing one broker can stop all work",
                        "give it three replicas with kafka-reassign-partitions.sh");
            }
        } catch (ExecutionException failure) {
            boolean missing = failure.getCause() instanceof UnknownTopicOrPartitionException;
            if (!missing && !(failure.getCause() instanceof AuthorizationException)) {
                throw failure;
            }
            if (missing && !wanted.isEmpty() && Integer.parseInt(wanted) > brokers.registered()) {
                found.add(
                        Check.REPLICATION,
                        Severity.BLOCKED,
                        "Kafka cannot create its topic " + topic + ", so no job would ever run: " + setting + " is "
                                + wanted + ", and the number of brokers is " + brokers.registered(),
                        "start the other brokers, or restart these with " + setting + "=" + brokers.registered());
            }
        }
    }
}

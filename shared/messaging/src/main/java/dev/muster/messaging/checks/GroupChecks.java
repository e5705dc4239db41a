package dev.muster.messaging.checks;

import static dev.muster.messaging.checks.Repairs.value;

import dev.muster.messaging.checks.BrokerChecks.Brokers;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeShareGroupsOptions;
import org.apache.kafka.clients.admin.ShareGroupDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/** The settings of the lanes' share groups, and whether Kafka gives their members anything to read. */
public final class GroupChecks {
    private static final String OFFSET_RESET = "share.auto.offset.reset";
    private static final String RENEWAL = "share.renew.acknowledge.enable";
    private static final String DELIVERY_LIMIT = "share.delivery.count.limit";
    private static final int USUAL_DELIVERIES = 5;

    /** A worker takes three deliveries to narrow down a suspect, and the last to end a record that nobody can read. */
    private static final int LEAST_DELIVERIES = 4;

    private final List<String> groups;
    private final Map<String, Integer> deliveryLimits = new ConcurrentHashMap<>();
    private Set<String> stalledBefore = Set.of();

    public GroupChecks(List<String> groups) {
        this.groups = groups;
    }

    /** How often the broker delivers one of this group's records before it drops it. */
    public int deliveryLimit(String group) {
        return deliveryLimits.getOrDefault(group, USUAL_DELIVERIES);
    }

    public void checkSettings(Admin admin, Brokers brokers, FindingList found, Repairs repairs)
            throws ExecutionException, InterruptedException {
        List<ConfigResource> resources = groups.stream()
                .map(group -> new ConfigResource(ConfigResource.Type.GROUP, group))
                .toList();
        Map<ConfigResource, KafkaFuture<Config>> configs =
                admin.describeConfigs(resources).values();
        for (ConfigResource group : resources) {
            KafkaFuture<Config> call = Objects.requireNonNull(configs.get(group));
            if (!found.permits(call, "DescribeConfigs on group", group.name())) {
                continue;
            }
            Config config = call.get();
            if (!value(config, OFFSET_RESET).equals("earliest")) {
                repairs.addRoutine(
                        group,
                        OFFSET_RESET,
                        "earliest",
                        problem(
                                "group {} would miss every job sent before its first worker joined",
                                "set its " + OFFSET_RESET + "=earliest"));
            }
            if (value(config, RENEWAL).equals("false")) {
                repairs.add(
                        group,
                        RENEWAL,
                        true,
                        problem(
                                "group {} has " + RENEWAL + "=false, so every long job would lose its lock and fail",
                                "set it to true"));
            }
            checkDeliveries(group, config, brokers, found, repairs);
        }
    }

    /** Needs no permission on the cluster. A group counts as stalled once two calls in a row have found it so. */
    public void checkMembers(Admin admin, FindingList found) throws InterruptedException {
        Map<String, KafkaFuture<ShareGroupDescription>> described = admin.describeShareGroups(
                        groups, new DescribeShareGroupsOptions().includeAuthorizedOperations(true))
                .describedGroups();
        Set<String> stalled = new HashSet<>();
        for (String name : groups) {
            try {
                ShareGroupDescription group =
                        Objects.requireNonNull(described.get(name)).get();
                Set<AclOperation> allowed = group.authorizedOperations();
                if (allowed != null && !allowed.isEmpty() && !allowed.contains(AclOperation.READ)) {
                    found.lacks(Severity.WARNING, "Read on group", name);
                }
                if (!group.members().isEmpty()
                        && group.members().stream()
                                .allMatch(member ->
                                        member.assignment().topicPartitions().isEmpty())) {
                    stalled.add(name);
                }
            } catch (ExecutionException failure) {
                // Any other failure is of a group that nobody has joined yet.
                if (failure.getCause() instanceof AuthorizationException) {
                    found.lacks(Severity.WARNING, "Read on group", name);
                } else if (failure.getCause() instanceof RetriableException) {
                    stalled.add(name);
                }
            }
            if (stalled.contains(name) && stalledBefore.contains(name)) {
                found.add(
                        new Finding(
                                Check.REPLICATION,
                                Severity.PROBLEM,
                                "Kafka gives the workers of group {} no partition, so its jobs stay queued",
                                "see that share.coordinator.state.topic.replication.factor and"
                                        + " offsets.topic.replication.factor, both 3 by default, are at most the"
                                        + " number of brokers"),
                        name);
            }
        }
        stalledBefore = stalled;
    }

    /** Before Kafka 4.3 only the broker has the setting. */
    private void checkDeliveries(
            ConfigResource group, Config config, Brokers brokers, FindingList found, Repairs repairs) {
        String own = value(config, DELIVERY_LIMIT);
        String given = own.isEmpty() ? value(brokers.config(), "group." + DELIVERY_LIMIT) : own;
        int limit = given.isEmpty() ? USUAL_DELIVERIES : Integer.parseInt(given);
        deliveryLimits.put(group.name(), limit < LEAST_DELIVERIES ? USUAL_DELIVERIES : limit);
        if (limit >= LEAST_DELIVERIES) {
            return;
        }
        Finding tooLow = problem(
                "group {} has " + DELIVERY_LIMIT + "=" + limit + ", so Kafka could drop a job whose worker died",
                "set " + (own.isEmpty() ? "the brokers' group." + DELIVERY_LIMIT : "it") + " to " + USUAL_DELIVERIES);
        if (own.isEmpty()) {
            found.add(tooLow, group.name());
        } else {
            repairs.add(group, DELIVERY_LIMIT, USUAL_DELIVERIES, tooLow);
        }
    }

    private static Finding problem(String fact, String remedy) {
        return new Finding(Check.SETTINGS, Severity.PROBLEM, fact, remedy);
    }
}

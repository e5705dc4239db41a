package dev.muster.messaging.kafka;

import dev.muster.messaging.checks.BrokerChecks;
import dev.muster.messaging.checks.BrokerChecks.Brokers;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.checks.FindingList;
import dev.muster.messaging.checks.GroupChecks;
import dev.muster.messaging.checks.Repairs;
import dev.muster.messaging.checks.TopicChecks;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Runs the checks on one cluster, makes the topics that are missing, and mends the settings that are Muster's own. */
public final class Checkup {
    private static final Duration WARNED_SKEW = Duration.ofSeconds(5);
    private static final Duration HARMFUL_SKEW = Duration.ofMinutes(1);
    private static final int LOOKS_FOR_NEW_TOPICS = 100;

    private final Admin admin;
    private final KafkaSettings settings;
    private final TopicSetup setup;
    private final GroupChecks groups;
    private volatile Map<String, TopicDescription> topics = Map.of();

    Checkup(Admin admin, KafkaSettings settings) {
        this.admin = admin;
        this.settings = settings;
        setup = new TopicSetup(admin, settings);
        groups = new GroupChecks(setup.lanes);
    }

    /** What a service would find as it starts, but with no waiting for a cluster that does not answer. */
    public static List<Finding> once(KafkaSettings settings) throws InterruptedException {
        Admin admin = Admins.open(settings, "doctor");
        if (admin == null) {
            return unreachable("no broker's host name is known");
        }
        try {
            return new Checkup(admin, settings).prepare();
        } catch (ExecutionException failure) {
            return unreachable(
                    failure.getCause() instanceof RetriableException
                            ? settings + " does not answer"
                            : Failures.describe(failure));
        } finally {
            Admins.closeQuietly(admin);
        }
    }

    /** The checks of start-up. Nothing is created on a cluster that cannot serve. */
    List<Finding> prepare() throws ExecutionException, InterruptedException {
        for (int look = 1; ; look++) {
            try {
                return inspect(true).list();
            } catch (ExecutionException failure) {
                // Brokers hear of a new topic a moment after it is made.
                if (!(failure.getCause() instanceof UnknownTopicOrPartitionException) || look == LOOKS_FOR_NEW_TOPICS) {
                    throw failure;
                }
                Thread.sleep(100);
            }
        }
    }

    /** The same on a running service, with the checks that need one. */
    synchronized List<Finding> repeat(Publisher publisher, Clock clock)
            throws ExecutionException, InterruptedException {
        FindingList found = inspect(false);
        groups.checkMembers(admin, found);
        checkClock(publisher, clock, found);
        return found.list();
    }

    Map<String, TopicDescription> topics() {
        return topics;
    }

    int deliveryLimit(String lane) {
        return groups.deliveryLimit(lane);
    }

    /** Compares this clock with that of the broker that leads the turns topic, as every other service does. */
    private void checkClock(Publisher publisher, Clock clock, FindingList found) throws InterruptedException {
        if (found.list().stream().anyMatch(finding -> finding.check() == Check.PERMISSIONS)) {
            return;
        }
        TopicPartition turns = new TopicPartition(settings.topic(Topic.TURNS), 0);
        try {
            long before = clock.millis();
            Position probe = publisher.send(Topic.TURNS, "clock", null).get();
            ListOffsetsResultInfo latest = admin.listOffsets(Map.of(turns, OffsetSpec.maxTimestamp()))
                    .partitionResult(turns)
                    .get();
            long aheadMs = Math.max(0, before - latest.timestamp()) - Math.max(0, latest.timestamp() - clock.millis());
            // An earlier record with a later time is from another broker, or from before the clock was set.
            if (latest.offset() >= probe.offset() && Math.abs(aheadMs) > WARNED_SKEW.toMillis()) {
                found.add(
                        Check.CLOCK,
                        Math.abs(aheadMs) > HARMFUL_SKEW.toMillis() ? Severity.PROBLEM : Severity.WARNING,
                        "this machine's clock is about " + Math.round(Math.abs(aheadMs) / 5000.0) * 5 + " s "
                                + (aheadMs > 0 ? "ahead of" : "behind")
                                + " the broker's, so jobs and holds may expire at the wrong time",
                        "keep every machine's clock in step, as with NTP");
            }
        } catch (ExecutionException failure) {
            found.add(
                    Check.CLOCK,
                    Severity.WARNING,
                    "the clocks could not be compared",
                    "see why Kafka does not take a record in " + turns.topic());
        }
    }

    private FindingList inspect(boolean create) throws ExecutionException, InterruptedException {
        FindingList found = new FindingList();
        if (!BrokerChecks.checkVersion(admin, found)) {
            return found;
        }
        Brokers brokers = BrokerChecks.check(admin, found);
        if (create && !found.hasProblem()) {
            setup.createMissing(brokers.registered(), found);
        }
        Repairs repairs = new Repairs();
        if (!create || !found.hasProblem()) {
            boolean oneCopyWanted = brokers.registered() == 1 && settings.replicationFactor() == 1;
            topics = new TopicChecks(found, repairs, oneCopyWanted).check(admin, setup.plans);
        }
        groups.checkSettings(admin, brokers, found, repairs);
        repairs.apply(admin, found);
        return found;
    }

    private static List<Finding> unreachable(String fact) {
        return List.of(new Finding(
                Check.CONNECTION,
                Severity.PROBLEM,
                fact,
                "check --kafka, the brokers' advertised.listeners, and the SASL and TLS settings in --kafka-config"));
    }
}

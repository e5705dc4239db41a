package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.cli.serve.EmbeddedBroker;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.FindingList;
import dev.muster.messaging.checks.GroupChecks;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Lane;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;

class DoctorTest {
    /** Runs the command, checks its exit status and gives what it printed. */
    static String doctor(int status, KafkaSettings kafka, String... more) {
        List<String> args = new ArrayList<>(
                List.of("doctor", "--kafka", kafka.bootstrap(), "--topic-prefix", kafka.prefix(), "--time-limit=4m"));
        args.addAll(List.of(more));
        StringWriter out = new StringWriter();
        PrintWriter both = new PrintWriter(out);

        int actual = Muster.commandLine().setOut(both).setErr(both).execute(args.toArray(String[]::new));

        assertThat(actual).as(out.toString()).isEqualTo(status);
        return out.toString();
    }

    @Test
    void sendsAJobThroughWithNoServiceRunningAndThenNamesEachProblem() throws Exception {
        try (Rig rig = new Rig()) {
            String lane = rig.settings.topic(Worker.QUBO, Lane.LONG);
            rig.configure(ConfigResource.Type.GROUP, lane, Map.of("share.renew.acknowledge.enable", "false"));

            assertThat(doctor(0, rig.settings))
                    .containsPattern("ok +job +solved by a worker in this process")
                    .containsPattern("warning +replication +topic .* has a replication factor of 1")
                    .doesNotContain("skipped");
            assertThat(rig.read(Topic.JOBS)).as("the job's result").hasSize(1);
            Wait.until("its pool is gone", () -> rig.cluster.pools().list().size() == 1);

            rig.configure(ConfigResource.Type.TOPIC, lane, Map.of("retention.bytes", "5000000"));
            rig.configure(
                    ConfigResource.Type.TOPIC, rig.settings.topic(Topic.JOBS), Map.of("max.message.bytes", "1000"));

            assertThat(doctor(1, rig.settings))
                    .contains(
                            "retention.bytes=5000000", "Remedy: it must be -1", "max.message.bytes=1000", "2 problems")
                    .containsPattern("skipped +job");
            rig.cluster.check(Clock.systemUTC());
            assertThat(rig.cluster.health().problems())
                    .as("a service that is running")
                    .contains("retention.bytes");
        }
    }

    @Test
    void aClockThatDiffersFromTheBrokersIsFound() throws InterruptedException {
        try (Cluster cluster = TestKafka.connect(TestKafka.shared().settings())) {
            assertThat(clockFindings(cluster, Duration.ZERO)).isEmpty();
            assertThat(clockFindings(cluster, Duration.ofMinutes(10)))
                    .singleElement()
                    .asString()
                    .contains("ahead of the broker's");
            assertThat(clockFindings(cluster, Duration.ofMinutes(-10)))
                    .singleElement()
                    .asString()
                    .contains("behind the broker's");
        }
    }

    @Test
    void kafkasDefaultsOnOneBrokerAreNamedAndNoTopicIsMade() throws Exception {
        String setting = "share.coordinator.state.topic.replication.factor";
        try (EmbeddedBroker broker = EmbeddedBroker.start(0, TestKafka.scratch("defaults"), Map.of(setting, "3"));
                var admin = TestKafka.admin(KafkaSettings.of(broker.bootstrap(), ""))) {
            assertThat(doctor(1, KafkaSettings.of(broker.bootstrap(), "muster.")))
                    .contains(setting + "=1");
            assertThat(admin.listTopics().names().get()).isEmpty();

            assertThatMembersWithNoPartitionAreFound(broker, admin);
        }
    }

    /** What is left to go by for a user who may not read the brokers' settings. */
    private static void assertThatMembersWithNoPartitionAreFound(EmbeddedBroker broker, Admin admin) throws Exception {
        admin.createTopics(List.of(new NewTopic("lane", 1, (short) 1))).all().get();
        Map<String, Object> config = Map.of("bootstrap.servers", broker.bootstrap(), "group.id", "lane");
        GroupChecks checks = new GroupChecks(List.of("lane"));
        try (var slot = new KafkaShareConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            slot.subscribe(List.of("lane"));
            Wait.until("the slot has joined", () -> {
                slot.poll(Duration.ofMillis(50));
                return admin.listGroups().all().get().stream()
                        .anyMatch(group -> group.groupState().equals(Optional.of(GroupState.STABLE)));
            });
            FindingList first = new FindingList();
            FindingList second = new FindingList();
            checks.checkMembers(admin, first);
            checks.checkMembers(admin, second);

            assertThat(first.list())
                    .as("a new group looks the same for a moment")
                    .isEmpty();
            assertThat(second.list()).singleElement().asString().contains("group lane no partition");
        }
    }

    private static List<Finding> clockFindings(Cluster cluster, Duration skew) throws InterruptedException {
        return cluster.check(Clock.offset(Clock.systemUTC(), skew)).stream()
                .filter(finding -> finding.check() == Check.CLOCK)
                .toList();
    }
}

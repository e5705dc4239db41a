package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Status;
import dev.muster.core.testing.Needs;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.Lane;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Apache's own releases of the broker, which Maven fetches, with Kafka's defaults but for those of a single node. */
class KafkaVersionsSoak {
    private static final String NEWEST = "[4.2.1,)";
    private static final int LOCK_MS = 4000;

    private final List<Child> children = new ArrayList<>();

    @AfterEach
    void stop() {
        children.forEach(Child::kill);
    }

    @Test
    void kafka41IsRefusedThoughItsPreviewOfShareGroupsIsOn() throws IOException {
        KafkaSettings kafka = broker("4.1.1", List.of("--feature", "share.version=1"));

        assertRefused(kafka, "Muster needs Kafka 4.2.1 or newer");
    }

    @Test
    void aDeliveryLimitThatIsTooLowIsRefusedWhereOnlyTheBrokerHasIt() throws IOException {
        KafkaSettings kafka = broker("4.2.1", List.of(), "group.share.delivery.count.limit=2");

        assertRefused(kafka, "set the brokers' group.share.delivery.count.limit to 5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.2.1", NEWEST})
    void theDoctorPassesItAndAJobOutlastsItsLock(String version) throws Exception {
        KafkaSettings kafka = broker(version, List.of(), "group.share.min.record.lock.duration.ms=" + LOCK_MS);

        Child doctor = own(Child.start("doctor", "--kafka", kafka.bootstrap(), "--time-limit", "2m"));
        assertThat(doctor.exitStatus()).as(() -> doctor.out() + doctor.err()).isZero();
        System.out.print(doctor.out());
        assertThat(doctor.out().contains("4.2.0 can deadlock")).isEqualTo(version.equals("4.2.1"));

        try (Rig rig = new Rig(kafka)) {
            rig.shortenLocks(Lane.LONG, LOCK_MS);
            Child worker = rig.workerProcess();
            String job = rig.sendJob("slow", 3 * LOCK_MS);

            assertThat(rig.result(job).result().status()).isEqualTo(Status.DONE);
            assertThat(rig.allResults(job)).hasSize(1);
            assertThat(worker.api().metric("muster_redeliveries_total")).isZero();
        }
    }

    private void assertRefused(KafkaSettings kafka, String remedy) {
        Child worker = own(Child.service("worker-qubo", kafka));
        Wait.until(
                "the worker has decided",
                () -> !worker.isAlive() || worker.api().isReady());
        assertThat(worker.isAlive()).as("it is running").isFalse();
        assertThat(worker.exitStatus()).isEqualTo(1);
        assertThat(worker.err()).contains(remedy);

        Child doctor = own(Child.start("doctor", "--kafka", kafka.bootstrap()));
        assertThat(doctor.exitStatus()).isEqualTo(1);
        assertThat(doctor.out()).contains(remedy);
    }

    private KafkaSettings broker(String version, List<String> formatFlags, String... more) throws IOException {
        Path folder = TestKafka.scratch("release");
        String address = "127.0.0.1:" + Child.freePort();
        String controller = "127.0.0.1:" + Child.freePort();
        List<String> lines = new ArrayList<>(List.of(
                "process.roles=broker,controller",
                "node.id=1",
                "log.dirs=" + folder.resolve("logs"),
                "listeners=PLAINTEXT://" + address + ",CONTROLLER://" + controller,
                "controller.listener.names=CONTROLLER",
                "controller.quorum.voters=1@" + controller,
                "offsets.topic.replication.factor=1",
                "share.coordinator.state.topic.replication.factor=1",
                "share.coordinator.state.topic.min.isr=1"));
        lines.addAll(List.of(more));
        String config = Files.write(folder.resolve("server.properties"), lines).toString();
        String classPath = fetch(version, folder);
        List<String> format = new ArrayList<>(
                List.of("kafka.tools.StorageTool", "format", "-c", config, "--cluster-id=" + Uuid.randomUuid()));
        format.addAll(formatFlags);
        succeed(java(classPath, format));
        own(Child.program(java(classPath, List.of("kafka.Kafka", config)), Map.of()));
        KafkaSettings kafka = KafkaSettings.of(address, "muster.");
        try (var admin = TestKafka.admin(kafka)) {
            Wait.of(admin.describeCluster().nodes().toCompletionStage().toCompletableFuture());
        }
        return kafka;
    }

    private String fetch(String version, Path folder) throws IOException {
        Path listing = folder.resolve("classpath.txt");
        succeed(List.of(
                Needs.program("mvn").toString(),
                "-B",
                "-f",
                Needs.projectRoot()
                        .resolve("system-tests/src/test/resources/kafka/release-pom.xml")
                        .toString(),
                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                "-Dkafka=" + version,
                "-Dmdep.outputFile=" + listing));
        String classPath = Files.readString(listing);
        System.out.println("Starting " + classPath.replaceAll("(?s).*/(kafka_2\\.13-[^/]*)\\.jar.*", "$1"));
        return classPath;
    }

    private static List<String> java(String classPath, List<String> args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx768m",
                "-cp",
                classPath));
        command.addAll(args);
        return command;
    }

    private void succeed(List<String> command) {
        Child program = own(Child.program(command, Map.of()));
        assertThat(program.exitStatus()).as(() -> program.out() + program.err()).isZero();
    }

    private Child own(Child child) {
        children.add(child);
        return child;
    }
}

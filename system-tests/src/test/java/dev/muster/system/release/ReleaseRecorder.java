package dev.muster.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** Has a release write its own listings and samples. Only {@code .ci/record-release} runs it. */
class ReleaseRecorder {
    private static final String MUSTER = "dev.muster.cli.Muster";

    private final String checkout = System.getProperty("release.checkout");
    private final String classPath = System.getProperty("release.classpath");
    private final Release release = Release.named(System.getProperty("release.version"));
    private final SampleWork work = new SampleWork();
    private final Path data = TestKafka.scratch("data");
    private final int kafkaPort = Child.freePort();

    @Test
    void recordRelease() throws IOException {
        Files.createDirectories(release.folder());
        listBuild();
        storeFinishedWork();
        storeQueuedWork();
        recordOutcomes();
    }

    private void listBuild() {
        try (Child lister = start(
                BuildListings.class.getName(),
                List.of(checkout, release.folder().toString()))) {
            assertThat(lister.exitStatus()).as(lister::err).isZero();
        }
    }

    private void storeFinishedWork() {
        try (Child up = start(MUSTER, Release.server("up", data, kafkaPort)).awaitReady()) {
            work.storePools(up.api());
            storeDeadLetter(up.api());
            work.finishWork(up.api());
            stop(up);
        }
    }

    private void storeDeadLetter(Api api) {
        Map<String, Object> config = Map.of("bootstrap.servers", "127.0.0.1:" + kafkaPort);
        try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
            var unused = producer.send(new ProducerRecord<>("muster.requests.qubo.fast", "not a request"));
        }
        Wait.until("it is given up", () -> api.metric("muster_dead_letters_total") == 1);
    }

    private void storeQueuedWork() throws IOException {
        List<String> brokerArgs =
                List.of("broker", "--data", data.toString(), "--kafka-port", String.valueOf(kafkaPort));
        try (Child broker = start(MUSTER, brokerArgs).awaitOutput("Kafka is ready");
                Child coordinator = start(MUSTER, Release.server("coordinator", data, kafkaPort))
                        .awaitReady()) {
            work.queueWork(coordinator.api());
            release.keep(Release.STORED, work.readStored(coordinator.api()));
            stop(coordinator);
            stop(broker);
        }
        release.keepData(data);
    }

    /** What the release itself makes of the folder is what later builds must make of it. */
    private void recordOutcomes() throws IOException {
        try (Child up = start(MUSTER, Release.server("up", release.unpackData(), kafkaPort))
                .awaitReady()) {
            release.keep(Release.OUTCOMES, work.readOutcomes(up.api()));
            release.keep(Release.REFUSALS, BadRequests.sendAll(up.api()));
            Files.write(release.folder().resolve(Release.METRICS), MetricListing.lines(up.api()));
        }
    }

    private Child start(String main, List<String> args) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String listers = Path.of("target/test-classes").toAbsolutePath().toString();
        List<String> command = new ArrayList<>(List.of(java, "-cp", classPath + File.pathSeparator + listers, main));
        command.addAll(args);
        return Child.program(command, Map.of());
    }

    private static void stop(Child server) {
        assertThat(server.terminate()).as(server::err).isZero();
    }
}

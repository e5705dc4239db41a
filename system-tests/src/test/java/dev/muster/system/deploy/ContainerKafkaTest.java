package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** Runs the end-to-end tests tagged {@code any-broker} once more, on Apache's own image. */
class ContainerKafkaTest {
    @Test
    void theEndToEndSuitePassesOnKafkasOwnImage() {
        assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "needs a Docker engine");

        try (KafkaContainer kafka = new KafkaContainer("apache/kafka:" + System.getProperty("kafka.version"))) {
            kafka.withEnv("KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR", "1")
                    .withEnv("KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR", "1")
                    .withEnv("KAFKA_GROUP_SHARE_MIN_HEARTBEAT_INTERVAL_MS", "500")
                    .withEnv("KAFKA_GROUP_SHARE_HEARTBEAT_INTERVAL_MS", "500");
            TestKafka.QUICK_TIMERS.forEach((name, value) ->
                    kafka.withEnv("KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value));
            kafka.start();

            // In another JVM, as this one's tests already share the embedded broker.
            List<String> properties = List.of(
                    "-Xmx2g",
                    "-Dmuster.test.kafka=" + kafka.getBootstrapServers(),
                    "-Dmuster.root=" + Needs.projectRoot());
            try (Child suite = Child.start(AnyBrokerSuite.class, properties, Map.of(), List.of())) {
                await().atMost(Duration.ofMinutes(20)).until(() -> !suite.isAlive());
                assertThat(suite.exitStatus()).as(suite::out).isZero();
            }
        }
    }
}

package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.cli.Muster;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Topic;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartUpTest {
    @Test
    void upServesTheDemoWithOneSetOfMetricsAndStopsCleanly() {
        Map<String, String> environment = Map.of("MUSTER_KAFKA_PORT", "0", "MUSTER_DEMO", "true");
        List<String> args = List.of("up", "--port", String.valueOf(Child.freePort()));
        try (Child up = Child.start(Muster.class, List.of(), environment, args)) {
            up.awaitOutput("curl");

            assertThat(up.api().isReady()).isTrue();
            assertThat(up.api().get("/v1/status").ok().get("workers").toString())
                    .isEqualTo("{\"qubo\":1,\"gnn\":1}");
            assertThat(up.api()
                            .get("/v1/pools/agency/bookings?status=held")
                            .ok()
                            .at("/bookings/0/seats"))
                    .hasSize(3);
            String offered =
                    up.out().substring(up.out().indexOf("-d '") + 4, up.out().lastIndexOf('\''));
            assertThat(up.api().post("/v1/jobs?wait=1m", offered).ok().get("seats"))
                    .hasSize(3);
            assertThat(up.api().metric("muster_worker_tasks_total", "outcome=\"done\""))
                    .isPositive();
            assertThat(up.api().get("/metrics").body())
                    .contains("muster_jobs_total", "muster_solve_seconds_bucket", "jvm_memory_used", "kafka_producer_");
            assertThat(up.terminate()).isZero();
            assertThat(up.err().lines().filter(line -> !line.startsWith("WARNING: ") && !line.contains("Kafka at")))
                    .hasSizeLessThan(8)
                    .allMatch(line -> line.contains(" INFO "));
        }
    }

    @Test
    void aWorkerSaysOnceThatItWaitsForKafkaAndCanBeStoppedMeanwhile() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Child worker =
                        Child.service("worker-qubo", KafkaSettings.of("127.0.0.1:" + silent.getLocalPort(), "m."))) {
            worker.awaitOutput("Waiting for Kafka at 127.0.0.1:" + silent.getLocalPort());

            assertThat(worker.api().get("/healthz").status()).isEqualTo(200);
            assertThat(worker.api().get("/readyz").status()).isEqualTo(503);
            assertThat(worker.api().get("/readyz").body()).contains("waiting for Kafka: it does not answer");
            assertThat(worker.terminate()).isZero();
            assertThat(worker.err().lines())
                    .filteredOn(line -> line.contains("Kafka"))
                    .hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"worker-qubo, --port", "broker, --kafka-port", "up, --kafka-port"})
    void aPortInUseGetsOneLine(String command, String option) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Child child = Child.start(onOwnPorts(command + " " + option + "=" + taken.getLocalPort()))) {
            assertThat(child.exitStatus()).isEqualTo(1);
            assertThat(child.err().lines())
                    .singleElement()
                    .asString()
                    .contains(taken.getLocalPort() + " is in use", option);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "worker-qubo --kafka=localhost, --kafka must be HOST:PORT",
        "worker-qubo --threads=-1, --threads must be from 0 to 200",
        "worker-qubo --topic-prefix=a/b, --topic-prefix may hold",
        "worker-qubo --partitions=0, --partitions must be from 1",
        "worker-qubo --kafka-config=absent.properties, cannot read the Kafka properties",
        "worker-qubo --log-format=xml, JSON",
        "broker --host=0.0.0.0, lets anyone in",
        "broker --host=0.0.0.0 --no-auth, needs --advertised-host"
    })
    void aWrongSettingIsNamed(String command, String reason) {
        StringWriter err = new StringWriter();

        int status = Muster.commandLine().setErr(new PrintWriter(err)).execute(onOwnPorts(command));

        assertThat(status).isEqualTo(2);
        assertThat(err.toString()).contains(reason);
    }

    @ParameterizedTest
    @CsvSource({
        "pools, 1, cleanup.policy, delete, it must be compact",
        "pools, 2, cleanup.policy, compact, must have one",
        "jobs, 1, cleanup.policy, compact, it must be delete",
        "requests.qubo.bulk, 1, retention.bytes, 1000000, it must be -1"
    })
    void aTopicWithUnsafeSettingsIsRefused(String topic, int partitions, String key, String value, String reason)
            throws Exception {
        KafkaSettings settings = TestKafka.shared().settings();
        try (Admin admin = TestKafka.admin(settings)) {
            NewTopic unsafe =
                    new NewTopic(settings.prefix() + topic, partitions, (short) 1).configs(Map.of(key, value));
            admin.createTopics(List.of(unsafe)).all().get();
        }

        assertThatThrownBy(() -> TestKafka.connect(settings))
                .hasMessageContaining("topic " + settings.prefix() + topic)
                .hasMessageContaining(reason);
    }

    @Test
    void topicsKeepJobsForLongerThanTheLongestRetentionOfAnyService() {
        KafkaSettings usual = TestKafka.shared().settings();
        long week = Duration.ofDays(7).toMillis();
        ConfigResource jobs = new ConfigResource(ConfigResource.Type.TOPIC, usual.topic(Topic.JOBS));

        List.of(usual, usual.withRetentionMs(week), usual)
                .forEach(each -> TestKafka.connect(each).close());

        try (Admin admin = TestKafka.admin(usual)) {
            Wait.until(
                    "the retention is raised",
                    () -> week
                            < Long.parseLong(admin.describeConfigs(List.of(jobs))
                                    .all()
                                    .get()
                                    .get(jobs)
                                    .get("retention.ms")
                                    .value()));
        }
    }

    /** Keeps a command off the default ports, where another Muster may be running, even if it should start. */
    private static String[] onOwnPorts(String command) {
        List<String> args = new ArrayList<>(List.of(command.split(" ", -1)));
        List<String> ports = switch (args.get(0)) {
            case "broker" -> List.of("--kafka-port=0");
            case "up" -> List.of("--kafka-port=0", "--port=0");
            default -> List.of("--port=0", "--kafka=" + TestKafka.shared().bootstrap());
        };
        ports.stream()
                .filter(port -> !command.contains(port.substring(0, port.indexOf('=') + 1)))
                .forEach(args::add);
        return args.toArray(String[]::new);
    }
}

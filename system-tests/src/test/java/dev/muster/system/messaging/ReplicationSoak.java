package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Topic;
import dev.muster.system.harness.Brokers;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** Clusters with fewer live brokers than they are meant to have. */
class ReplicationSoak {
    @Test
    void topicsGetThreeReplicasThoughOneBrokerIsDownAndFewerGetAWarning() throws Exception {
        try (Brokers brokers = Brokers.start(3, "127.0.0.1").awaitReady();
                Admin admin = TestKafka.admin(KafkaSettings.of(brokers.bootstrap(), ""))) {
            KafkaSettings kafka = KafkaSettings.of(brokers.bootstrap(), "muster.");
            brokers.nodes().get(2).terminate();
            Wait.until(
                    "it is not listed",
                    () -> admin.describeCluster().nodes().get().size() == 2);

            try (Rig rig = new Rig(kafka)) {
                String jobs = kafka.topic(Topic.JOBS);
                ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, jobs);
                assertThat(admin.describeTopics(List.of(jobs))
                                .allTopicNames()
                                .get()
                                .get(jobs)
                                .partitions())
                        .allSatisfy(
                                partition -> assertThat(partition.replicas()).hasSize(3));
                assertThat(admin.describeConfigs(List.of(topic))
                                .all()
                                .get()
                                .get(topic)
                                .get("min.insync.replicas")
                                .value())
                        .isEqualTo("2");
                Child worker = rig.workerProcess();
                assertThat(rig.result(rig.sendJob("t", 1000)).result().optimal())
                        .isTrue();
                assertThat(worker.err()).doesNotContain("losing one broker");
            }
            try (Child weak = Child.service(
                    "worker-qubo", KafkaSettings.of(brokers.bootstrap(), "weak."), "--replication-factor=2")) {
                assertThat(weak.awaitReady().err())
                        .contains("replication factor of 2, so losing one broker can lose accepted jobs");
            }
        }
    }

    @Test
    void aCoordinatorSaysWhyItAcceptsNoJobThatKafkaCouldNeverHandOut() throws Exception {
        String setting = "share.coordinator.state.topic.replication.factor";
        try (Brokers brokers = Brokers.start(1, "127.0.0.1", setting + "=3").awaitReady();
                Child coordinator = Child.service("coordinator", KafkaSettings.of(brokers.bootstrap(), "muster."))) {
            Wait.until("it has decided", () -> readiness(coordinator).matches(".*(\"ok\"|" + setting + ").*"));

            assertThat(readiness(coordinator)).contains(setting + "=1");
            assertThat(coordinator.err()).contains(setting + "=1");
            assertThat(coordinator.api().metric("muster_kafka_findings", "severity=\"problem\""))
                    .isEqualTo(1);
            assertThat(coordinator.api().post("/v1/jobs", Fleet.job("t", 1000)).status())
                    .isEqualTo(503);
        }
    }

    private static String readiness(Child service) {
        try {
            return service.api().get("/readyz").body().strip();
        } catch (UncheckedIOException notListening) {
            return "";
        }
    }
}

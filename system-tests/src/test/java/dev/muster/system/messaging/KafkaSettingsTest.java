package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;

/** Settings that another team may have chosen, for the groups or in a shared file of client properties. */
class KafkaSettingsTest {
    @Test
    void propertiesThatWereMeantForOtherClientsDoNoHarm() throws Exception {
        KafkaSettings usual = TestKafka.shared().settings();
        Map<String, String> foreign = Map.ofEntries(
                Map.entry("heartbeat.interval.ms", "10000"),
                Map.entry("partition.assignment.strategy", "org.apache.kafka.clients.consumer.RoundRobinAssignor"),
                Map.entry("group.protocol", "consumer"),
                Map.entry("group.remote.assignor", "uniform"),
                Map.entry("interceptor.classes", ""),
                Map.entry("share.acknowledgement.mode", "implicit"),
                Map.entry("key.deserializer", "com.example.Absent"),
                Map.entry("partitioner.class", "com.example.Absent"),
                Map.entry("max.in.flight.requests.per.connection", "10"),
                Map.entry("retries", "0"));

        try (Rig rig =
                new Rig(new KafkaSettings(usual.bootstrap(), usual.prefix(), foreign, 1, 0, usual.retentionMs()))) {
            rig.worker(new SimpleMeterRegistry());
            String job = rig.sendJob("t", 1000);

            assertThat(rig.result(job).result().optimal()).isTrue();
        }
    }

    @Test
    void aLongJobEndsThoughRenewalWasTurnedOffAndTheDeliveryLimitLowered() throws Exception {
        try (Rig rig = new Rig()) {
            for (Lane lane : List.of(Lane.LONG, Lane.RETRY)) {
                rig.shortenLocks(lane, 2000);
                configure(
                        rig,
                        lane,
                        Map.of("share.renew.acknowledge.enable", "false", "share.delivery.count.limit", "2"));
            }
            MeterRegistry meters = new SimpleMeterRegistry();
            rig.worker(meters);

            String job = rig.sendJob("slow", 3000);

            Wait.until("it ends, or is lost", () -> rig.hasEnded(job) || redeliveries(meters) > 0);
            assertThat(redeliveries(meters)).isZero();
            assertThat(rig.result(job).result().status()).isEqualTo(Status.DONE);
        }
    }

    @Test
    void aJobIsNotGivenUpWhileTheBrokerWouldDeliverItAgain() throws Exception {
        try (Rig rig = new Rig()) {
            configure(rig, Lane.FAST, Map.of("share.delivery.count.limit", "10"));
            String job = rig.send(Request.job(Rig.ticket(1000), Rig.task("t")));
            release(rig, 5);

            rig.worker(new SimpleMeterRegistry());

            assertThat(rig.result(job).result().status()).isEqualTo(Status.DONE);
        }
    }

    private static void configure(Rig rig, Lane lane, Map<String, String> values) {
        rig.configure(ConfigResource.Type.GROUP, rig.settings.topic(Worker.QUBO, lane), values);
    }

    private static double redeliveries(MeterRegistry meters) {
        return meters.get("muster.redeliveries").tag("lane", "long").counter().count();
    }

    /** Takes the fast lane's record and lets it go, as a worker does whose replies Kafka refuses. */
    private static void release(Rig rig, int times) {
        String topic = rig.settings.topic(Worker.QUBO, Lane.FAST);
        Map<String, Object> config = rig.settings.clientConfig("test");
        config.putAll(Map.of("group.id", topic, "share.acknowledgement.mode", "explicit"));
        try (var consumer =
                new KafkaShareConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of(topic));
            for (int released = 0; released < times; ) {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                    consumer.acknowledge(record, AcknowledgeType.RELEASE);
                    released++;
                }
            }
        }
    }
}

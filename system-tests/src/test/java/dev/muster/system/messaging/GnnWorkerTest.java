package dev.muster.system.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.core.GnnOptions;
import dev.muster.core.Options;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import dev.muster.worker.gnn.GnnWorker;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import dev.muster.worker.gnn.tensor.Resources;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The GNN worker and its registry on a real broker. */
class GnnWorkerTest {
    @Test
    @Tag("long")
    void aModelServesAnotherProcessAndANewOneAfterEverythingIsKilled() throws Exception {
        String port = String.valueOf(Child.freePort());
        KafkaSettings kafka = KafkaSettings.of("127.0.0.1:" + port, "muster.");
        String data = TestKafka.scratch("gnn-broker").toString();
        Result trained;
        Result poolModel;
        try (Child broker = Child.start("broker", "--kafka-port", port, "--data", data)) {
            try (Child first = Child.service("worker-gnn", kafka);
                    Rig rig = new Rig(kafka)) {
                trained = solve(rig, SolverName.GNN, Rig.task("t"));
                GnnOptions brief =
                        new GnnOptions(GnnOptions.Preset.DEFAULT, null, null, null, null, null, null, 5, null, false);
                Ticket training = Rig.ticket(
                        "acme", 0, options(SolverName.GNN_POOL).gnn(brief).build());
                poolModel =
                        rig.result(rig.send(Request.train(training, List.of()))).result();
                assertThat(trained.team().members()).containsExactly("bo");
                first.terminate();

                try (Child second = first.again()) {
                    assertUsed(rig, trained, poolModel);
                    assertThat(second.api().metric("muster_gnn_registry_lookups_total", "result=\"hit\""))
                            .isEqualTo(2);
                    broker.kill();
                    second.kill();
                }
            }
            try (Child newBroker = broker.again();
                    Child third = Child.service("worker-gnn", kafka);
                    Rig rig = new Rig(kafka)) {
                assertUsed(rig, trained, poolModel);
                assertThat(third.api().metric("muster_gnn_registry_models")).isEqualTo(2);
                assertThat(newBroker.isAlive()).isTrue();
            }
        }
    }

    @Test
    void aBatchSharesTensorsAndTheTopicStaysBoundedPastDamagedModels() throws Exception {
        try (Rig rig = new Rig()) {
            Wait.of(rig.cluster.publisher().send(Topic.MODELS, "noise", "not a model".getBytes(UTF_8)));
            Wait.of(Blobs.put(
                    rig.cluster.publisher(),
                    Topic.MODELS,
                    "later",
                    "{\"formatVersion\":2}".getBytes(UTF_8),
                    new byte[4]));
            MeterRegistry meters = new SimpleMeterRegistry();
            Resources resources = new Resources(DeviceChoice.AUTO, 1, 256, 5);
            rig.own(GnnWorker.start(rig.cluster, resources, new WorkerSettings(1, 1, 1, 600_000, 1), meters));

            Ticket ticket = Rig.ticket("acme", 0, options(SolverName.GNN).build());
            assertThat(rig.results(rig.send(Request.chunk(ticket, 0, Rig.tasks(20))), 20))
                    .allSatisfy(job -> assertThat(job.result().team().value()).isEqualTo(70));
            assertThat(meters.get("muster.gnn.batch.size").summary().max()).isGreaterThan(1);
            assertThat(meters.get("muster.gnn.registry.damaged")
                            .functionCounter()
                            .count())
                    .isEqualTo(2);

            Wait.until(
                    "only five models and the two damaged ones are left",
                    () -> rig.live(Topic.MODELS).size() == 7);
            ModelTopic catalogue = rig.own(ModelTopic.follow(rig.cluster));
            Wait.of(catalogue.caughtUp());
            assertThat(catalogue.index().list()).hasSize(5);

            Result warm = solve(rig, SolverName.GNN_WARM, Task.of("other", "java"));
            assertThat(warm.report().similarity()).isEqualTo(0.5);
        }
    }

    @Test
    void aMissingGpuStopsTheStartBeforeAnyWaitForKafka() {
        StringWriter err = new StringWriter();
        int status = Muster.commandLine()
                .setErr(new PrintWriter(err, true))
                .execute(
                        "worker-gnn", "--device", "gpu:999", "--kafka", "127.0.0.1:" + Child.freePort(), "--port", "0");

        assertThat(status).isEqualTo(2);
        assertThat(err.toString()).contains("--device gpu:999 cannot be used");
    }

    private static void assertUsed(Rig rig, Result trained, Result poolModel) {
        Result replayed = solve(rig, SolverName.GNN_SIM, Rig.task("again"));
        assertThat(replayed.report().model()).isEqualTo(trained.report().storedModel());
        assertThat(replayed.team()).isEqualTo(trained.team());
        assertThat(solve(rig, SolverName.GNN_POOL, Rig.task("unseen")).report().model())
                .isNotNull()
                .isEqualTo(poolModel.report().storedModel());
    }

    private static Result solve(Rig rig, SolverName solver, Task task) {
        Ticket ticket = Rig.ticket("acme", 0, options(solver).build());
        Result result = rig.result(rig.send(Request.job(ticket, task))).result();
        assertThat(result.status()).as(result.reason()).isEqualTo(Status.DONE);
        return result;
    }

    private static Options.Builder options(SolverName solver) {
        return Options.builder().solver(solver).polish(false).timeLimitMs(120_000);
    }
}

package dev.muster.system.messaging;

import static dev.muster.system.messaging.Rig.HOUR_MS;
import static dev.muster.system.messaging.Rig.task;
import static dev.muster.system.messaging.Rig.ticket;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A worker that dies between handing a request on and acknowledging it leaves two copies. These tests make them. */
@Tag("any-broker")
class GivenUpTasksTest {
    private final Rig rig = new Rig();
    /** The id of each job that reached a handler. */
    private final Queue<String> ran = new ConcurrentLinkedQueue<>();

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void theSecondCopyInTheRetryLaneDoesNotRunOnThisWorkerOrALaterOne() {
        Ticket batch = ticket(HOUR_MS);
        Request suspect = Request.chunk(batch, 1, List.of(task("t1"))).withHistory(new History(2, 0, null));
        String given = Request.jobId(batch.id(), 1);
        rig.sendAgain(Lane.RETRY, suspect);
        lose(Lane.RETRY, 2);
        rig.sendAgain(Lane.RETRY, suspect);

        WorkerLoop first = worker(Worker.QUBO);
        awaitResults(given, 2);
        first.close();
        worker(Worker.QUBO);
        for (Lane lane : Lane.values()) {
            rig.sendAgain(lane, suspect);
        }
        // The whole chunk again, as a coordinator sends it for a client that retries.
        rig.send(Request.chunk(batch, 0, Rig.tasks(3)));
        awaitResults(given, 7);

        assertThat(rig.results(batch.id(), 3))
                .extracting(job -> job.result().status())
                .containsExactly(Status.DONE, Status.FAILED, Status.DONE);
        assertThat(ran).doesNotContain(given).contains(Request.jobId(batch.id(), 2));
        assertThat(rig.allResults(given)).allMatch(job -> job.result().reason().contains("the worker died"));
        assertThat(rig.read(Topic.DEAD_LETTERS)).hasSize(1);
    }

    @Test
    void aTaskWhoseSolverThrewStaysGivenUpButOnlyForThatAcceptanceAndKindOfWorker() {
        Ticket ticket = ticket(HOUR_MS);
        Request job = Request.job(ticket, task("throw"));
        rig.sendAgain(Lane.RETRY, job);
        rig.sendAgain(Lane.RETRY, job);

        worker(Worker.QUBO);
        awaitResults(ticket.id(), 2);
        assertThat(ran).hasSize(1);

        Ticket later =
                new Ticket(ticket.id(), "acme", 0, ticket.acceptedAt() + 1, ticket.expiresAt(), ticket.options(), null);
        rig.sendAgain(Lane.FAST, Request.job(later, task("t")));
        awaitResults(ticket.id(), 3);
        worker(Worker.GNN);
        Wait.of(rig.cluster.publisher().sendAgain(Worker.GNN, Lane.FAST, Request.job(ticket, task("t"))));
        awaitResults(ticket.id(), 4);

        assertThat(rig.allResults(ticket.id()))
                .extracting(each -> each.result().status())
                .containsExactly(Status.FAILED, Status.FAILED, Status.DONE, Status.DONE);
    }

    @Test
    void thePiecesOfAChunkThatRanOutOfDeliveriesDoNotRun() {
        Request.Solve chunk = Request.chunk(ticket(HOUR_MS), 5, Rig.tasks(3));
        String last = chunk.jobId(2);
        rig.send(chunk);
        lose(Lane.BULK, 4);
        worker(Worker.QUBO);
        assertThat(rig.result(last).result().reason()).contains("lost it 4 times");

        rig.sendAgain(Lane.BULK, chunk.slice(2, 3));
        awaitResults(last, 2);

        assertThat(ran).isEmpty();
    }

    private WorkerLoop worker(Worker kind) {
        Handler scripted = new ScriptedWorker();
        Handler recording = items -> {
            items.forEach(item -> ran.add(item.jobId()));
            scripted.handle(items);
        };
        return rig.worker(kind, recording, new SimpleMeterRegistry());
    }

    private void awaitResults(String jobId, int count) {
        Wait.until(count + " copies are answered", () -> rig.allResults(jobId).size() >= count);
    }

    /** Takes the lane's only record and lets it go, as workers that die do, until it has had so many deliveries. */
    private void lose(Lane lane, int times) {
        String topic = rig.settings.topic(Worker.QUBO, lane);
        Map<String, Object> config = rig.settings.clientConfig("loser");
        config.put(ConsumerConfig.GROUP_ID_CONFIG, topic);
        config.put(ConsumerConfig.SHARE_ACKNOWLEDGEMENT_MODE_CONFIG, "explicit");
        try (var consumer =
                new KafkaShareConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of(topic));
            long deadline = System.nanoTime() + Wait.LIMIT.toNanos();
            for (int deliveries = 0; deliveries < times; ) {
                assertThat(System.nanoTime()).as("the record is delivered").isLessThan(deadline);
                for (var record : consumer.poll(Duration.ofSeconds(5))) {
                    deliveries = record.deliveryCount().orElseThrow();
                    consumer.acknowledge(record, AcknowledgeType.RELEASE);
                    consumer.commitSync();
                }
            }
        }
    }
}

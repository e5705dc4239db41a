package dev.muster.system.messaging;

import static dev.muster.system.messaging.Rig.HOUR_MS;
import static dev.muster.system.messaging.Rig.task;
import static dev.muster.system.messaging.Rig.ticket;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Result;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real worker processes that are stopped, frozen and killed. */
@Tag("any-broker")
class WorkerFaultsTest {
    private static final int SHORT_LOCK_MS = 4000;

    private Rig rig;
    private final MeterRegistry successor = new SimpleMeterRegistry();

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void sigtermHandsBackALongJobWithItsTeamAndSpendsNoDelivery() {
        rig = new Rig();
        Child worker = rig.workerProcess("--log-format", "json", "--log-level", "debug");
        String id = startLongJob();

        assertThat(worker.terminate()).isZero();

        assertThat(rig.allResults(id)).isEmpty();
        assertThat(worker.err().lines().map(Api::parse))
                .anyMatch(line -> line.path("job").asText().equals(id));
        cancel(id);
        rig.worker(successor);
        Result result = rig.result(id).result();
        assertThat(result.status()).isEqualTo(Status.CANCELLED);
        assertThat(result.team().members()).as("the successor never solved it").containsExactly("ana");
        assertThat(redeliveries()).isZero();
    }

    @Test
    @Tag("long")
    void aFrozenWorkerLosesItsJobWhichOutlastsTheLockElsewhereAndIsAnsweredOnce() {
        rig = new Rig();
        rig.shortenLocks(Lane.LONG, SHORT_LOCK_MS);
        Child frozen = rig.workerProcess();
        String id = startLongJob();
        frozen.signal("STOP");
        rig.worker(successor);
        Wait.until("the job has passed on", () -> redeliveries() > 0);

        long passedAt = System.nanoTime();
        frozen.signal("CONT");
        frozen.awaitReady();
        Wait.until(
                "the first worker has dropped it",
                () -> frozen.api().metric("muster_worker_busy_slots", "lane=\"long\"") == 0);
        Wait.until(
                "it has outlasted the lock", () -> System.nanoTime() - passedAt > (SHORT_LOCK_MS + 1000) * 1_000_000L);
        cancel(id);

        Result result = rig.result(id).result();
        assertThat(result.status()).isEqualTo(Status.CANCELLED);
        assertThat(result.team().members()).containsExactly("ana");
        Wait.until("the lane is empty", () -> rig.queue(Lane.LONG).lag() == 0);
        assertThat(frozen.api().metric("muster_worker_tasks_total")).isZero();
        assertThat(frozen.api().metric("muster_redeliveries_total", "lane=\"long\""))
                .isZero();
        assertThat(redeliveries()).as("renewals kept the lock").isEqualTo(1);
        assertThat(rig.allResults(id)).hasSize(1);
    }

    @Test
    void aTaskThatKillsItsWorkerEveryTimeFailsAloneAndTheRestOfItsChunkIsSolved() {
        rig = new Rig();
        List<Task> tasks = new ArrayList<>(Rig.tasks(30));
        tasks.set(11, task("kill"));
        String batch = rig.send(Request.chunk(ticket(HOUR_MS), 0, tasks));
        String poison = Request.jobId(batch, 11);

        Child worker = rig.workerProcess();
        for (int deaths = 1; !endsOrDies(batch, 30, worker); deaths++) {
            assertThat(worker.exitStatus()).isEqualTo(ScriptedWorker.KILLED);
            assertThat(deaths).isLessThan(10);
            worker = rig.own(worker.again());
        }

        List<Job> jobs = new ArrayList<>(rig.results(batch, 30));
        Result failed = jobs.remove(11).result();
        assertThat(failed.status()).isEqualTo(Status.FAILED);
        assertThat(failed.reason()).contains("the worker died");
        assertThat(jobs).allMatch(job -> job.result().optimal());
        Request letter = Request.decode(rig.read(Topic.DEAD_LETTERS).get(0).value(), 0);
        assertThat(letter.tasks()).containsExactly(task("kill"));

        // A death at the wrong moment leaves a second copy only now and then, so here is one for certain.
        int results = rig.allResults(poison).size();
        Child survivor = worker;
        rig.sendAgain(Lane.RETRY, letter);
        Wait.until(
                "the copy is answered",
                () -> !survivor.isAlive() || rig.allResults(poison).size() > results);
        Wait.until(
                "the lane is empty",
                () -> !survivor.isAlive() || rig.queue(Lane.RETRY).lag() == 0);
        assertThat(survivor.isAlive()).isTrue();
    }

    @Test
    void sixWorkersOnThreePartitionsAllGetWork() {
        KafkaSettings usual = TestKafka.shared().settings();
        rig = new Rig(new KafkaSettings(usual.bootstrap(), usual.prefix(), Map.of(), 3, 0, usual.retentionMs()));
        List<MeterRegistry> meters = Stream.<MeterRegistry>generate(SimpleMeterRegistry::new)
                .limit(6)
                .toList();
        List<WorkerLoop> workers = meters.stream().map(rig::worker).toList();
        Wait.until("all have joined", () -> workers.stream().allMatch(WorkerLoop::isReady));

        // Which worker takes a chunk is up to the broker and the scheduler, so work comes until each has had some.
        Wait.until("each has solved a task", () -> {
            Ticket batch = ticket(50);
            for (int first = 0; first < 18; first++) {
                rig.send(Request.chunk(batch, first, List.of(task("slow"))));
            }
            rig.results(batch.id(), 18);
            return meters.stream()
                    .allMatch(each ->
                            each.get("muster.worker.tasks").counters().stream().anyMatch(ended -> ended.count() > 0));
        });
    }

    private boolean endsOrDies(String batch, int tasks, Child worker) {
        BooleanSupplier ended =
                () -> IntStream.range(0, tasks).allMatch(index -> rig.hasEnded(Request.jobId(batch, index)));
        Wait.until("the batch ends or the worker dies", () -> ended.getAsBoolean() || !worker.isAlive());
        return worker.isAlive();
    }

    private String startLongJob() {
        Request job = Request.job(ticket(HOUR_MS), task("slow"));
        String id = job.ticket().id();
        Wait.of(rig.cluster.publisher().send(Worker.QUBO, Lane.LONG, job));
        Wait.until(
                "the job has a team",
                () -> rig.progress(id).stream().anyMatch(state -> state.result().team() != null));
        return id;
    }

    private void cancel(String id) {
        Wait.of(rig.cluster.publisher().send(new Cancel(id, Cancel.ALL, Long.MAX_VALUE)));
    }

    private double redeliveries() {
        return successor
                .get("muster.redeliveries")
                .tag("lane", "long")
                .counter()
                .count();
    }
}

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
        String id = startLongJob(HOUR_MS);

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
    void aFrozenWorkerLosesItsJobWhichOutlastsTheLockElsewhereAndIsAnsweredOnce() {
        rig = new Rig();
        rig.shortenLocks(Lane.LONG, SHORT_LOCK_MS);
        Child frozen = rig.workerProcess();
        String id = startLongJob(SHORT_LOCK_MS + 2000);
        frozen.signal("STOP");
        rig.worker(successor);
        Wait.until("the job has passed on", () -> redeliveries() > 0);

        frozen.signal("CONT");

        Result result = rig.result(id).result();
        assertThat(result.status()).isEqualTo(Status.DONE);
        Wait.until("the lane is empty", () -> rig.queue(Lane.LONG).lag() == 0);
        frozen.awaitReady();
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
        int deaths = 0;

        for (Child worker = rig.workerProcess(); !endsOrDies(poison, worker); worker = rig.own(worker.again())) {
            assertThat(worker.exitStatus()).isEqualTo(ScriptedWorker.KILLED);
            assertThat(++deaths).isLessThan(10);
        }

        List<Job> jobs = new ArrayList<>(rig.results(batch, 30));
        Result failed = jobs.remove(11).result();
        assertThat(failed.status()).isEqualTo(Status.FAILED);
        assertThat(failed.reason()).contains("the worker died");
        assertThat(jobs).allMatch(job -> job.result().optimal());
        Wait.until("the letter is stored", () -> !rig.read(Topic.DEAD_LETTERS).isEmpty());
        assertThat(Request.decode(rig.read(Topic.DEAD_LETTERS).get(0).value(), 0)
                        .tasks())
                .containsExactly(task("kill"));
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
        Ticket batch = ticket(50);

        for (int chunk = 0; chunk < 60; chunk++) {
            rig.send(Request.chunk(batch, 2 * chunk, List.of(task("slow-a"), task("slow-b"))));
        }

        rig.results(batch.id(), 120);

        assertThat(meters)
                .allSatisfy(each ->
                        assertThat(each.get("muster.worker.tasks").counters()).anyMatch(ended -> ended.count() > 0));
    }

    private boolean endsOrDies(String jobId, Child worker) {
        Wait.until("the job ends or the worker dies", () -> rig.hasEnded(jobId) || !worker.isAlive());
        return rig.hasEnded(jobId);
    }

    private String startLongJob(long timeLimitMs) {
        Request job = Request.job(ticket(timeLimitMs), task("slow"));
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

package dev.muster.cli.doctor;

import dev.muster.cli.checks.Installation;
import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Check;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.worker.qubo.QuboWorker;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends one job through the real lanes, on a pool of its own. Where no worker runs yet, it starts one. */
final class TrialJob implements AutoCloseable {
    private static final Pool POOL = Pool.of(Expert.of("made-up", 1, "checking"));

    private final Cluster cluster;
    private final Duration limit;
    private final String id = "doctor-" + UUID.randomUUID();
    private final CompletableFuture<Result> result = new CompletableFuture<>();
    private @Nullable WorkerLoop ownWorker;
    private String success = "";

    TrialJob(Cluster cluster, Duration limit) {
        this.cluster = cluster;
        this.limit = limit;
    }

    /** Null if the job went through. */
    @Nullable
    Finding run(MeterRegistry meters) throws InterruptedException {
        try {
            List<QueueState> lanes = cluster.queues().read().stream()
                    .filter(lane -> lane.worker() == Worker.QUBO)
                    .toList();
            if (lanes.stream().allMatch(lane -> lane.members() == 0)) {
                if (!Installation.hasQuboSolvers()) {
                    return problem("no QUBO worker is running to take a job", "start worker-qubo");
                }
                ownWorker = QuboWorker.start(cluster, 1, QuboWorker.DEFAULT_SHORT_BUDGET_MS, meters);
            }
            Result ended = send();
            if (ended.status() != Status.DONE) {
                return problem("the job ended as " + ended.status() + ": " + ended.reason(), "read the workers' logs");
            }
            success = ownWorker == null
                    ? "a running worker solved it"
                    : "solved by a worker in this process, as no other is running";
            return null;
        } catch (TimeoutException late) {
            return problem(
                    "the job had no result within " + limit.toSeconds() + " s",
                    "mend what is named above, and ask the workers' /readyz why they take no jobs");
        } catch (ExecutionException | UnavailableException failure) {
            return problem(
                    "the job could not be sent: " + Failures.describe(failure),
                    "mend that, and read the brokers' logs");
        }
    }

    String success() {
        return success;
    }

    @Override
    public void close() {
        if (ownWorker != null) {
            ownWorker.close();
        }
    }

    private Result send() throws ExecutionException, InterruptedException, TimeoutException {
        long version = cluster.pools().put(id, POOL).get().version();
        try (Follower unused =
                cluster.follow(Topic.JOBS, cluster.ends(Topic.JOBS).get(), entries -> entries.forEach(this::note))) {
            long now = System.currentTimeMillis();
            // It has no expiry, so that a wrong clock is not reported twice.
            Ticket ticket = new Ticket(
                    id, id, version, now, Long.MAX_VALUE, Options.builder().build(), null);
            cluster.publisher()
                    .send(Request.job(ticket, Task.of("trial", "checking")))
                    .get();
            return result.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } finally {
            cluster.pools().delete(id).get();
        }
    }

    private void note(Entry entry) {
        byte[] value = entry.value();
        if (id.equals(entry.key()) && value != null && JobEvent.decode(value) instanceof JobEvent.Ended ended) {
            result.complete(ended.jobs().get(0).job().result());
        }
    }

    private static Finding problem(String fact, String remedy) {
        return new Finding(Check.JOB, Severity.PROBLEM, fact, remedy);
    }
}

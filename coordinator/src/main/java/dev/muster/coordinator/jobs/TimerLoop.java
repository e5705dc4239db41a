package dev.muster.coordinator.jobs;

import dev.muster.coordinator.jobs.index.IndexUpdate;
import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.index.Timer;
import dev.muster.coordinator.jobs.lifecycle.Progress;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Status;
import dev.muster.formats.Job;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Ticket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns the passing of time into events: it expires work, ends races and forgets old runs. Every coordinator does so,
 * and the first event in the log stands.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A timer fires again until the log shows its event.
final class TimerLoop {
    private static final Logger LOG = LoggerFactory.getLogger(TimerLoop.class);
    private static final Duration PAUSE = Duration.ofMillis(50);
    private static final int TIMERS_AT_ONCE = 200;
    private static final long RETRY_MS = 5000;

    private final Cluster cluster;
    private final JobIndex index;
    private final CompletableFuture<Void> caughtUp;
    private final Thread thread = Threads.named("timers").newThread(this::run);
    private volatile boolean closed;

    TimerLoop(Cluster cluster, JobIndex index, CompletableFuture<Void> caughtUp) {
        this.cluster = cluster;
        this.index = index;
        this.caughtUp = caughtUp;
        thread.start();
    }

    void close() {
        closed = true;
        thread.interrupt();
        Threads.join(thread, Duration.ofSeconds(30));
    }

    private void run() {
        while (!closed) {
            try {
                List<Timer> due = caughtUp.isDone() && cluster.isReachable() ? index.due(TIMERS_AT_ONCE) : List.of();
                if (due.isEmpty()) {
                    // The pause lets timers gather, as a busy service has one due every moment.
                    Thread.sleep(PAUSE.toMillis());
                    index.awaitTimer(RETRY_MS);
                } else {
                    index.changeTimers(update -> due.forEach(timer -> fire(timer, update)));
                }
            } catch (InterruptedException closing) {
                return;
            } catch (RuntimeException | OutOfMemoryError failure) {
                LOG.error("Cannot expire jobs, and will keep trying: {}", Failures.describe(failure));
                Threads.pause(Duration.ofMillis(RETRY_MS));
            }
        }
    }

    private void fire(Timer timer, IndexUpdate update) {
        Run run = timer.index() == Timer.FORGET ? null : index.find(timer.id());
        if (run == null || run.hasEnded() || (timer.index() >= 0 && !run.isRunning(timer.index()))) {
            update.retire(timer);
            return;
        }
        long now = System.currentTimeMillis();
        if (timer.index() >= 0) {
            endRace(run, timer.index());
        } else if (now < expiry(run)) {
            update.postpone(timer, expiry(run));
            return;
        } else {
            expire(run);
        }
        update.postpone(timer, now + RETRY_MS);
    }

    private static long expiry(Run run) {
        boolean started = run.status() == Status.RUNNING && (run.header().kind() != Kind.BATCH || run.hasStartedAll());
        return run.header().expiresAt() + (started ? run.header().timeLimitMs() + Ticket.OVERRUN_MS : 0);
    }

    private void expire(Run run) {
        long waitedMs = expiry(run) - run.header().acceptedAt();
        Stopper.stop(
                cluster,
                run,
                Status.FAILED,
                "expired: no worker answered within " + waitedMs + " ms; is a worker for solver "
                        + run.header().solver() + " running?");
        cluster.publisher().send(JobLog.cancelOf(run, Cancel.ALL));
    }

    private void endRace(Run run, int task) {
        Progress progress = index.progress(run, task);
        if (progress != null) {
            Job verdict = progress.best().result().team() == null
                    ? progress.as(Status.FAILED, "no worker found a team in time; raise timeLimitMs")
                    : progress.as(Status.DONE, null);
            cluster.publisher()
                    .send(new JobEvent.Ended(run.id(), run.header().fingerprint(), List.of(JobLine.of(task, verdict))));
        }
    }
}

package dev.muster.messaging.worker;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.TaskRange;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** This worker's try at one task, allocation or training: when it must stop, and what its answer then means. */
final class Attempt {
    static final String EXPIRED = "the job expired before it was solved";

    /** With a budget this long, a client is told of progress even in the fast lane. */
    private static final long WATCHED_BUDGET_MS = 500;

    /** A solver that runs this much past the moment when it had to stop, and twice as long as it might, is stuck. */
    private static final long STUCK_AFTER_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Why the solver was told to stop before its time limit. */
    private enum Cut {
        BUDGET,
        LEAVING,
        CANCELLED
    }

    private final Delivery delivery;
    private final Request request;
    private final int position;
    private volatile @Nullable Cut cut;
    private volatile long seenRevision;
    private volatile boolean started;
    private long startNanos;
    private long allowedNanos = Long.MAX_VALUE;
    private long dueNanos;
    /** The best team of earlier tries. */
    private volatile @Nullable Job carried;

    private @Nullable Outcome outcome;

    Attempt(Delivery delivery, Request request, int position) {
        this.delivery = delivery;
        this.request = request;
        this.position = position;
        carried = request.history().best();
    }

    String jobId() {
        return request instanceof Request.Solve solve
                ? solve.jobId(position)
                : request.ticket().id();
    }

    History history() {
        History history = request.history();
        return new History(history.strikes(), history.spentMs(), carried, history.plan());
    }

    /** Keeps the team of earlier tries only as it stands on the pool and calendar that this one uses. */
    void recheck(Problem problem) {
        Job earlier = carried;
        if (earlier != null
                && !(Objects.equals(earlier.poolVersion(), delivery.poolVersion())
                        && Objects.equals(earlier.calendarVersion(), delivery.calendarVersion()))) {
            Result now = CarriedTeam.rescore(earlier.result(), problem);
            carried = now == null ? null : job(now);
        }
    }

    int index() {
        return request instanceof Request.Solve solve ? solve.first() + position : 0;
    }

    TaskRange tasks() {
        return new TaskRange(request.ticket().id(), request.ticket().acceptedAt(), index(), 1);
    }

    synchronized @Nullable Outcome outcome() {
        return outcome;
    }

    boolean isRunning() {
        return started && outcome() == null;
    }

    boolean isStuck(long nowNanos) {
        return isRunning() && nowNanos - startNanos - dueNanos > Math.max(STUCK_AFTER_NANOS, dueNanos);
    }

    /** Whether clients hear of the start and of each better team. Quick work is not worth the records. */
    boolean isWatched() {
        boolean batch = request instanceof Request.Solve solve && solve.batch();
        return !delivery.lane().isShort()
                || (!batch && delivery.context().settings().shortBudgetMs() >= WATCHED_BUDGET_MS);
    }

    /** Ends work that has been given up or that nobody wants any more, and says whether it did. */
    boolean endIfUnwanted(long now) {
        String givenUp = delivery.context().givenUp().reason(request.ticket(), index());
        if (givenUp != null) {
            // Its worker may have died between the dead letter and the result.
            end(Status.FAILED, givenUp);
        } else if (isCancelled()) {
            end(Status.CANCELLED, null);
        } else if (now >= request.ticket().expiresAt() && !hasRunBefore()) {
            end(Status.FAILED, EXPIRED);
        } else {
            return false;
        }
        return true;
    }

    @Nullable
    Control start() {
        long now = System.currentTimeMillis();
        if (started || outcome() != null || endIfUnwanted(now)) {
            return null;
        }
        startNanos = System.nanoTime();
        if (!delivery.mayStart(startNanos)) {
            settle(Outcome.UNTOUCHED);
            return null;
        }
        // Work that started in time may finish, but within its time limit of the expiry, as coordinators expect.
        long lateMs = now - request.ticket().expiresAt();
        long limitMs = Math.max(
                1,
                request.ticket().options().timeLimitMs()
                        - Math.max(request.history().spentMs(), lateMs));
        long budgetMs = delivery.context().settings().shortBudgetMs();
        if (delivery.lane().isShort() && budgetMs < limitMs) {
            allowedNanos = TimeUnit.MILLISECONDS.toNanos(budgetMs);
        }
        dueNanos = Math.min(allowedNanos, TimeUnit.MILLISECONDS.toNanos(limitMs));
        started = true;
        if (isWatched()) {
            delivery.announce(this, blank(Status.RUNNING, null));
        }
        // The solver sees its whole limit, so one that paces itself by the clock runs as it would anywhere.
        return Control.within(limitMs, this::mustStop);
    }

    void improved(Result result) {
        if (outcome() == null && !isBeaten(result)) {
            delivery.report(new Outcome.Ended(job(timed(result))), this);
        }
    }

    void improved(Allocation allocation) {
        if (outcome() == null) {
            delivery.report(new Outcome.Allocated(withStatus(allocation, Status.RUNNING, null)), this);
        }
    }

    void finish(Result found) {
        Result result = timed(found);
        Job job = job(result);
        Job earlier = carried;
        if (earlier != null && isBeaten(result)) {
            Status status = result.status() == Status.CANCELLED ? Status.CANCELLED : Status.DONE;
            job = earlier.withId(job.id())
                    .withResult(earlier.result().withStatus(status, null).withSolveMs(result.solveMs()));
        }
        Cut why = result.optimal() ? null : cut;
        if (why == null) {
            settle(
                    isToBeHeld(job.result().status(), List.of(job.result()))
                            ? new Outcome.Proposed(new History(0, 0, job))
                            : new Outcome.Ended(job));
            return;
        }
        settle(
                switch (why) {
                    case CANCELLED ->
                        new Outcome.Ended(
                                result.status() == Status.INFEASIBLE ? job : withStatus(job, Status.CANCELLED, null));
                    case BUDGET -> new Outcome.Continued(Lane.LONG, progress(job));
                    case LEAVING -> new Outcome.Continued(delivery.lane(), progress(job));
                });
    }

    void finish(Allocation allocation) {
        Cut why = allocation.optimal() ? null : cut;
        if (why == null) {
            settle(
                    isToBeHeld(allocation.status(), allocation.teams())
                            ? new Outcome.Proposed(new History(0, 0, null, delivery.job(allocation)))
                            : new Outcome.Allocated(allocation));
            return;
        }
        settle(
                switch (why) {
                    case CANCELLED -> new Outcome.Allocated(withStatus(allocation, Status.CANCELLED, null));
                    case BUDGET, LEAVING -> new Outcome.Continued(Lane.LONG, afresh());
                });
    }

    void fail(String reason) {
        end(Status.FAILED, reason);
    }

    /** The state of work that this worker has no team for, with any team that an earlier one found. */
    Outcome blank(Status status, @Nullable String reason) {
        if (request instanceof Request.Allocate) {
            return new Outcome.Allocated(Allocation.without(status, reason));
        }
        Job earlier = carried;
        if (earlier != null) {
            return new Outcome.Ended(withStatus(earlier.withId(jobId()), status, reason));
        }
        String taskId =
                request instanceof Request.Solve ? request.tasks().get(position).id() : "";
        return new Outcome.Ended(
                job(Result.without(taskId, status, request.ticket().options().solver(), reason)));
    }

    /** The first outcome stands. */
    void settle(Outcome decided) {
        synchronized (this) {
            if (outcome != null) {
                return;
            }
            outcome = decided;
        }
        delivery.attemptSettled();
    }

    private void end(Status status, @Nullable String reason) {
        settle(blank(status, reason));
    }

    private boolean isToBeHeld(Status status, List<Result> results) {
        return request.ticket().holds()
                && status == Status.DONE
                && results.stream()
                        .anyMatch(result -> result.team() != null
                                && !result.team().members().isEmpty());
    }

    private boolean mustStop() {
        if (cut == null) {
            if (isCancelled()) {
                cut = Cut.CANCELLED;
            } else if (delivery.mustLeave()) {
                cut = Cut.LEAVING;
            } else if (System.nanoTime() - startNanos >= allowedNanos) {
                cut = Cut.BUDGET;
            }
        }
        return cut != null;
    }

    private boolean isCancelled() {
        Cancellations cancellations = delivery.context().cancellations();
        long revision = cancellations.revision();
        if (revision == seenRevision) {
            return false;
        }
        if (cancellations.covers(request.ticket().id(), index())) {
            return true;
        }
        seenRevision = revision;
        return false;
    }

    /** Whether the team that came with the request is better than this result. A proof always stands. */
    private boolean isBeaten(Result result) {
        Job best = carried;
        Team earlier = best == null ? null : best.result().team();
        if (earlier == null || result.optimal() || result.status() == Status.INFEASIBLE) {
            return false;
        }
        Team team = result.team();
        if (team == null) {
            return true;
        }
        if (request.ticket().options().foresight()) {
            // Prices decide between two teams, and results do not show them. The longer search has the last word.
            return false;
        }
        int lead = request.ticket().options().goal().order().compare(earlier, team);
        return result.status().isFinal() ? lead > 0 : lead >= 0;
    }

    private boolean hasRunBefore() {
        History history = request.history();
        return history.spentMs() > 0
                || history.strikes() > 0
                || (!delivery.lane().isShort() && delivery.lease().deliveries() > 1);
    }

    /** An allocation or a training cannot go on from where it was. It keeps its time, but for a sign that it has run. */
    private History afresh() {
        History history = request.history();
        return new History(history.strikes(), Math.max(1, history.spentMs()), null);
    }

    private History progress(Job job) {
        History history = request.history();
        if (!(request instanceof Request.Solve)) {
            return afresh();
        }
        long spentMs = history.spentMs() + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
        return new History(
                history.strikes(), spentMs, job.result().team() == null ? null : withStatus(job, Status.RUNNING, null));
    }

    private Result timed(Result result) {
        long spentMs = request.history().spentMs();
        return spentMs == 0 ? result : result.withSolveMs(Math.rint((result.solveMs() + spentMs) * 1e3) / 1e3);
    }

    private Job job(Result result) {
        return new Job(jobId(), result, delivery.poolVersion(), delivery.calendarVersion(), null);
    }

    private static Job withStatus(Job job, Status status, @Nullable String reason) {
        return job.withResult(job.result().withStatus(status, reason));
    }

    private static Allocation withStatus(Allocation old, Status status, @Nullable String reason) {
        return new Allocation(status, old.value(), old.bound(), old.optimal(), old.solveMs(), reason, old.teams());
    }
}

package dev.muster.messaging.worker;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Status;
import dev.muster.core.calendar.Schedule;
import dev.muster.formats.AllocationJob;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** One request in a slot's hands. Once each of its attempts has an outcome, it publishes them all together. */
final class Delivery {
    /** The rest of a chunk that proved slow goes back in this many pieces, so that idle slots get a share. */
    private static final int PIECES_OF_REST = 4;

    private final PollRunner runner;
    private final Lease lease;
    private final Request request;
    private final List<Attempt> attempts = new ArrayList<>();
    private final AtomicInteger open;
    private volatile @Nullable Long poolVersion;
    private volatile @Nullable Long calendarVersion;

    Delivery(PollRunner runner, Lease lease, Request request) {
        this.runner = runner;
        this.lease = lease;
        this.request = request;
        int count = request instanceof Request.Solve ? request.tasks().size() : 1;
        for (int position = 0; position < count; position++) {
            attempts.add(new Attempt(this, request, position));
        }
        open = new AtomicInteger(count);
    }

    WorkerContext context() {
        return runner.context();
    }

    Lane lane() {
        return runner.lane();
    }

    Lease lease() {
        return lease;
    }

    Request request() {
        return request;
    }

    List<Attempt> attempts() {
        return attempts;
    }

    @Nullable
    Long poolVersion() {
        return poolVersion;
    }

    /** Null on a pool that has never had a booking. */
    @Nullable
    Long calendarVersion() {
        return calendarVersion;
    }

    AllocationJob job(Allocation allocation) {
        return new AllocationJob(
                request.ticket().id(),
                allocation,
                Objects.requireNonNullElse(poolVersion, 0L),
                calendarVersion,
                Map.of());
    }

    boolean isOpen() {
        return open.get() > 0;
    }

    boolean mustLeave() {
        return lease.isKnownLost() || context().admission().mustLeave(lane());
    }

    boolean mayStart(long nowNanos) {
        return !mustLeave() && runner.isOwnTurn(nowNanos);
    }

    void settleRest(Outcome outcome) {
        attempts.forEach(attempt -> attempt.settle(outcome));
    }

    void failRest(String reason) {
        attempts.forEach(attempt -> attempt.fail(reason));
    }

    /** Checks the request against its pool as a coordinator would, and adds the work that passes. */
    void prepare(@Nullable StoredPool pool, CalendarVersion calendar, List<Work> items) {
        if (pool == null) {
            failRest("unknown pool " + quote(request.ticket().pool()));
            return;
        }
        poolVersion = pool.version();
        calendarVersion = calendar.shown();
        Schedule schedule = request.ticket()
                .schedule(calendar.calendar())
                .withPrices(context().prices().of(pool, request.ticket().options()));
        for (int position = 0; position < attempts.size(); position++) {
            Attempt attempt = attempts.get(position);
            try {
                if (attempt.outcome() == null) {
                    items.add(work(attempt, pool, schedule, position));
                }
            } catch (BadInputException refusal) {
                attempt.fail(refusal.getMessage());
            }
        }
    }

    void announce(Attempt attempt, Outcome state) {
        JobLogger.log(Level.DEBUG, attempt.jobId(), "Started in the {} lane", lane());
        report(state, attempt);
    }

    /** Tells clients of progress. Nothing depends on it, so a failure is ignored. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void report(Outcome state, Attempt attempt) {
        if (lease.isLost()) {
            return;
        }
        Ticket ticket = request.ticket();
        if (state instanceof Outcome.Allocated allocated) {
            context().cluster().publisher().send(event(allocated.allocation()));
        } else if (state instanceof Outcome.Ended running) {
            List<JobLine> line = List.of(JobLine.of(attempt.index(), running.job()));
            context().cluster().publisher().send(new JobEvent.Improved(ticket.id(), ticket.fingerprint(), line));
        }
    }

    void attemptSettled() {
        if (open.decrementAndGet() == 0) {
            new Reply(runner, lease).send(this::conclude);
        }
    }

    private Work work(Attempt attempt, StoredPool pool, Schedule schedule, int position) {
        Options options = request.ticket().options();
        if (request instanceof Request.Solve) {
            Problem problem = Problem.of(pool.pool(), request.tasks().get(position), options, schedule);
            attempt.recheck(problem);
            return new Work.Solve(attempt, pool, problem);
        }
        if (request instanceof Request.Allocate allocate) {
            Allocation.check(options);
            List<Problem> problems = request.tasks().stream()
                    .map(task -> Problem.of(pool.pool(), task, options, schedule))
                    .toList();
            return new Work.Allocate(attempt, pool, problems, allocate.maxLoad());
        }
        if (request instanceof Request.Replace) {
            throw new BadInputException("unsupported", "a request of type replace belongs in the topic " + Topic.HOLDS);
        }
        request.tasks().forEach(task -> Problem.check(pool.pool(), task, options));
        return new Work.Train(attempt, pool, request.tasks(), options);
    }

    private void conclude(Reply reply) {
        List<JobLine> lines = new ArrayList<>(attempts.size());
        int untouchedFrom = 0;
        for (int position = 0; position < attempts.size(); position++) {
            Attempt attempt = attempts.get(position);
            Outcome outcome = Objects.requireNonNull(attempt.outcome());
            if (outcome instanceof Outcome.Untouched) {
                continue;
            }
            handBack(reply, untouchedFrom, position);
            untouchedFrom = position + 1;
            if (outcome instanceof Outcome.Poisonous poisonous) {
                JobLogger.log(Level.ERROR, attempt.jobId(), "Given up: {}", poisonous.reason());
                context().metrics().poisonous.increment();
                reply.deadLetter(part(position, position + 1).encode(), poisonous.reason(), attempt.tasks());
                outcome = attempt.blank(Status.FAILED, poisonous.reason());
            }
            if (outcome instanceof Outcome.Ended ended) {
                context().metrics().ended(ended.job().result());
                JobLogger.log(
                        Level.DEBUG,
                        ended.job().id(),
                        "Ended as {}",
                        ended.job().result().status());
                lines.add(JobLine.of(attempt.index(), ended.job()));
            } else if (outcome instanceof Outcome.Allocated allocated) {
                Allocation allocation = allocated.allocation();
                context()
                        .metrics()
                        .ended(request.ticket().options().solver(), allocation.status(), allocation.solveMs());
                JobLogger.log(Level.DEBUG, attempt.jobId(), "Ended as {}", allocation.status());
                reply.event(event(allocation));
            } else if (outcome instanceof Outcome.Proposed proposed) {
                JobLogger.log(Level.DEBUG, attempt.jobId(), "Solved in the {} lane, and waits to be held", lane());
                reply.toOwner(request.withHistory(proposed.history()));
            } else if (outcome instanceof Outcome.Continued continued) {
                JobLogger.log(Level.DEBUG, attempt.jobId(), "Goes on in the {} lane", continued.lane());
                reply.again(continued.lane(), part(position, position + 1).withHistory(continued.history()));
                if (lane().isShort() && continued.lane() == Lane.LONG) {
                    context().metrics().movedToLong.increment();
                    // The long lane may be full, and a cancel or a portfolio can use the team meanwhile.
                    if (continued.history().best() != null) {
                        report(new Outcome.Ended(continued.history().best()), attempt);
                    }
                }
            }
        }
        handBack(reply, untouchedFrom, attempts.size());
        if (!lines.isEmpty()) {
            Ticket ticket = request.ticket();
            reply.event(
                    request instanceof Request.Solve solve && solve.racer()
                            ? new JobEvent.Raced(
                                    ticket.id(), ticket.fingerprint(), context().worker(), lines)
                            : new JobEvent.Ended(ticket.id(), ticket.fingerprint(), lines));
        }
    }

    private void handBack(Reply reply, int from, int to) {
        if (from < to) {
            boolean whole = to - from == attempts.size();
            reply.againInPieces(lane(), part(from, to), whole ? 1 : PIECES_OF_REST);
        }
    }

    private Request part(int from, int to) {
        return request instanceof Request.Solve solve ? solve.slice(from, to) : request;
    }

    private JobEvent event(Allocation allocation) {
        return new JobEvent.Allocated(request.ticket().fingerprint(), job(allocation));
    }
}

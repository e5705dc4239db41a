package dev.muster.messaging.holds;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Decision;
import dev.muster.messaging.bookings.Withdrawal;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.models.PriceFeed;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes one pool's requests in turn. Each is solved on the calendar as those before it will leave it, and their changes
 * go into one record, so callers who all want the same experts never conflict.
 */
final class HoldTurns {
    private static final Logger LOG = LoggerFactory.getLogger(HoldTurns.class);

    private final Cluster cluster;
    private final PriceFeed prices;
    private final long budgetMs;
    private final Predicate<String> isCancelled;
    private final HoldOwner.Meter meter;
    private final LastResult last = new LastResult();

    HoldTurns(Cluster cluster, PriceFeed prices, long budgetMs, Predicate<String> isCancelled, HoldOwner.Meter meter) {
        this.cluster = cluster;
        this.prices = prices;
        this.budgetMs = budgetMs;
        this.isCancelled = isCancelled;
        this.meter = meter;
    }

    /** Returns once the log has decided every request, and adds the writes of their answers. */
    void take(String pool, List<Request> requests, List<CompletableFuture<?>> writes) {
        for (int done = 0; done < requests.size(); ) {
            List<Request> rest = requests.subList(done, requests.size());
            done += commit(pool, rest, plan(pool, rest), writes);
        }
    }

    /** The steps of the first few requests: as many as fit one short budget, and at least one. */
    private List<Step> plan(String pool, List<Request> requests) {
        List<Step> steps = new ArrayList<>();
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(budgetMs);
        CalendarVersion planned = null;
        for (Request request : requests) {
            // A replacement reads its booking, and a newer calendar is not the planned one: each starts a group.
            if (!steps.isEmpty()
                    && (request instanceof Request.Replace
                            || System.nanoTime() > deadline
                            || (planned != null && request.ticket().minCalendarVersion() > planned.version()))) {
                break;
            }
            Step decided = request instanceof Request.Replace replace ? decided(replace) : null;
            if (decided != null) {
                steps.add(decided);
                continue;
            }
            Step step = unwanted(request);
            try {
                if (step == null) {
                    if (planned == null) {
                        join(cluster.bookings().expireDue(pool));
                        planned = join(
                                cluster.bookings().await(pool, request.ticket().minCalendarVersion()));
                    }
                    step = step(request, planned);
                }
            } catch (BadInputException refusal) {
                step = new Step.Answer(HoldPlanner.without(request, Status.FAILED, refusal.getMessage()));
            } catch (CompletionException | UnavailableException away) {
                throw away;
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
                LOG.error("The solver failed on hold {}", request.ticket().id(), failure);
                step = new Step.Answer(HoldPlanner.without(request, Status.FAILED, "the solver failed: " + failure));
            }
            if (request instanceof Request.Replace replace
                    && step instanceof Step.Answer answer
                    && !cluster.bookings().needingUpgrade().contains(pool)) {
                step = ReplacementPlanner.withdraw(replace, (JobEvent.Ended) answer.event());
            }
            if (step instanceof Step.Write write && write.after() != null) {
                planned = new CalendarVersion(requireNonNull(planned).version(), write.after());
            }
            steps.add(step);
        }
        return steps;
    }

    /** The answer for a replacement that the log has already made or barred, even if its job has expired since. */
    private @Nullable Step decided(Request.Replace replace) {
        String pool = replace.ticket().pool();
        if (cluster.bookings().needingUpgrade().contains(pool)) {
            return null;
        }
        String job = ReplacementPlanner.job(replace);
        Booking booking = cluster.bookings().find(pool, replace.booking());
        if (booking != null && booking.wasReplacedBy(job)) {
            return ReplacementPlanner.repeat(replace, booking, cluster.pools().get(pool), budgetMs);
        }
        Withdrawal withdrawal = cluster.bookings().withdrawal(pool, job);
        return withdrawal == null
                ? null
                : new Step.Answer(HoldPlanner.without(replace, withdrawal.status(), withdrawal.reason()));
    }

    private @Nullable Step unwanted(Request request) {
        if (isCancelled.test(request.ticket().id())) {
            return new Step.Answer(HoldPlanner.without(request, Status.CANCELLED, null));
        }
        // What has been solved started in time, and may finish.
        boolean solved = request.history().best() != null || request.history().plan() != null;
        long graceMs = solved ? request.ticket().options().timeLimitMs() + Ticket.OVERRUN_MS : 0;
        return System.currentTimeMillis() - graceMs >= request.ticket().expiresAt()
                ? new Step.Answer(HoldPlanner.without(request, Status.FAILED, "the job expired before its turn"))
                : null;
    }

    private Step step(Request request, CalendarVersion planned) {
        Ticket ticket = request.ticket();
        StoredPool pool = join(cluster.pools().await(ticket.pool(), ticket.minPoolVersion()))
                .orElseThrow(() -> new BadInputException("unknown-pool", "unknown pool " + quote(ticket.pool())));
        if (request instanceof Request.Replace replace) {
            Booking booking = cluster.bookings().find(pool.name(), replace.booking());
            Options options =
                    booking == null ? ticket.options() : booking.terms().options();
            return new ReplacementPlanner(replace, pool, planned, solver(pool, options, ticket)).plan(booking);
        }
        return new HoldPlanner(
                        request,
                        pool,
                        planned,
                        id -> cluster.bookings().find(pool.name(), id),
                        last,
                        solver(pool, ticket.options(), ticket))
                .plan();
    }

    private QuickSolver solver(StoredPool pool, Options options, Ticket ticket) {
        join(prices.ready(options, ticket.acceptedAt()));
        return new QuickSolver(pool.pool(), prices.of(pool, options), budgetMs);
    }

    /** Writes the changes, answers the requests up to the first that has to be planned again, and says how many. */
    private int commit(String pool, List<Request> requests, List<Step> steps, List<CompletableFuture<?>> writes) {
        List<Change> changes = steps.stream()
                .filter(Step.Write.class::isInstance)
                .map(step -> ((Step.Write) step).change())
                .toList();
        Iterator<Decision> decisions = (changes.isEmpty()
                        ? List.<Decision>of()
                        : cluster.bookings().write(pool, changes).join())
                .iterator();
        for (int at = 0; at < steps.size(); at++) {
            Step step = steps.get(at);
            if (step instanceof Step.Answer answer) {
                writes.add(send(answer.event()));
            } else if (step instanceof Step.Postpone postponed) {
                writes.add(cluster.publisher().sendAgain(Worker.QUBO, Lane.LONG, postponed.request()));
            } else {
                Decision decision = decisions.next();
                if (!decision.isAsPlanned()) {
                    // Planned again, it finds the expert taken, its own booking made, or the booking or pool gone.
                    if (decision.refusal() != null && decision.refusal().code().equals("unknown-pool")) {
                        cluster.pools()
                                .latest(pool)
                                .handle((latest, unreadable) -> pool)
                                .join();
                    } else if (decision.repeated()
                            && cluster.bookings()
                                            .find(
                                                    pool,
                                                    decision.bookings().get(0).id())
                                    == null) {
                        writes.add(send(
                                HoldPlanner.without(requests.get(at), Status.FAILED, "the pool has been deleted")));
                        return at + 1;
                    }
                    return at;
                }
                writes.add(send(((Step.Write) step).answer().apply(decision)));
            }
        }
        return steps.size();
    }

    private CompletableFuture<?> send(JobEvent event) {
        if (event instanceof JobEvent.Ended ended) {
            JobLine line = ended.jobs().get(0);
            meter.ended(
                    line.job().result().solver(),
                    line.status(),
                    line.job().result().solveMs());
        } else if (event instanceof JobEvent.Allocated allocated) {
            meter.ended(
                    SolverName.AUTO,
                    allocated.allocation().status(),
                    allocated.allocation().solveMs());
        }
        return cluster.publisher().send(event);
    }

    /** A refusal is the request's fault, and any other failure Kafka's. */
    private static <T> T join(CompletableFuture<T> outcome) {
        try {
            return outcome.join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof BadInputException refusal ? refusal : failure;
        }
    }
}

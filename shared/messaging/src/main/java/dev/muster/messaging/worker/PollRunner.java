package dev.muster.messaging.worker;

import dev.muster.core.BadInputException;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.fairness.Flow;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.protocol.UnreadableRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Takes the records of one poll through to their replies, on the slot's working thread.
 *
 * <p>A record that is delivered again may hold a task that kills workers, but the broker counts deliveries for records
 * and a death hits every record in the process. So suspicion narrows step by step: a chunk is split, a single task with
 * two strikes moves to the retry lane, its second try there has the whole worker to itself, and only a death during
 * that try fails it. Any of these steps can leave two copies of the task, so {@link GivenUpTasks} stops the other.
 */
final class PollRunner implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(PollRunner.class);
    private static final int PIECES_OF_SUSPECT = 32;
    private static final int STRIKES_FOR_RETRY = 2;
    private static final int DELIVERY_ALONE = 2;
    private static final long NOT_BEGUN = Long.MIN_VALUE;

    private record Wanted(String pool, long minVersion, long minCalendarVersion) {}

    private record Found(@Nullable StoredPool pool, CalendarVersion calendar) {}

    private final WorkerContext context;
    private final Lane lane;
    private final List<Lease> leases;
    private final AtomicLong turnBegan = new AtomicLong(NOT_BEGUN);
    private volatile List<Delivery> deliveries = List.of();

    PollRunner(WorkerContext context, Lane lane, List<Lease> leases) {
        this.context = context;
        this.lane = lane;
        this.leases = leases;
    }

    WorkerContext context() {
        return context;
    }

    Lane lane() {
        return lane;
    }

    /** Whether another task may start. The turn begins with the first, so every poll gets somewhere. */
    boolean isOwnTurn(long nowNanos) {
        if (turnBegan.get() == NOT_BEGUN) {
            turnBegan.set(nowNanos);
        }
        return !lane.isShort()
                || nowNanos - turnBegan.get()
                        < TimeUnit.MILLISECONDS.toNanos(context.settings().turnMs());
    }

    /** Hands back whatever has no outcome, without waiting for the handler. */
    void giveUp() {
        deliveries.forEach(delivery -> delivery.settleRest(Outcome.UNTOUCHED));
    }

    /** Takes the work away from a solver that ignores its control, and says whether there was one. */
    boolean abandonIfStuck() {
        long now = System.nanoTime();
        List<Attempt> stuck = deliveries.stream()
                .flatMap(delivery -> delivery.attempts().stream())
                .filter(attempt -> attempt.isStuck(now))
                .toList();
        if (stuck.isEmpty()) {
            return false;
        }
        JobLogger.log(
                Level.ERROR,
                stuck.get(0).jobId(),
                "A solver in the {} lane does not stop, and keeps a thread until this worker restarts",
                lane);
        stuck.forEach(attempt -> suspect(attempt, "it did not stop at its time limit"));
        giveUp();
        if (lane == Lane.RETRY) {
            context.admission().reopen();
        }
        return true;
    }

    @Override
    public void run() {
        context.metrics().of(lane).busy().incrementAndGet();
        try {
            if (lane == Lane.RETRY && leases.stream().anyMatch(lease -> lease.deliveries() == DELIVERY_ALONE)) {
                runAlone();
            } else {
                deliveries = admit();
                work();
            }
        } catch (InterruptedException stopping) {
            giveUp();
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error failure) {
            LOG.error("Could not work on a poll of the {} lane", lane, failure);
            leases.forEach(lease -> lease.verdict.complete(AcknowledgeType.RELEASE));
        } finally {
            context.metrics().of(lane).busy().decrementAndGet();
        }
    }

    private List<Delivery> admit() throws InterruptedException {
        boolean informed = learnWhatIsGivenUp();
        // Nothing runs beside a record that was delivered again: a death before its acknowledgement would count anew.
        boolean redelivered = lane.isShort() && leases.stream().anyMatch(lease -> lease.deliveries() > 1);
        long now = System.currentTimeMillis();
        List<Delivery> admitted = new ArrayList<>(leases.size());
        for (Lease lease : leases) {
            context.metrics()
                    .of(lane)
                    .queueWait()
                    .record(Math.max(0, now - lease.record.timestamp()), TimeUnit.MILLISECONDS);
            if (lease.deliveries() > 1) {
                context.metrics().of(lane).redeliveries().increment();
            }
            Request request = decode(lease);
            if (request == null || (lease.deliveries() > 1 && narrowSuspicion(lease, request))) {
                continue;
            }
            Delivery delivery = new Delivery(this, lease, request);
            delivery.attempts().forEach(attempt -> attempt.endIfUnwanted(now));
            if (lane == Lane.RETRY && lease.deliveries() > DELIVERY_ALONE) {
                delivery.settleRest(new Outcome.Poisonous(
                        "the worker died or froze each time it ran this job, even with no other work beside it"));
            } else if (redelivered || !informed) {
                delivery.settleRest(Outcome.UNTOUCHED);
            }
            admitted.add(delivery);
        }
        return admitted;
    }

    private @Nullable Request decode(Lease lease) {
        byte[] value = Objects.requireNonNullElse(lease.record.value(), new byte[0]);
        // The broker drops a record silently after its last delivery. Only one that kills its readers gets so far.
        if (lease.deliveries() > 1 && lease.deliveries() >= context.cluster().deliveryLimit(context.worker(), lane)) {
            reject(lease, value, "workers lost it " + (lease.deliveries() - 1) + " times", true);
            return null;
        }
        try {
            value = context.cluster().resolve(value);
            return Request.decode(value, lease.record.timestamp());
        } catch (UnavailableException away) {
            lease.verdict.complete(AcknowledgeType.RELEASE);
        } catch (RuntimeException refusal) {
            reject(lease, value, Failures.describe(refusal), false);
        }
        return null;
    }

    /** @param deadly whether its tasks must never run; a request that is merely wrong may be sent again, corrected */
    private void reject(Lease lease, byte[] value, String cause, boolean deadly) {
        String reason = "the request cannot be read: " + cause;
        UnreadableRequest request = UnreadableRequest.of(lease.record.key(), value, lease.record.timestamp());
        JobEvent failure = request == null ? null : request.failure(context.worker(), reason);
        JobLogger.log(Level.WARN, failure == null ? "unknown" : failure.id(), "Given up: {}", reason);
        context.metrics().undecodable.increment();
        new Reply(this, lease).send(reply -> {
            reply.deadLetter(lease.record.value(), reason, deadly && request != null ? request.tasks() : null);
            if (failure != null) {
                reply.event(failure);
            }
        });
    }

    /** Publishes a redelivered request again, smaller or in the retry lane; false if it should run now. */
    private boolean narrowSuspicion(Lease lease, Request request) {
        boolean many = request instanceof Request.Solve && request.tasks().size() > 1;
        if (!many && (lane == Lane.RETRY || (lane == Lane.LONG && lease.deliveries() <= STRIKES_FOR_RETRY))) {
            return false;
        }
        History history = request.history().struck();
        boolean suspect = !many && (lane == Lane.LONG || history.strikes() >= STRIKES_FOR_RETRY);
        JobLogger.log(
                Level.INFO,
                request.ticket().id(),
                "Another slot held a request and lost it; {}",
                suspect ? "it moves to the retry lane" : "it is queued again");
        new Reply(this, lease)
                .send(reply -> reply.againInPieces(
                        suspect ? Lane.RETRY : lane, request.withHistory(history), PIECES_OF_SUSPECT));
        return true;
    }

    /** A death during this delivery fails the task, so the other slots are stopped before anything else is done. */
    private void runAlone() throws InterruptedException {
        try {
            context.admission().clear();
            deliveries = admit();
            deliveries.stream()
                    .filter(Delivery::isOpen)
                    .forEach(delivery -> JobLogger.log(
                            Level.WARN,
                            delivery.request().ticket().id(),
                            "Workers died with this job; the {} worker takes nothing else until it has ended",
                            Lane.nameOf(context.worker())));
            work();
        } finally {
            context.admission().reopen();
        }
    }

    /**
     * Reads the dead letters to their end, unless the poll holds only new requests of a short lane. Those are most of
     * the work and no worker's copies, so they are spared the trip to Kafka.
     *
     * @return false if the slot must let its records go before Kafka has answered
     */
    private boolean learnWhatIsGivenUp() throws InterruptedException {
        if (lane.isShort() && leases.stream().allMatch(Lease::isFirstTry)) {
            return true;
        }
        CompletableFuture<Void> read = context.deadLetters().sync();
        do {
            try {
                read.get(1, TimeUnit.SECONDS);
                return true;
            } catch (TimeoutException slow) {
                // Releasing the record would spend a delivery, which counts against its task.
            } catch (ExecutionException away) {
                LOG.warn("The {} lane waits: {}", lane, Failures.describe(away));
                TimeUnit.SECONDS.sleep(1);
                read = context.deadLetters().sync();
            }
        } while (!context.admission().mustLeave(lane) && !leases.stream().allMatch(Lease::isLost));
        return false;
    }

    /** Works first on what has its pool. What still lacks it after a short wait goes back, and frees the slot. */
    private void work() throws InterruptedException {
        Map<Wanted, CompletableFuture<Found>> pools = new HashMap<>();
        List<Delivery> ready = new ArrayList<>();
        List<Delivery> waiting = new ArrayList<>();
        // A turn may end before the poll does, so every flow gets to start early.
        for (Delivery delivery : Flow.interleave(deliveries, each -> Flow.of(each.request()))) {
            if (delivery.isOpen()) {
                (pool(pools, delivery).isDone() ? ready : waiting).add(delivery);
            }
        }
        handle(ready, pools, 0);
        handle(waiting, pools, lane == Lane.FAST ? 50 : 1000);
    }

    private CompletableFuture<Found> pool(Map<Wanted, CompletableFuture<Found>> pools, Delivery delivery) {
        Ticket ticket = delivery.request().ticket();
        CompletableFuture<Found> found = pools.computeIfAbsent(
                new Wanted(ticket.pool(), ticket.minPoolVersion(), ticket.minCalendarVersion()),
                wanted -> context.cluster()
                        .pools()
                        .await(wanted.pool(), wanted.minVersion())
                        .thenCombine(
                                context.cluster().bookings().await(wanted.pool(), wanted.minCalendarVersion()),
                                (pool, calendar) -> new Found(pool.orElse(null), calendar)));
        return ticket.options().foresight()
                ? found.thenCombine(
                        context.prices().ready(ticket.options(), ticket.acceptedAt()), (same, ready) -> same)
                : found;
    }

    private void handle(List<Delivery> group, Map<Wanted, CompletableFuture<Found>> pools, long waitMs)
            throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMs);
        List<Work> items = new ArrayList<>();
        for (Delivery delivery : group) {
            try {
                Found found = pool(pools, delivery).get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                delivery.prepare(found.pool(), found.calendar(), items);
            } catch (ExecutionException | TimeoutException failure) {
                if (failure.getCause() instanceof BadInputException refusal) {
                    delivery.failRest(refusal.getMessage());
                } else {
                    delivery.settleRest(Outcome.UNTOUCHED);
                }
            }
        }
        if (items.isEmpty()) {
            return;
        }
        try {
            if (lane.isShort() && group.size() > 1) {
                context.cluster().publisher().together(() -> context.handler().handle(items));
            } else {
                context.handler().handle(items);
            }
            if (group.stream().anyMatch(Delivery::isOpen)) {
                throw new IllegalStateException("the handler left work unfinished");
            }
        } catch (RuntimeException | Error failure) {
            blame(items, failure);
        }
    }

    private void blame(List<Work> items, Throwable failure) {
        LOG.error("The solver failed in the {} lane", lane, failure);
        boolean anyRunning = items.stream().anyMatch(item -> item.attempt.isRunning());
        for (Work item : items) {
            Attempt attempt = item.attempt;
            if (anyRunning && !attempt.isRunning()) {
                attempt.settle(Outcome.UNTOUCHED);
            } else {
                suspect(attempt, failure.toString());
            }
        }
    }

    private void suspect(Attempt attempt, String fault) {
        attempt.settle(
                lane == Lane.RETRY
                        ? new Outcome.Poisonous("the solver failed each time it ran this job: " + fault)
                        : new Outcome.Continued(Lane.RETRY, attempt.history().struck()));
    }
}

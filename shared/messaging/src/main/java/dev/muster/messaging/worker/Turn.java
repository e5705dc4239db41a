package dev.muster.messaging.worker;

import dev.muster.messaging.fairness.Claims;
import dev.muster.messaging.fairness.Claims.Elsewhere;
import dev.muster.messaging.fairness.Flow;
import dev.muster.messaging.fairness.Lookahead;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.protocol.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a slot does between two polls. Where a line has formed, it first runs the records from further back whose turn
 * has come, and holds its own meanwhile. It skips those of its own that another slot has run in that way.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write to the turns topic that fails can only repeat work.
final class Turn implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Turn.class);
    private static final Duration PAUSE = Duration.ofMillis(100);

    /** Records that run ahead of their place. */
    private record Claimed(Lookahead lookahead, List<Lease> leases, CompletableFuture<?> answered) {}

    private final WorkerContext context;
    private final Lane lane;
    private final List<Lease> polled;
    private final Map<Lease, Flow> flows = new HashMap<>();
    /** Those of the poll that have not been run, skipped or handed back. */
    private final List<Lease> own;
    /** Verdicts wait for the end of the turn, or the slot would take more than it can start. */
    private final CompletableFuture<Void> over = new CompletableFuture<>();

    private volatile @Nullable PollRunner runner;
    private volatile @Nullable Claimed claimed;

    Turn(WorkerContext context, Lane lane, List<Lease> polled) {
        this.context = context;
        this.lane = lane;
        this.polled = polled;
        own = new ArrayList<>(polled);
    }

    @Override
    public void run() {
        Lease oldest = polled.stream()
                .min(Comparator.comparingLong(lease -> lease.record.timestamp()))
                .orElseThrow();
        boolean redelivered = polled.stream().anyMatch(lease -> lease.deliveries() > 1);
        boolean congested = System.currentTimeMillis() - oldest.record.timestamp() >= Lookahead.congestedMs(lane);
        if (lane.isShort() && !congested && !redelivered) {
            work(takeOwn());
            return;
        }
        Lookahead lookahead = lookahead(oldest);
        try {
            polled.forEach(lease -> lookahead(lease).taken(lease.record.offset()));
            if (congested || redelivered) {
                makeWay(lookahead, redelivered);
            } else {
                lookahead.announceFront();
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            LOG.debug("The {} lane goes on in its own order: {}", lane, Failures.describe(failure));
        }
        skipDone();
        List<Lease> rest = takeOwn();
        over.complete(null);
        if (!rest.isEmpty()) {
            lookahead.charge(rest.stream().map(this::flow).toList(), () -> work(rest));
        }
    }

    /** Called on the slot's polling thread whenever it renews its locks. */
    void renew() {
        Claimed running = claimed;
        if (running == null) {
            return;
        }
        running.leases().forEach(Lease::isLost);
        running.lookahead()
                .renewClaims(offsets(running.leases()))
                .thenRun(() -> running.leases().forEach(lease -> lease.renewed(Claims.LIFETIME.toNanos())));
        // What runs ahead may take an hour, and other slots may be free before that.
        if (!lane.isShort() && polled.stream().allMatch(lease -> elsewhere(lease) == Elsewhere.NOTHING)) {
            handBack();
        }
    }

    /** Hands back whatever has no outcome, without waiting for the handler. */
    void giveUp() {
        PollRunner running = runner;
        if (running != null) {
            running.giveUp();
        }
        abandon();
    }

    /** Takes the work away from a solver that ignores its control, and says whether there was one. */
    boolean abandonIfStuck() {
        PollRunner running = runner;
        if (running == null || !running.abandonIfStuck()) {
            return false;
        }
        abandon();
        return true;
    }

    /** The slot has lost its connection, and nothing renews the claims any more. */
    void lose() {
        Claimed running = claimed;
        if (running != null) {
            running.leases().forEach(Lease::lose);
        }
    }

    /** Returns once the slot's own records may run, or none is left. */
    private void makeWay(Lookahead lookahead, boolean redelivered) {
        if (mustLeave()) {
            return;
        }
        lookahead.scan();
        Set<Flow> inHand = polled.stream().map(this::flow).collect(Collectors.toSet());
        if (lookahead.isContended(inHand) || redelivered || !lane.isShort()) {
            polled.stream()
                    .map(this::lookahead)
                    .distinct()
                    .map(Lookahead::announceFront)
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        // A death would count against a record that is already under suspicion.
        boolean mayClaim = !redelivered;
        while (!mustLeave()) {
            skipDone();
            List<Lease> left = own();
            List<Lease> free = left.stream()
                    .filter(lease -> elsewhere(lease) == Elsewhere.NOTHING)
                    .toList();
            if (left.isEmpty() && !lookahead.isOnlySkipping()) {
                return;
            }
            boolean ran = mayClaim && runAhead(lookahead, free);
            // In a short lane the front moves on too fast to choose again.
            mayClaim &= !lane.isShort();
            if (left.isEmpty() || (!ran && free.size() == left.size())) {
                return;
            }
            if (!ran) {
                Threads.pause(PAUSE);
            }
            if (mayClaim) {
                lookahead.scan();
            }
        }
    }

    /** False if it is the turn of the records in hand. */
    private boolean runAhead(Lookahead lookahead, List<Lease> inHand) {
        List<Lease> leases = lookahead
                .claimAhead(
                        inHand.stream().map(this::flow).collect(Collectors.toSet()),
                        context.settings().recordsPerPoll(lane))
                .stream()
                .map(record -> new Lease(record, Claims.LIFETIME.toNanos()))
                .toList();
        if (leases.isEmpty()) {
            return false;
        }
        context.metrics().of(lane).ranAhead().increment(leases.size());
        CompletableFuture<?> answered = CompletableFuture.allOf(
                        leases.stream().map(lease -> lease.verdict).toArray(CompletableFuture<?>[]::new))
                .thenCompose(all -> lookahead.markDone(offsets(leases.stream()
                        .filter(lease -> lease.verdict.join() == AcknowledgeType.ACCEPT)
                        .toList())));
        claimed = new Claimed(lookahead, leases, answered);
        try {
            lookahead.charge(leases.stream().map(lease -> Flow.of(lease.record)).toList(), () -> work(leases));
            answered.join();
        } finally {
            claimed = null;
        }
        return true;
    }

    private void work(List<Lease> leases) {
        PollRunner next = new PollRunner(context, lane, leases);
        runner = next;
        next.run();
    }

    private void abandon() {
        skipDone();
        handBack();
        Claimed running = claimed;
        (running == null ? CompletableFuture.completedFuture(null) : running.answered())
                .whenComplete((stored, failure) -> over.complete(null));
    }

    /** Sends the slot's own records to the end of the lane. Marked as done, they leave no second copy after a death. */
    private void handBack() {
        for (Lease lease : takeOwn()) {
            context.metrics().of(lane).handedBack().increment();
            context.admission()
                    .afterFetches()
                    .thenCompose(quiet -> context.cluster().publisher().sendCopy(lease.record))
                    .whenComplete((stored, failure) -> {
                        if (failure == null) {
                            lookahead(lease).markDone(offsets(List.of(lease)));
                        }
                        answer(lease, failure == null ? AcknowledgeType.ACCEPT : AcknowledgeType.RELEASE);
                    });
        }
    }

    private synchronized void skipDone() {
        own.removeIf(lease -> {
            boolean done = elsewhere(lease) == Elsewhere.DONE;
            if (done) {
                answer(lease, AcknowledgeType.ACCEPT);
            }
            return done;
        });
    }

    private void answer(Lease lease, AcknowledgeType verdict) {
        over.thenRun(() -> lease.verdict.complete(verdict));
    }

    private synchronized List<Lease> own() {
        return List.copyOf(own);
    }

    private synchronized List<Lease> takeOwn() {
        List<Lease> taken = own();
        own.clear();
        return taken;
    }

    private boolean mustLeave() {
        return context.admission().mustLeave(lane) || polled.stream().allMatch(Lease::isLost);
    }

    private Flow flow(Lease lease) {
        return flows.computeIfAbsent(lease, unused -> Flow.of(lease.record));
    }

    private Elsewhere elsewhere(Lease lease) {
        return lookahead(lease).elsewhere(lease.record.offset());
    }

    private Lookahead lookahead(Lease lease) {
        return context.lookaheads().of(lane, lease.record.partition());
    }

    private static List<Long> offsets(List<Lease> leases) {
        return leases.stream().map(lease -> lease.record.offset()).toList();
    }
}

package dev.muster.messaging.worker;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.fairness.Lookaheads;
import dev.muster.messaging.holds.HoldOwner;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.models.PriceFeed;
import dev.muster.messaging.protocol.Lane;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running worker: the slots of all its lanes, around one handler. */
public final class WorkerLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerLoop.class);

    private final WorkerContext context;
    private final Follower control;
    /** Null on a GNN worker. */
    private final @Nullable HoldOwner holds;

    private final List<Slot> slots = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean replayed;

    private WorkerLoop(WorkerContext context) {
        this.context = context;
        control = context.cluster().follow(Topic.CONTROL, Map.of(), context.cancellations());
        holds = context.worker() == Worker.QUBO
                ? new HoldOwner(
                        context.cluster(),
                        context.prices(),
                        context.settings().shortBudgetMs(),
                        id -> context.cancellations().covers(id, 0),
                        context.metrics()::ended)
                : null;
        if (holds != null) {
            threads.add(Threads.named("holds").newThread(holds));
        }
        for (Lane lane : Lane.values()) {
            for (int number = 1; number <= context.settings().slots(lane); number++) {
                Slot slot = new Slot(context, lane, number);
                slots.add(slot);
                threads.add(Threads.named("poll-" + slot.name()).newThread(slot));
            }
        }
    }

    /** Returns at once. The worker takes work once it has replayed the topics that it follows. */
    @SuppressWarnings("FutureReturnValueIgnored") // The replay fails only when the cluster is closed.
    public static WorkerLoop start(
            Cluster cluster, Worker worker, WorkerSettings settings, Handler handler, MeterRegistry registry) {
        WorkerMetrics metrics = new WorkerMetrics(registry, worker, settings);
        GivenUpTasks givenUp = new GivenUpTasks(cluster.settings(), worker);
        Follower deadLetters = cluster.follow(Topic.DEAD_LETTERS, Map.of(), givenUp);
        WorkerLoop loop = new WorkerLoop(new WorkerContext(
                cluster,
                worker,
                settings,
                handler,
                new Cancellations(),
                givenUp,
                deadLetters,
                new Lookaheads(cluster, worker),
                new SlotAdmission(cluster.ownsBroker()),
                new PriceFeed(cluster),
                metrics));
        CompletableFuture.allOf(
                        cluster.caughtUp(),
                        loop.control.caughtUp(),
                        deadLetters.caughtUp(),
                        loop.context.lookaheads().caughtUp())
                .thenRun(() -> {
                    loop.replayed = true;
                    loop.threads.forEach(Thread::start);
                });
        return loop;
    }

    /** Whether every slot is taking work from Kafka. */
    public boolean isReady() {
        return whyNotReady() == null;
    }

    /** Null if it is ready. */
    public @Nullable String whyNotReady() {
        if (context.admission().isStopping()) {
            return "the worker is stopping";
        }
        if (!context.cluster().isReachable()) {
            return "Kafka does not answer";
        }
        if (!replayed) {
            return "the worker is replaying its topics";
        }
        String problems = context.cluster().health().problems();
        return slots.stream()
                .filter(slot -> !slot.isReady())
                .findFirst()
                .map(slot -> slot.whyNotReady() + (problems.isEmpty() ? "" : ". " + problems))
                .orElse(null);
    }

    /** Stops the solvers, hands unfinished work back with its best teams, and leaves the share groups. */
    @Override
    public void close() {
        context.admission().stop();
        if (holds != null) {
            holds.stop();
        }
        Instant deadline = Instant.now()
                .plus(context.cluster().isReachable() ? Slot.GRACE.multipliedBy(2) : Duration.ofSeconds(1));
        threads.forEach(thread -> Threads.join(thread, Duration.between(Instant.now(), deadline)));
        control.close();
        context.deadLetters().close();
        context.prices().close();
        context.lookaheads().close();
        if (context.handler() instanceof AutoCloseable handler) {
            try {
                handler.close();
            } catch (Exception failure) {
                LOG.warn("The worker did not close cleanly", failure);
            }
        }
    }
}

package dev.muster.messaging.worker;

import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.messaging.protocol.Lane;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;

/** A worker's meters. Every series exists from the start, and every tag is a value of an enum. */
final class WorkerMetrics {
    private static final Duration[] BUCKETS = DoubleStream.of(
                    1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600)
            .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
            .toArray(Duration[]::new);

    record OfLane(AtomicInteger busy, Timer queueWait, Counter redeliveries, Counter handedBack, Counter ranAhead) {}

    private record OfSolver(Timer solveTime, Map<Status, Counter> outcomes) {}

    final Counter movedToLong;
    final Counter undecodable;
    final Counter poisonous;
    private final MeterRegistry registry;
    private final Map<Lane, OfLane> lanes = new EnumMap<>(Lane.class);
    private final Map<SolverName, OfSolver> solvers = new EnumMap<>(SolverName.class);

    WorkerMetrics(MeterRegistry registry, Worker worker, WorkerSettings settings) {
        this.registry = registry;
        Tags kind = Tags.of("worker", Lane.nameOf(worker));
        movedToLong = counter("muster.worker.moved", "Tasks that outlasted the short budget", kind);
        undecodable = deadLetters(kind.and("cause", "undecodable"));
        poisonous = deadLetters(kind.and("cause", "poison"));
        for (Lane lane : Lane.values()) {
            lanes.put(lane, ofLane(kind.and("lane", lane.toString()), settings.slots(lane)));
        }
        for (SolverName solver : SolverName.values()) {
            if (solver.worker() == worker) {
                solvers.put(solver, ofSolver(kind.and("solver", solver.toString())));
            }
        }
    }

    OfLane of(Lane lane) {
        return Objects.requireNonNull(lanes.get(lane));
    }

    void ended(Result result) {
        ended(result.solver(), result.status(), result.solveMs());
    }

    void ended(SolverName solver, Status status, double solveMs) {
        OfSolver meters = solvers.get(solver);
        Counter outcome = meters == null ? null : meters.outcomes().get(status);
        if (meters != null && outcome != null) {
            outcome.increment();
            if (solveMs > 0) {
                meters.solveTime().record((long) (solveMs * 1e6), TimeUnit.NANOSECONDS);
            }
        }
    }

    private OfLane ofLane(Tags tags, int slots) {
        AtomicInteger busy = new AtomicInteger();
        Gauge.builder("muster.worker.slots", () -> slots)
                .description("Slots that take from the lane")
                .tags(tags)
                .register(registry);
        Gauge.builder("muster.worker.busy.slots", busy::get)
                .description("Slots that hold work")
                .tags(tags)
                .register(registry);
        return new OfLane(
                busy,
                timer("muster.queue.wait", "Time that a record spent in its lane", tags),
                counter("muster.redeliveries", "Records that another slot held and lost", tags),
                counter("muster.worker.handed.back", "Records published again for another slot", tags),
                counter("muster.worker.ran.ahead", "Records run ahead of their place, for fairness", tags));
    }

    private OfSolver ofSolver(Tags tags) {
        Map<Status, Counter> outcomes = new EnumMap<>(Status.class);
        for (Status status : Status.values()) {
            if (status.isFinal()) {
                outcomes.put(
                        status,
                        counter(
                                "muster.worker.tasks",
                                "Tasks that ended here",
                                tags.and("outcome", status.toString())));
            }
        }
        return new OfSolver(timer("muster.solve", "Solving time of a task, allocation or training", tags), outcomes);
    }

    private Counter deadLetters(Tags tags) {
        return counter("muster.dead.letters", "Requests that were given up", tags);
    }

    private Counter counter(String name, String description, Tags tags) {
        return Counter.builder(name).description(description).tags(tags).register(registry);
    }

    private Timer timer(String name, String description, Tags tags) {
        return Timer.builder(name)
                .description(description)
                .tags(tags)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }
}

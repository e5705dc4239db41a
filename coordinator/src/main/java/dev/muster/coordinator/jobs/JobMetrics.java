package dev.muster.coordinator.jobs;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The meters of final results, in which each task of a batch counts as a job. Every series exists from the start. */
public final class JobMetrics {
    private static final Duration[] LATENCIES = LongStream.of(
                    2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000, 300_000, 3_600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private record OfSolver(Map<Status, Counter> outcomes, Counter optimal) {}

    private final Map<SolverName, OfSolver> bySolver = new EnumMap<>(SolverName.class);
    private final Map<Kind, Timer> latencies = new EnumMap<>(Kind.class);
    private final DistributionSummary gaps;
    private volatile Supplier<Backlog> backlog = () -> Backlog.NONE;

    public JobMetrics(MeterRegistry registry) {
        for (SolverName solver : SolverName.values()) {
            bySolver.put(solver, register(registry, solver));
        }
        for (Kind kind : Kind.values()) {
            latencies.put(
                    kind,
                    Timer.builder("muster.job.latency")
                            .description("Time from acceptance to a task's final result")
                            .tag("kind", kind.name().toLowerCase(Locale.ROOT))
                            .serviceLevelObjectives(LATENCIES)
                            .register(registry));
        }
        gaps = DistributionSummary.builder("muster.job.gap")
                .description("How far a finished team may be from the best, as a share of its bound")
                .serviceLevelObjectives(1e-9, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1)
                .register(registry);
        Gauge.builder("muster.backlog.jobs", () -> backlog.get().jobs())
                .description("Single jobs, allocations and trainings that have not ended, over all coordinators")
                .register(registry);
        Gauge.builder("muster.backlog.batch.tasks", () -> backlog.get().batchTasks())
                .description("Tasks of batches that have not ended, over all coordinators")
                .register(registry);
    }

    private static OfSolver register(MeterRegistry registry, SolverName solver) {
        Map<Status, Counter> outcomes = new EnumMap<>(Status.class);
        for (Status status : Status.values()) {
            if (status.isFinal()) {
                outcomes.put(
                        status,
                        Counter.builder("muster.jobs")
                                .description("Tasks that have ended, by the solver that the request named")
                                .tags("solver", solver.toString(), "outcome", status.toString())
                                .register(registry));
            }
        }
        return new OfSolver(
                outcomes,
                Counter.builder("muster.jobs.optimal")
                        .description("Tasks that are done with a team proven best")
                        .tag("solver", solver.toString())
                        .register(registry));
    }

    void watch(JobIndex index) {
        backlog = index::backlog;
    }

    @SuppressWarnings("NullAway") // The maps hold every key.
    void count(Accepted run, JobLine result, long now) {
        OfSolver meters = bySolver.get(run.solver());
        meters.outcomes.get(result.status()).increment();
        latencies.get(run.kind()).record(Math.max(0, now - run.acceptedAt()), TimeUnit.MILLISECONDS);
        if (result.optimal()) {
            meters.optimal.increment();
        }
        if (result.status() == Status.DONE && result.hasTeam() && !Double.isNaN(result.bound())) {
            double scale = Math.max(Math.abs(result.bound()), Math.abs(result.value()));
            gaps.record(scale == 0 ? 0 : Math.max(0, result.bound() - result.value()) / scale);
        }
    }
}

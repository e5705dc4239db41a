package dev.muster.coordinator.jobs;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.kafka.Queues;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.protocol.Lane;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka about the lanes in the background, so that a scrape or a status request never waits for it. */
public final class QueueWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(QueueWatch.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** While no work waits and nobody looks. */
    private static final Duration IDLE_INTERVAL = Duration.ofSeconds(30);

    private final Queues queues;
    private final Thread thread;
    private volatile List<QueueState> latest = List.of();
    private volatile boolean closed;
    private volatile boolean wanted;

    public QueueWatch(Cluster cluster, JobIndex index, MeterRegistry registry) {
        queues = cluster.queues();
        gauges(registry, "muster.queue.lag", "Records that are waiting or being worked on", QueueState::lag);
        gauges(
                registry,
                "muster.queue.oldest.age.seconds",
                "How long the oldest waiting record has waited",
                lane -> lane.oldestAgeMs() / 1e3);
        gauges(registry, "muster.queue.members", "Worker slots that take from the lane", QueueState::members);
        thread = Threads.named("queue-watch").newThread(() -> watch(index));
        thread.start();
    }

    /** Empty while Kafka does not answer. */
    public List<QueueState> latest() {
        wanted = true;
        return latest;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        Threads.join(thread, Duration.ofSeconds(5));
    }

    /** Takes a reading now. Blocks. */
    public synchronized void refresh() {
        try {
            latest = queues.read();
        } catch (RuntimeException failure) {
            latest = List.of();
            LOG.debug("Cannot read the lanes: {}", Failures.describe(failure));
        }
    }

    private void watch(JobIndex index) {
        while (!closed) {
            wanted = false;
            List<QueueState> before = latest;
            refresh();
            boolean calm = !latest.isEmpty()
                    && latest.equals(before)
                    && latest.stream().allMatch(lane -> lane.lag() == 0);
            long idleUntil = System.nanoTime() + (calm ? IDLE_INTERVAL.toNanos() : 0);
            do {
                Threads.pause(INTERVAL);
            } while (!closed && !wanted && index.backlog().equals(Backlog.NONE) && System.nanoTime() - idleUntil < 0);
        }
    }

    /** An unknown reading is NaN, as a zero would tell an autoscaler that there is nothing to do. */
    private void gauges(MeterRegistry registry, String name, String description, ToDoubleFunction<QueueState> reading) {
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                Gauge.builder(
                                name,
                                () -> latest().stream()
                                        .filter(state -> state.worker() == worker && state.lane() == lane)
                                        .mapToDouble(reading)
                                        .findAny()
                                        .orElse(Double.NaN))
                        .description(description)
                        .tags("worker", Lane.nameOf(worker), "lane", lane.toString())
                        .register(registry);
            }
        }
    }
}

package dev.muster.coordinator.jobs;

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

    private final Thread thread;
    private volatile List<QueueState> latest = List.of();
    private volatile boolean closed;

    public QueueWatch(Cluster cluster, MeterRegistry registry) {
        gauges(registry, "muster.queue.lag", "Records that are waiting or being worked on", QueueState::lag);
        gauges(
                registry,
                "muster.queue.oldest.age.seconds",
                "How long the oldest waiting record has waited",
                lane -> lane.oldestAgeMs() / 1e3);
        gauges(registry, "muster.queue.members", "Worker slots that take from the lane", QueueState::members);
        thread = Threads.named("queue-watch").newThread(() -> watch(cluster.queues()));
        thread.start();
    }

    /** Empty while Kafka does not answer. */
    public List<QueueState> latest() {
        return latest;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        Threads.join(thread, Duration.ofSeconds(5));
    }

    private void watch(Queues queues) {
        while (!closed) {
            try {
                latest = queues.read();
            } catch (RuntimeException failure) {
                latest = List.of();
                LOG.debug("Cannot read the lanes: {}", Failures.describe(failure));
            }
            Threads.pause(INTERVAL);
        }
    }

    /** An unknown reading is NaN, as a zero would tell an autoscaler that there is nothing to do. */
    private void gauges(MeterRegistry registry, String name, String description, ToDoubleFunction<QueueState> reading) {
        for (Worker worker : Lane.WORKERS) {
            for (Lane lane : Lane.values()) {
                Gauge.builder(
                                name,
                                () -> latest.stream()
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

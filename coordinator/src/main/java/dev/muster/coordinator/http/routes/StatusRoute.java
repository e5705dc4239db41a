package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.http.exchange.Backend;
import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.core.SolverName.Worker;
import dev.muster.formats.json.Binding;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.protocol.Lane;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code GET /v1/status}: the whole service at a glance. It names no pool and no job, so any key may read it. */
final class StatusRoute {
    private static final int RECENT_SECONDS = 10;

    private record ServiceStatus(
            boolean kafkaReachable,
            long retentionMs,
            Map<String, Integer> workers,
            List<LaneStatus> lanes,
            Backlog backlog,
            Rate throughput) {}

    private record LaneStatus(String worker, Lane lane, long lag, long oldestAgeMs, int slots) {}

    private record Rate(double tasksPerSecond, List<Integer> lastMinute) {}

    private StatusRoute() {}

    static Future<Void> read(Exchange exchange) {
        return exchange.send(generator -> Binding.write(generator, status(exchange.backend())));
    }

    private static ServiceStatus status(Backend backend) {
        List<QueueState> lanes = backend.queues().latest();
        Map<String, Integer> workers = new LinkedHashMap<>();
        Lane.WORKERS.forEach(worker -> workers.put(Lane.nameOf(worker), workers(lanes, worker)));
        int[] lastMinute = backend.log().throughput().lastMinute(System.currentTimeMillis());
        double recent = Arrays.stream(lastMinute, lastMinute.length - RECENT_SECONDS, lastMinute.length)
                .average()
                .orElse(0);
        return new ServiceStatus(
                backend.cluster().isReachable(),
                backend.cluster().settings().retentionMs(),
                workers,
                lanes.stream()
                        .map(lane -> new LaneStatus(
                                Lane.nameOf(lane.worker()),
                                lane.lane(),
                                lane.lag(),
                                lane.oldestAgeMs(),
                                lane.members()))
                        .toList(),
                backend.log().index().backlog(),
                new Rate(recent, Arrays.stream(lastMinute).boxed().toList()));
    }

    /** Every worker has exactly one slot on the retry lane. */
    private static int workers(List<QueueState> lanes, Worker worker) {
        return lanes.stream()
                .filter(lane -> lane.worker() == worker && lane.lane() == Lane.RETRY)
                .mapToInt(QueueState::members)
                .sum();
    }
}

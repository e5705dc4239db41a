package dev.muster.coordinator.http.routes;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.coordinator.http.exchange.Backend;
import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.jobs.lifecycle.Backlog;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.protocol.Lane;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** {@code GET /v1/status}: the whole service at a glance. It names no pool and no job, so any key may read it. */
final class StatusRoute {
    private static final int RECENT_SECONDS = 10;

    private StatusRoute() {}

    static Future<Void> read(Exchange exchange) {
        Backend backend = exchange.backend();
        return exchange.send(generator -> {
            List<QueueState> lanes = backend.queues().latest();
            Backlog backlog = backend.log().index().backlog();
            generator.writeStartObject();
            generator.writeBooleanField("kafkaReachable", backend.cluster().isReachable());
            generator.writeNumberField(
                    "retentionMs", backend.cluster().settings().retentionMs());
            generator.writeObjectFieldStart("workers");
            for (Worker worker : Lane.WORKERS) {
                generator.writeNumberField(Lane.nameOf(worker), workers(lanes, worker));
            }
            generator.writeEndObject();
            Documents.writeList(generator, "lanes", lanes, StatusRoute::writeLane);
            generator.writeObjectFieldStart("backlog");
            generator.writeNumberField("jobs", backlog.jobs());
            generator.writeNumberField("batchTasks", backlog.batchTasks());
            generator.writeEndObject();
            writeThroughput(generator, backend.log().throughput().lastMinute(System.currentTimeMillis()));
            generator.writeEndObject();
        });
    }

    /** Every worker has exactly one slot on the retry lane. */
    private static int workers(List<QueueState> lanes, Worker worker) {
        return lanes.stream()
                .filter(lane -> lane.worker() == worker && lane.lane() == Lane.RETRY)
                .mapToInt(QueueState::members)
                .sum();
    }

    private static void writeLane(JsonGenerator generator, QueueState lane) throws IOException {
        generator.writeStartObject();
        generator.writeStringField("worker", Lane.nameOf(lane.worker()));
        generator.writeStringField("lane", lane.lane().toString());
        generator.writeNumberField("lag", lane.lag());
        generator.writeNumberField("oldestAgeMs", lane.oldestAgeMs());
        generator.writeNumberField("slots", lane.members());
        generator.writeEndObject();
    }

    private static void writeThroughput(JsonGenerator generator, int[] lastMinute) throws IOException {
        generator.writeObjectFieldStart("throughput");
        generator.writeNumberField(
                "tasksPerSecond",
                Arrays.stream(lastMinute, lastMinute.length - RECENT_SECONDS, lastMinute.length)
                        .average()
                        .orElse(0));
        generator.writeFieldName("lastMinute");
        generator.writeArray(lastMinute, 0, lastMinute.length);
        generator.writeEndObject();
    }
}

package dev.muster.messaging.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muster.core.Allocation;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds out whose request could not be decoded, so that its sender hears why. */
final class UnreadableRequest {
    private static final ObjectMapper LENIENT = new ObjectMapper();
    private static final int LONGEST_ID = 1000;

    private UnreadableRequest() {}

    /** The event that fails the request's jobs; null if neither its value nor its key gives an id. */
    static @Nullable JobEvent failure(Worker worker, byte @Nullable [] key, byte[] value, String reason) {
        JsonNode request = parse(value);
        String id = request.path("id").textValue();
        if (id == null && key != null) {
            id = new String(key, UTF_8);
        }
        if (id == null || id.isEmpty() || id.length() > LONGEST_ID) {
            return null;
        }
        String fingerprint = request.path("fingerprint").textValue();
        String type = request.path("type").asText();
        if (type.equals("allocate")) {
            return new JobEvent.Allocated(id, fingerprint, 0, Allocation.without(Status.FAILED, reason));
        }
        boolean batch = type.equals("chunk");
        JsonNode tasks = request.path("tasks");
        int count = batch && tasks.isArray() ? Math.max(1, tasks.size()) : 1;
        int first = batch ? Math.max(0, Math.min(request.path("first").asInt(), Integer.MAX_VALUE - count)) : 0;
        SolverName solver = worker == Worker.GNN ? SolverName.GNN : SolverName.AUTO;
        List<JobLine> lines = new ArrayList<>();
        for (int position = 0; position < count; position++) {
            Result failed = Result.without(tasks.path(position).path("id").asText(), Status.FAILED, solver, reason);
            int index = first + position;
            lines.add(JobLine.of(index, new Job(batch ? Request.jobId(id, index) : id, failed, null)));
        }
        return request.path("racer").asBoolean()
                ? new JobEvent.Raced(id, fingerprint, worker, lines)
                : new JobEvent.Ended(id, fingerprint, lines);
    }

    private static JsonNode parse(byte[] value) {
        try {
            return Objects.requireNonNullElse(LENIENT.readTree(value), MissingNode.getInstance());
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }
}

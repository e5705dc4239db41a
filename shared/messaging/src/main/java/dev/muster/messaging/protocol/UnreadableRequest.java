package dev.muster.messaging.protocol;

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
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds out whose request could not be decoded, so that its sender hears why. */
public final class UnreadableRequest {
    private static final ObjectMapper LENIENT = new ObjectMapper();
    private static final int LONGEST_ID = 1000;

    private final JsonNode request;
    private final TaskRange tasks;

    private UnreadableRequest(JsonNode request, String id, long sentAt) {
        this.request = request;
        JsonNode listed = request.path("tasks");
        int count = isChunk() && listed.isArray() ? Math.max(1, listed.size()) : 1;
        int first = isChunk() ? Math.max(0, Math.min(request.path("first").asInt(), Integer.MAX_VALUE - count)) : 0;
        tasks = new TaskRange(id, request.path("acceptedAt").asLong(sentAt), first, count);
    }

    /** Null if neither the record's value nor its key gives an id. */
    public static @Nullable UnreadableRequest of(byte @Nullable [] key, byte[] value, long sentAt) {
        JsonNode request = parse(value);
        String id = request.path("id").textValue();
        if (id == null && key != null) {
            id = new String(key, UTF_8);
        }
        return id == null || id.isEmpty() || id.length() > LONGEST_ID
                ? null
                : new UnreadableRequest(request, id, sentAt);
    }

    public TaskRange tasks() {
        return tasks;
    }

    /** The event that fails the request's jobs. */
    public JobEvent failure(Worker worker, String reason) {
        String id = tasks.id();
        String fingerprint = request.path("fingerprint").textValue();
        if (request.path("type").asText().equals("allocate")) {
            return new JobEvent.Allocated(id, fingerprint, 0, Allocation.without(Status.FAILED, reason));
        }
        SolverName solver = worker == Worker.GNN ? SolverName.GNN : SolverName.AUTO;
        List<JobLine> lines = new ArrayList<>();
        for (int position = 0; position < tasks.count(); position++) {
            String taskId = request.path("tasks").path(position).path("id").asText();
            Result failed = Result.without(taskId, Status.FAILED, solver, reason);
            int index = tasks.first() + position;
            lines.add(JobLine.of(index, new Job(isChunk() ? Request.jobId(id, index) : id, failed, null)));
        }
        return request.path("racer").asBoolean()
                ? new JobEvent.Raced(id, fingerprint, worker, lines)
                : new JobEvent.Ended(id, fingerprint, lines);
    }

    private boolean isChunk() {
        return request.path("type").asText().equals("chunk");
    }

    private static JsonNode parse(byte[] value) {
        try {
            return Objects.requireNonNullElse(LENIENT.readTree(value), MissingNode.getInstance());
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }
}

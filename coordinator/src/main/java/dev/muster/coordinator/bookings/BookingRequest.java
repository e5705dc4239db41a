package dev.muster.coordinator.bookings;

import com.fasterxml.jackson.core.JsonParser;
import dev.muster.coordinator.jobs.Sha256;
import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.messaging.protocol.Ticket;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The body of a request to book: a job, an allocation, or a task with a team.
 *
 * @param holdMs 0 to confirm at once
 */
public record BookingRequest(
        @Nullable String job,
        @Nullable String allocation,
        @Nullable Task task,
        List<String> team,
        long holdMs) {
    private static final List<String> FIELDS = List.of("job", "allocation", "task", "team", "holdMs");

    public static BookingRequest read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        String job = null;
        String allocation = null;
        Task task = null;
        List<String> team = null;
        long holdMs = 0;
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "job" -> job = Values.text(parser, limits);
                case "allocation" -> allocation = Values.text(parser, limits);
                case "task" -> task = TaskJson.read(parser, limits);
                case "team" -> team = Values.ids(parser, limits);
                case "holdMs" -> holdMs = Values.whole(parser, 1);
                default -> throw Values.unknown(parser, FIELDS);
            }
        }
        Ticket.checkHold(holdMs);
        if (Stream.of(job, allocation, task).filter(Objects::nonNull).count() != 1
                || (task == null) != (team == null)) {
            throw new BadInputException("invalid-value", "give exactly one of job, allocation, or task with team");
        }
        if (team != null && team.isEmpty()) {
            throw new BadInputException("invalid-value", "team must list at least one expert");
        }
        if (team != null && Set.copyOf(team).size() < team.size()) {
            throw new BadInputException("duplicate-id", "team names an expert twice");
        }
        return new BookingRequest(job, allocation, task, team == null ? List.of() : team, holdMs);
    }

    /** A digest of the meaning, as for a job. */
    String fingerprint() {
        byte[] meaning = Json.bytes(generator -> {
            generator.writeStartObject();
            Values.writeText(generator, "job", job);
            Values.writeText(generator, "allocation", allocation);
            Values.writeTexts(generator, "team", team.stream().sorted().toList());
            generator.writeNumberField("holdMs", holdMs);
            if (task != null) {
                generator.writeFieldName("task");
                TaskJson.writeCanonical(generator, task);
            }
            generator.writeEndObject();
        });
        return Sha256.fingerprint(Sha256.start().digest(meaning));
    }
}

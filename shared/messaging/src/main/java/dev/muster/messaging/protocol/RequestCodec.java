package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Task;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.OptionsJson;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Requests as JSON. An unknown field is refused, so that a misspelt constraint is never dropped. */
final class RequestCodec {
    private static final int LONGEST_ID = 200;
    private static final List<String> FIELDS = List.of(
            "format",
            "type",
            "id",
            "pool",
            "minPoolVersion",
            "acceptedAt",
            "expiresAt",
            "fingerprint",
            "options",
            "first",
            "racer",
            "maxLoad",
            "strikes",
            "spentMs",
            "best",
            "plan",
            "minCalendarVersion",
            "holdMs",
            "booking",
            "expert",
            "tasks");

    private final List<Task> tasks = new ArrayList<>();
    private @Nullable Integer format;
    private @Nullable String type;
    private @Nullable String id;
    private @Nullable String pool;
    private long minPoolVersion;
    private long acceptedAt;
    private @Nullable Long expiresAt;
    private @Nullable String fingerprint;
    private @Nullable Options options;
    private int first;
    private boolean racer;
    private int maxLoad;
    private int strikes;
    private long spentMs;
    private @Nullable Job best;
    private @Nullable AllocationJob plan;
    private long minCalendarVersion;
    private long holdMs;
    private @Nullable String booking;
    private @Nullable String expert;

    private RequestCodec(long sentAt) {
        acceptedAt = sentAt;
    }

    static Request decode(byte[] message, long sentAt) {
        return Json.read(message, Messages.NO_LIMITS, new RequestCodec(sentAt)::read);
    }

    static byte[] encode(Request request) {
        return Messages.message(typeOf(request), generator -> write(generator, request));
    }

    private static String typeOf(Request request) {
        if (request instanceof Request.Solve solve) {
            return solve.batch() ? "chunk" : "job";
        }
        if (request instanceof Request.Replace) {
            return "replace";
        }
        return request instanceof Request.Allocate ? "allocate" : "train";
    }

    private static void write(JsonGenerator generator, Request request) throws IOException {
        Ticket ticket = request.ticket();
        generator.writeStringField("id", ticket.id());
        generator.writeStringField("pool", ticket.pool());
        generator.writeNumberField("minPoolVersion", ticket.minPoolVersion());
        generator.writeNumberField("acceptedAt", ticket.acceptedAt());
        generator.writeNumberField("expiresAt", ticket.expiresAt());
        Values.writeText(generator, "fingerprint", ticket.fingerprint());
        writeUnlessZero(generator, "minCalendarVersion", ticket.minCalendarVersion());
        writeUnlessZero(generator, "holdMs", ticket.holdMs());
        generator.writeFieldName("options");
        OptionsJson.write(generator, ticket.options());
        if (request instanceof Request.Solve solve) {
            writeUnlessZero(generator, "first", solve.first());
            if (solve.racer()) {
                generator.writeBooleanField("racer", true);
            }
        } else if (request instanceof Request.Allocate allocate) {
            writeUnlessZero(generator, "maxLoad", allocate.maxLoad());
        } else if (request instanceof Request.Replace replace) {
            generator.writeStringField("booking", replace.booking());
            generator.writeStringField("expert", replace.expert());
        }
        History history = request.history();
        writeUnlessZero(generator, "strikes", history.strikes());
        writeUnlessZero(generator, "spentMs", history.spentMs());
        if (history.best() != null) {
            generator.writeFieldName("best");
            JobJson.write(generator, history.best());
        }
        if (history.plan() != null) {
            generator.writeFieldName("plan");
            JobJson.writeAllocation(generator, history.plan());
        }
        generator.writeArrayFieldStart("tasks");
        for (Task task : request.tasks()) {
            TaskJson.write(generator, task);
        }
        generator.writeEndArray();
    }

    private static void writeUnlessZero(JsonGenerator generator, String field, long value) throws IOException {
        if (value != 0) {
            generator.writeNumberField(field, value);
        }
    }

    private Request read(JsonParser parser) throws IOException {
        Values.object(parser);
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "format" -> format = Messages.format(parser);
                case "type" -> type = Values.text(parser);
                case "id" -> id = Values.text(parser);
                case "pool" -> pool = Values.text(parser);
                case "minPoolVersion" -> minPoolVersion = Values.whole(parser, 0);
                case "acceptedAt" -> acceptedAt = Values.whole(parser, 0);
                case "expiresAt" -> expiresAt = Values.whole(parser, 0);
                case "fingerprint" -> fingerprint = Values.text(parser);
                case "options" -> options = OptionsJson.read(parser, Messages.NO_LIMITS);
                case "first" -> first = Values.count(parser, 0);
                case "racer" -> racer = Values.bool(parser);
                case "maxLoad" -> maxLoad = Values.count(parser, 0);
                case "strikes" -> strikes = Math.min(Values.count(parser, 0), 1000);
                case "spentMs" -> spentMs = Values.count(parser, 0);
                case "best" -> best = JobJson.read(parser);
                case "plan" -> plan = JobJson.readAllocation(parser);
                case "minCalendarVersion" -> minCalendarVersion = Values.whole(parser, 0);
                case "holdMs" -> holdMs = Values.whole(parser, 1);
                case "booking" -> booking = Values.text(parser);
                case "expert" -> expert = Values.text(parser);
                case "tasks" -> TaskJson.readAll(parser, Messages.NO_LIMITS, tasks::add);
                default -> throw Values.unknown(parser, FIELDS);
            }
        }
        Messages.required("format", format);
        return build(Messages.required("type", type));
    }

    private Request build(String kind) {
        String given = Messages.required("id", id);
        require(!given.isEmpty() && given.length() <= LONGEST_ID, "id must have 1 to " + LONGEST_ID + " characters");
        Ticket ticket = new Ticket(
                given,
                Messages.required("pool", pool),
                minPoolVersion,
                acceptedAt,
                expiresAt == null ? Long.MAX_VALUE : expiresAt,
                options == null ? Options.builder().build() : options,
                fingerprint,
                minCalendarVersion,
                holdMs);
        History history = new History(strikes, spentMs, best, plan);
        Ticket.checkHold(
                holdMs,
                !racer && (kind.equals("job") || kind.equals("allocate")),
                ticket.options().solver());
        if (kind.equals("replace")) {
            require(tasks.isEmpty(), "a replacement takes its task from the booking");
            return new Request.Replace(
                    ticket, Messages.required("booking", booking), Messages.required("expert", expert), history);
        }
        require(booking == null && expert == null, "booking and expert belong to type replace");
        require(
                plan == null || plan.allocation().teams().size() == tasks.size(),
                "plan must have a team for each task");
        require(kind.equals("train") || !tasks.isEmpty(), "tasks must hold at least one task");
        require(best == null || tasks.size() == 1, "best belongs to a single task");
        require(first <= Integer.MAX_VALUE - tasks.size(), "first is too large");
        return switch (kind) {
            case "job" -> {
                require(tasks.size() == 1 && first == 0, "a job has exactly one task; send more as type chunk");
                yield new Request.Solve(ticket, false, 0, tasks, racer, history);
            }
            case "chunk" -> new Request.Solve(ticket, true, first, tasks, racer, history);
            case "allocate" -> new Request.Allocate(ticket, tasks, maxLoad, history);
            case "train" -> new Request.Train(ticket, tasks, history);
            default -> throw Messages.unknownType(kind);
        };
    }

    private static void require(boolean holds, String detail) {
        if (!holds) {
            throw new BadInputException("invalid-value", detail);
        }
    }
}

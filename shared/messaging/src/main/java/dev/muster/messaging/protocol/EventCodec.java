package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Goal;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobEvent.Allocated;
import dev.muster.messaging.protocol.JobEvent.Ended;
import dev.muster.messaging.protocol.JobEvent.Improved;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobEvent.Queued;
import dev.muster.messaging.protocol.JobEvent.Raced;
import dev.muster.messaging.protocol.JobEvent.Stopped;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Job events as JSON. */
final class EventCodec {
    private static final int USUAL_JOB_BYTES = 320;

    private final byte[] message;
    private final Fields fields = new Fields();
    private @Nullable List<Integer> indices;
    private @Nullable List<JobLine> jobs;
    private @Nullable List<String> taskIds;
    private @Nullable AllocationJob allocation;

    private EventCodec(byte[] message) {
        this.message = message;
    }

    static JobEvent decode(byte[] message) {
        return Json.readOwn(message, new EventCodec(message)::read);
    }

    static byte[] encode(JobEvent event) {
        if (event instanceof Ended ended) {
            return outlined(ended).message();
        }
        if (event instanceof Improved improved) {
            return message("improved", event, improved.fingerprint(), out -> writeJobs(out, improved.jobs()));
        }
        if (event instanceof Raced raced) {
            return message("raced", event, raced.fingerprint(), out -> {
                out.writeStringField("racer", Lane.nameOf(raced.racer()));
                writeJobs(out, raced.jobs());
            });
        }
        if (event instanceof Accepted accepted) {
            return message("accepted", event, accepted.fingerprint(), out -> writeAccepted(out, accepted));
        }
        if (event instanceof Queued queued) {
            return message("queued", event, queued.fingerprint(), out -> {
                out.writeNumberField("first", queued.first());
                Values.writeTexts(out, "taskIds", queued.taskIds());
            });
        }
        if (event instanceof Stopped stopped) {
            return message("stopped", event, null, out -> {
                out.writeStringField("status", stopped.status().toString());
                Values.writeText(out, "reason", stopped.reason());
            });
        }
        Allocated allocated = (Allocated) event;
        return message("allocated", event, allocated.fingerprint(), out -> {
            out.writeFieldName("allocation");
            JobJson.writeAllocation(out, allocated.job());
        });
    }

    static JobEvent.Encoded outlined(Ended ended) {
        List<JobLine> jobs = ended.jobs();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(USUAL_JOB_BYTES * (1 + jobs.size()));
        int[] bounds = new int[1 + jobs.size()];
        try (JsonGenerator generator = Json.generator(bytes)) {
            Messages.open(generator, "ended");
            generator.writeStringField("id", ended.id());
            Values.writeText(generator, "fingerprint", ended.fingerprint());
            writeJobs(generator, jobs, written -> bounds[written] = bytes.size() + generator.getOutputBuffered());
            generator.writeEndObject();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        byte[] message = bytes.toByteArray();
        return new JobEvent.Encoded(message, Outline.of(ended, message, bounds));
    }

    private static byte[] message(String type, JobEvent event, @Nullable String fingerprint, Json.Encoder rest) {
        return Messages.message(type, generator -> {
            generator.writeStringField("id", event.id());
            Values.writeText(generator, "fingerprint", fingerprint);
            rest.write(generator);
        });
    }

    private static void writeAccepted(JsonGenerator generator, Accepted accepted) throws IOException {
        generator.writeStringField("kind", accepted.kind().toString());
        generator.writeStringField("pool", accepted.pool());
        generator.writeStringField("solver", accepted.solver().toString());
        Values.writeText(generator, "taskId", accepted.taskId());
        generator.writeNumberField("count", accepted.count());
        generator.writeNumberField("timeLimitMs", accepted.timeLimitMs());
        generator.writeNumberField("acceptedAt", accepted.acceptedAt());
        generator.writeNumberField("expiresAt", accepted.expiresAt());
        generator.writeBooleanField("complete", accepted.complete());
        generator.writeStringField("origin", accepted.origin());
        Values.writeText(generator, "replacesIn", accepted.replacesIn());
        if (accepted.books()) {
            generator.writeBooleanField("books", true);
        }
        if (accepted.goal() != Goal.VALUE) {
            generator.writeStringField("goal", accepted.goal().toString());
        }
    }

    private static void writeJobs(JsonGenerator generator, List<JobLine> jobs) throws IOException {
        writeJobs(generator, jobs, written -> {});
    }

    /** @param progress hears how many jobs are written, before the first and after each */
    private static void writeJobs(JsonGenerator generator, List<JobLine> jobs, IntConsumer progress)
            throws IOException {
        generator.writeArrayFieldStart("indices");
        for (JobLine job : jobs) {
            generator.writeNumber(job.index());
        }
        generator.writeEndArray();
        generator.writeArrayFieldStart("jobs");
        progress.accept(0);
        for (int at = 0; at < jobs.size(); at++) {
            jobs.get(at).write(generator);
            progress.accept(at + 1);
        }
        generator.writeEndArray();
    }

    private JobEvent read(JsonParser parser) throws IOException {
        Values.object(parser);
        for (String field; (field = Values.nextField(parser)) != null; ) {
            switch (field) {
                case "indices" -> indices = Values.list(parser, at -> Values.count(at, 0));
                case "jobs" -> jobs = Values.list(parser, at -> JobLine.scan(at, message));
                case "taskIds" -> taskIds = Values.list(parser, Values::text);
                case "allocation" -> allocation = JobJson.readAllocation(parser);
                default -> fields.read(field, parser);
            }
        }
        return build(fields.type(), fields.text("id"), fields.textOrNull("fingerprint"));
    }

    private JobEvent build(String type, String id, @Nullable String fingerprint) {
        return switch (type) {
            case "ended" -> new Ended(id, fingerprint, lines(true));
            case "improved" -> new Improved(id, fingerprint, lines(false));
            case "raced" -> new Raced(id, fingerprint, oneOf("racer", Lane.WORKERS, Lane::nameOf), lines(true));
            case "accepted" ->
                new Accepted(
                        id,
                        oneOf("kind", List.of(Kind.values()), Kind::toString),
                        fields.text("pool"),
                        SolverName.named(fields.text("solver")),
                        fields.textOrNull("taskId"),
                        fields.count("count"),
                        fields.whole("timeLimitMs"),
                        fields.whole("acceptedAt"),
                        fields.whole("expiresAt"),
                        fingerprint,
                        fields.flag("complete"),
                        fields.text("origin"),
                        goal(),
                        fields.flag("books"),
                        fields.textOrNull("replacesIn"));
            case "queued" -> new Queued(id, fingerprint, fields.count("first"), Messages.required("taskIds", taskIds));
            case "stopped" ->
                new Stopped(
                        id,
                        oneOf("status", List.of(Status.CANCELLED, Status.FAILED), Status::toString),
                        fields.textOrNull("reason"));
            case "allocated" -> {
                AllocationJob job = Messages.required("allocation", allocation);
                yield new Allocated(
                        fingerprint,
                        new AllocationJob(
                                id,
                                job.allocation(),
                                Objects.requireNonNullElse(job.poolVersion(), 0L),
                                job.calendarVersion(),
                                job.bookings()));
            }
            default -> throw Messages.unknownType(type);
        };
    }

    private Goal goal() {
        String named = fields.textOrNull("goal");
        return named == null ? Goal.VALUE : Goal.named(named);
    }

    private List<JobLine> lines(boolean ended) {
        List<JobLine> lines = Messages.required("jobs", jobs);
        List<Integer> positions = Messages.required("indices", indices);
        if (positions.size() != lines.size()) {
            throw new BadInputException("invalid-value", "indices and jobs differ in length");
        }
        for (int at = 0; at < lines.size(); at++) {
            JobLine line = lines.get(at);
            if (ended && !line.status().isFinal()) {
                throw new BadInputException("invalid-value", "a job that has ended cannot be " + line.status());
            }
            line.place(positions.get(at));
        }
        return lines;
    }

    private <T> T oneOf(String field, List<T> choices, Function<T, String> name) {
        String given = fields.text(field);
        return choices.stream()
                .filter(choice -> name.apply(choice).equals(given))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "invalid-value", "unknown " + field + " " + BadInputException.quote(given)));
    }
}

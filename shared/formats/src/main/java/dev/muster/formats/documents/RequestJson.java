package dev.muster.formats.documents;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.formats.JobRequest;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bodies of requests.
 *
 * <p>A reader of many tasks passes each to its sink as it comes, which may be before the options. A caller that needs
 * the options first reads the document twice, the first time with a null sink, which skips the tasks.
 */
public final class RequestJson {
    private static final List<String> JOB = fields("task");
    private static final List<String> BATCH = fields("tasks");
    private static final List<String> ALLOCATION = fields("tasks", "maxLoad");
    private static final List<String> TRAINING = fields("tasks", "kind").stream()
            .filter(field -> !field.equals("foresight"))
            .toList();

    private static final long TRAINING_MS = 60_000;

    private RequestJson() {}

    /** A single job is explained unless it says otherwise. */
    public static JobRequest readJob(JsonParser parser, Limits limits) throws IOException {
        Parts parts = new Parts(JOB, limits);
        parts.options.explain(true);
        RequestSettings request = parts.read(parser, null);
        return new JobRequest(request, Values.required(parser, "task", parts.task));
    }

    public static RequestSettings readBatch(JsonParser parser, Limits limits, @Nullable Consumer<Task> sink)
            throws IOException {
        return new Parts(BATCH, limits).readWithTasks(parser, sink);
    }

    public static RequestSettings readAllocation(JsonParser parser, Limits limits, @Nullable Consumer<Task> sink)
            throws IOException {
        return new Parts(ALLOCATION, limits).readWithTasks(parser, sink);
    }

    /**
     * A request to train a model of the pool that the route names. It may leave out {@code tasks}. The options of one of
     * the kind {@code prices} are those of the jobs that it is to serve, and so have {@code foresight}.
     */
    public static RequestSettings readTraining(
            JsonParser parser, String pool, Limits limits, @Nullable Consumer<Task> sink) throws IOException {
        Parts parts = new Parts(TRAINING, limits);
        parts.pool = pool;
        parts.usualSolver = SolverName.GNN_POOL;
        parts.options.timeLimitMs(Math.min(TRAINING_MS, limits.timeLimitMs()));
        RequestSettings request = parts.read(parser, sink);
        if (!request.pool().equals(pool)) {
            throw new BadInputException(
                    "invalid-value", "pool is " + quote(request.pool()) + ", but the route names " + quote(pool));
        }
        if (!request.options().foresight() && request.options().solver() != SolverName.GNN_POOL) {
            throw new BadInputException(
                    "invalid-value",
                    "solver of a pool model must be gnn-pool, but is "
                            + request.options().solver());
        }
        return request;
    }

    /**
     * A request whose fields came as text, as query parameters do, and whose tasks come apart from it. A dot names an
     * inner field, as in {@code gnn.dropout} and {@code penalties.p1}.
     */
    public static RequestSettings fromParameters(Map<String, String> parameters, boolean allocation, Limits limits) {
        byte[] document = Json.bytes(generator -> OptionsJson.writeParameters(generator, parameters));
        return Json.read(
                document, limits, parser -> new Parts(allocation ? ALLOCATION : BATCH, limits).read(parser, null));
    }

    public static void writeJob(JsonGenerator generator, RequestSettings request, Task task) throws IOException {
        generator.writeStartObject();
        writeFields(generator, request);
        generator.writeFieldName("task");
        TaskJson.write(generator, task);
        generator.writeEndObject();
    }

    /** Writes a batch, an allocation or a training. */
    public static void writeTasks(JsonGenerator generator, RequestSettings request, Iterable<Task> tasks)
            throws IOException {
        generator.writeStartObject();
        writeFields(generator, request);
        generator.writeArrayFieldStart("tasks");
        for (Task task : tasks) {
            TaskJson.write(generator, task);
        }
        generator.writeEndArray();
        generator.writeEndObject();
    }

    /** Writes all but the tasks into an open object. Equal requests give equal bytes. */
    public static void writeFields(JsonGenerator generator, RequestSettings request) throws IOException {
        generator.writeStringField("pool", request.pool());
        OptionsJson.writeFields(generator, request.options());
        Values.writeNumber(generator, "minPoolVersion", request.minPoolVersion());
        Values.writeNumber(generator, "expiresInMs", request.expiresInMs());
        if (request.maxLoad() != RequestSettings.NO_MAX_LOAD) {
            generator.writeNumberField("maxLoad", request.maxLoad());
        }
        Values.writeNumber(generator, "minCalendarVersion", request.minCalendarVersion());
        Values.writeNumber(generator, "holdMs", request.holdMs());
    }

    private static List<String> fields(String... own) {
        return Stream.of(
                        List.of("pool"),
                        List.of(own),
                        OptionsJson.FIELDS,
                        List.of("minPoolVersion", "expiresInMs", "minCalendarVersion", "holdMs"))
                .flatMap(List::stream)
                .toList();
    }

    /** What has been read of one request. */
    private static final class Parts {
        private final List<String> fields;
        private final Limits limits;
        private final Options.Builder options = Options.builder();
        private @Nullable String pool;
        private @Nullable Task task;
        private @Nullable Boolean hasTasks;
        /** Null once the request has named one. */
        private @Nullable SolverName usualSolver;

        private boolean prices;

        Parts(List<String> fields, Limits limits) {
            this.fields = fields;
            this.limits = limits;
            options.timeLimitMs(Math.min(Options.DEFAULTS.timeLimitMs(), limits.timeLimitMs()));
        }

        RequestSettings readWithTasks(JsonParser parser, @Nullable Consumer<Task> sink) throws IOException {
            RequestSettings request = read(parser, sink);
            if (!Values.required(parser, "tasks", hasTasks)) {
                throw new BadInputException("invalid-value", "tasks must list at least one task");
            }
            return request;
        }

        RequestSettings read(JsonParser parser, @Nullable Consumer<Task> sink) throws IOException {
            Values.object(parser);
            Long minPoolVersion = null;
            Long expiresInMs = null;
            Long minCalendarVersion = null;
            Long holdMs = null;
            int maxLoad = RequestSettings.NO_MAX_LOAD;
            for (String field; (field = Values.nextField(parser, fields)) != null; ) {
                if (!fields.contains(field)) {
                    throw Values.unknown(parser, fields);
                }
                switch (field) {
                    case "pool" -> pool = Values.text(parser, limits);
                    case "task" -> task = TaskJson.read(parser, limits);
                    case "tasks" ->
                        hasTasks = (sink == null ? skipTasks(parser) : TaskJson.readAll(parser, limits, sink)) > 0;
                    case "minPoolVersion" -> minPoolVersion = Values.whole(parser, 0);
                    case "expiresInMs" -> expiresInMs = Values.whole(parser, 1);
                    case "minCalendarVersion" -> minCalendarVersion = Values.whole(parser, 0);
                    case "holdMs" -> holdMs = Values.whole(parser, 1);
                    case "maxLoad" -> maxLoad = Values.count(parser, 1);
                    case "kind" -> prices = isPrices(parser);
                    default -> OptionsJson.readField(parser, field, options, limits);
                }
                usualSolver = field.equals("solver") ? null : usualSolver;
            }
            if (prices) {
                options.foresight(true);
            } else if (usualSolver != null) {
                options.solver(usualSolver);
            }
            return new RequestSettings(
                    Values.required(parser, "pool", pool),
                    options.build(),
                    minPoolVersion,
                    expiresInMs,
                    maxLoad,
                    minCalendarVersion,
                    holdMs);
        }

        private static boolean isPrices(JsonParser parser) throws IOException {
            return switch (Values.text(parser)) {
                case "pool" -> false;
                case "prices" -> true;
                default -> throw Values.wrong(parser, "\"pool\" or \"prices\"");
            };
        }

        private int skipTasks(JsonParser parser) throws IOException {
            Values.array(parser);
            int count = 0;
            for (; Values.nextElement(parser); count++) {
                if (count == limits.tasks()) {
                    throw Limits.exceeded("the number of tasks", "tasks", limits.tasks());
                }
                parser.skipChildren();
            }
            return count;
        }
    }
}

package dev.muster.formats.documents;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A task as JSON. */
public final class TaskJson {
    private static final List<String> FIELDS =
            List.of("id", "skills", "weights", "required", "budget", "maxSize", "include", "exclude");

    private TaskJson() {}

    /** The id of a task that came without one, by its position from 0. */
    public static String defaultId(int position) {
        return "task-" + (position + 1);
    }

    public static Task read(JsonParser parser, Limits limits) throws IOException {
        return read(parser, limits, 0);
    }

    /** Passes on each task of a list as it is read, refuses a repeated id, and returns how many there were. */
    public static int readAll(JsonParser parser, Limits limits, Consumer<Task> sink) throws IOException {
        Values.array(parser);
        SeenIds seen = new SeenIds();
        int count = 0;
        while (Values.nextElement(parser)) {
            if (count == limits.tasks()) {
                throw Limits.exceeded("the number of tasks", "tasks", limits.tasks());
            }
            Task task = read(parser, limits, count++);
            if (!seen.add(task.id())) {
                throw Values.at(parser, new BadInputException("duplicate-id", "duplicate task id " + quote(task.id())));
            }
            sink.accept(task);
        }
        return count;
    }

    private static Task read(JsonParser parser, Limits limits, int position) throws IOException {
        Values.object(parser);
        String id = null;
        List<String> skills = null;
        Map<String, Double> weights = Map.of();
        List<String> required = List.of();
        Double budget = null;
        Integer maxSize = null;
        List<String> include = List.of();
        List<String> exclude = List.of();
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "id" -> id = Values.id(parser, limits);
                case "skills" -> skills = Values.skills(parser, limits);
                case "weights" -> weights = weights(parser, limits);
                case "required" -> required = Values.skills(parser, limits);
                case "budget" -> budget = Values.amount(parser);
                case "maxSize" -> maxSize = Values.count(parser, 0);
                case "include" -> include = Values.ids(parser, limits);
                case "exclude" -> exclude = Values.ids(parser, limits);
                default -> throw Values.unknown(parser, FIELDS);
            }
        }
        Task.Builder builder =
                Task.builder(id == null ? defaultId(position) : id, Values.required(parser, "skills", skills));
        Task task;
        try {
            task = builder.weights(weights)
                    .required(required)
                    .budget(budget)
                    .maxSize(maxSize)
                    .include(include)
                    .exclude(exclude)
                    .build();
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
        if (task.skills().size() > limits.skills()) {
            throw Limits.exceeded("the number of skills of " + Values.path(parser), "skills", limits.skills());
        }
        return task;
    }

    private static Map<String, Double> weights(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        Map<String, Double> weights = new LinkedHashMap<>();
        for (String skill; (skill = Values.nextField(parser)) != null; ) {
            if (weights.size() == limits.skills()) {
                throw Limits.exceeded(Values.path(parser), "skills", limits.skills());
            }
            weights.put(Values.shortEnough(parser, skill, limits), Values.amount(parser));
        }
        return weights;
    }

    public static void write(JsonGenerator generator, Task task) throws IOException {
        generator.writeStartObject();
        generator.writeStringField("id", task.id());
        Values.writeTexts(generator, "skills", task.skills());
        if (!task.weights().isEmpty()) {
            generator.writeObjectFieldStart("weights");
            for (Map.Entry<String, Double> weight : task.weights().entrySet()) {
                Values.writeNumber(generator, weight.getKey(), weight.getValue());
            }
            generator.writeEndObject();
        }
        writeUnlessEmpty(generator, "required", task.required());
        Values.writeNumber(generator, "budget", task.budget());
        Values.writeNumber(generator, "maxSize", task.maxSize());
        writeUnlessEmpty(generator, "include", task.include());
        writeUnlessEmpty(generator, "exclude", task.exclude());
        generator.writeEndObject();
    }

    private static void writeUnlessEmpty(JsonGenerator generator, String field, List<String> texts) throws IOException {
        if (!texts.isEmpty()) {
            Values.writeTexts(generator, field, texts);
        }
    }
}

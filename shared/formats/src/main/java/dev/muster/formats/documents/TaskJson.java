package dev.muster.formats.documents;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.function.Consumer;

/** A task as JSON. */
public final class TaskJson {
    private TaskJson() {}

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
        FieldValues<Task, Task.Builder> values = TaskFields.ALL.read(parser, limits);
        if (values.get(TaskFields.SKILLS) == null && !values.hasAny(TaskFields.NEEDS)) {
            Values.required(parser, "skills", null);
        }
        if (values.get(TaskFields.ID) == null) {
            values.set(TaskFields.ID, TaskFields.defaultId(position));
        }
        Task task;
        try {
            task = TaskFields.ALL.build(values);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
        if (task.skills().size() > limits.skills()) {
            throw Limits.exceeded("the number of skills of " + Values.path(parser), "skills", limits.skills());
        }
        return task;
    }

    public static void write(JsonGenerator generator, Task task) throws IOException {
        TaskFields.ALL.write(generator, task);
    }

    /** Writes equal bytes for equal tasks: a skill that was named twice comes once. */
    public static void writeCanonical(JsonGenerator generator, Task task) throws IOException {
        write(
                generator,
                task.repeatedSkills().isEmpty()
                        ? task
                        : task.toBuilder().skills(task.skills()).build());
    }
}

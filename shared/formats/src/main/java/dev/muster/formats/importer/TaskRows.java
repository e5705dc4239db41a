package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.columns.Records;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.types.FileContext;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads tasks with their constraints. */
final class TaskRows extends RowsWithSkills<Task, Task.Builder> {
    private final Consumer<Task> sink;
    private final SeenIds ids = new SeenIds();
    private final boolean skipsEmpty;
    private int skipped;
    private long firstSkipped;

    TaskRows(Records records, Pool pool, Currencies currencies, Consumer<Task> sink) {
        super(
                TaskFields.ALL,
                TaskFields.LEVELS,
                new FileContext(records, pool, currencies),
                records.limits().tasks());
        this.sink = sink;
        skipsEmpty = records.options().choice("empty-tasks", "skip") != null;
    }

    int readAll() throws IOException {
        int count = read();
        if (skipped > 0) {
            if (skipped == count) {
                throw new FileDamage(0, "invalid-file", "no task names a skill");
            }
            records.note("passed over " + skipped + " with no skills, the first in row " + firstSkipped);
            if (skipped * 2 > count) {
                records.note(Reading.WARNING + "most tasks name no skill, " + MisreadSigns.MISREAD);
            }
        }
        return count - skipped;
    }

    @Override
    void finish(String id, List<String> allSkills, FieldValues<Task, Task.Builder> values, Row first) {
        List<String> required = values.get(TaskFields.REQUIRED);
        boolean empty =
                allSkills.isEmpty() && (required == null || required.isEmpty()) && !values.hasAny(TaskFields.NEEDS);
        if (empty && skipsEmpty) {
            firstSkipped = skipped++ == 0 ? first.number() : firstSkipped;
        } else if (!ids.add(id)) {
            records.problem(
                    first,
                    records.header().column("id"),
                    new BadInputException("duplicate-id", "duplicate task id " + quote(id)));
        } else if (empty) {
            records.problem(
                    first,
                    records.header().column("skills"),
                    Settleable.by(
                            new BadInputException(
                                    "invalid-value", "task " + quote(id) + " must name at least one skill"),
                            "empty-tasks",
                            "skip"));
        } else {
            values.set(TaskFields.ID, id);
            values.set(TaskFields.SKILLS, allSkills);
            Task task = TaskFields.ALL.build(values);
            if (task.skills().size() > records.limits().skills()) {
                throw Limits.exceeded(
                        "the number of skills", "skills", records.limits().skills());
            }
            sink.accept(task);
        }
    }
}

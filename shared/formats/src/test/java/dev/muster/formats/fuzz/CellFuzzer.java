package dev.muster.formats.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.Source;
import java.util.List;
import java.util.Map;

/**
 * Any text in the cell of any field, such as a role, a filter, a price or a date, is refused or gives a value that its
 * JSON keeps. The input is {@code task.FIELD TEXT} or {@code expert.FIELD TEXT}.
 */
public final class CellFuzzer {
    private CellFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String[] parts = new String(input, UTF_8).split("[. ]", 3);
        boolean ofTasks = parts[0].equals("task");
        if (parts.length < 3
                || parts[1].equals("id")
                || !(ofTasks ? TaskFields.ALL : ExpertFields.ALL).names().contains(parts[1])) {
            return;
        }
        String field = parts[1];
        String cell = '"' + parts[2].replace("\"", "\"\"") + '"';
        String csv =
                field.equals("skills") ? "id,skills\none," + cell : "id,skills," + field + "\none,java;sql," + cell;
        Source file = Source.of("file", csv.getBytes(UTF_8));
        Runnable check;
        try {
            Importer importer = new Importer(
                    ReadOptions.of(Map.of("column." + field, field, "range", "mid")),
                    Limits.DEFAULTS,
                    Reading::describe);
            if (ofTasks) {
                var tasks = importer.tasks(file);
                check = () -> requireKept(TaskFields.ALL, tasks);
            } else {
                var experts = importer.pool(PoolFiles.of(file)).experts().toList();
                check = () -> requireKept(ExpertFields.ALL, experts);
            }
        } catch (BadInputException refusal) {
            if (refusal.getMessage().indexOf('\u001B') >= 0) {
                throw new AssertionError("a message passes on an escape character", refusal);
            }
            return;
        }
        check.run();
    }

    private static <T, B> void requireKept(FieldSet<T, B> fields, List<T> items) {
        for (T item : items) {
            byte[] json = Json.bytes(out -> fields.write(out, item));
            T again = Json.read(json, Limits.DEFAULTS, parser -> fields.build(fields.read(parser, Limits.DEFAULTS)));
            if (!again.equals(item)) {
                throw new AssertionError(item + " came back as " + again);
            }
        }
    }
}

package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.columns.SkillsColumn;
import dev.muster.formats.fields.Field;
import dev.muster.formats.fields.FieldColumns;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.JsonTable;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.types.FileContext;
import dev.muster.formats.types.LevelsType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file of ids with skills, whether it has a row for each id or a row for each skill.
 *
 * @param <T> an expert or a task
 * @param <B> its builder
 */
abstract class RowsWithSkills<T, B> {
    final Records records;
    private final FieldSet<T, B> fields;
    private final Field<T, B, Map<String, Double>> levels;
    private final FileContext file;
    private final FieldColumns<T, B> columns;
    private final SkillsColumn skills;
    private final int most;
    private final boolean numbered;
    private final MisreadSigns signs = new MisreadSigns();
    private final Map<String, Entry<T, B>> entries = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private boolean rowPerSkill;
    private @Nullable String previousId;
    private int count;
    private int copies;
    private long firstCopy;

    /** Set where ids repeat and should not: the rows so far, and under the option {@code ids} the ids so far. */
    private @Nullable SeenIds seenRows;

    private final SeenIds seenIds = new SeenIds();

    /** Whether repeated ids may be duplicates, or rows of single skills with commas in their names. */
    private boolean doubtful;

    private record Entry<T, B>(Row first, List<String> skills, FieldValues<T, B> values) {}

    RowsWithSkills(FieldSet<T, B> fields, Field<T, B, Map<String, Double>> levels, FileContext file, int most) {
        this.fields = fields;
        this.levels = levels;
        this.file = file;
        this.most = most;
        records = file.records();
        numbered = records.options().get("ids") != null;
        skills = new SkillsColumn(records, file::isKnownSkill);
        columns = new FieldColumns<>(fields, file);
    }

    /** Adds what the row says beside its id and its skills. */
    void fill(SkillRow entry, FieldValues<T, B> values) {
        columns.read(entry, values);
    }

    abstract void finish(String id, List<String> allSkills, FieldValues<T, B> values, Row first);

    /** Returns how many ids there were. */
    final int read() throws IOException {
        records.guess("marks").forEach((option, value) -> records.settle("invalid-value", option, value));
        decideLayout();
        columns.endSurvey();
        records.each(this::readRow);
        if (records.isSound()) {
            entries.forEach((id, entry) -> records.attempt(entry.first(), null, () -> end(id, entry)));
        }
        if (count == 0 && records.isSound()) {
            throw new FileDamage(0, "invalid-file", "the file has a header but no " + records.kind());
        }
        if (copies > 0) {
            records.note(copies + (copies == 1 ? " row repeats" : " rows repeat") + " an earlier one and count"
                    + (copies == 1 ? "s" : "") + " once, the first in row " + firstCopy);
        }
        skills.end();
        signs.warnings(file.pool()).forEach(records::note);
        return count;
    }

    private void end(String id, Entry<T, B> entry) {
        signs.add(entry.skills());
        finish(id, entry.skills(), entry.values(), entry.first());
    }

    /**
     * Ids that repeat mean a row for each skill, unless cells hold lists: then they are duplicates. Commas may be either,
     * so the more frequent sign wins.
     */
    private void decideLayout() throws IOException {
        Repeats repeats = new Repeats();
        records.survey(row -> {
            skills.survey(row);
            columns.survey(row);
            repeats.survey(row);
        });
        long evidence = repeats.singular ? repeats.ids + 1 : repeats.ids - repeats.rows;
        ListColumn lists = skills.lists();
        rowPerSkill = !numbered && repeats.ids > 0 && !lists.holdsLists() && evidence > lists.commaLists();
        doubtful = !numbered
                && repeats.ids > repeats.rows
                && !lists.holdsLists()
                && !rowPerSkill
                && lists.commaLists() > 0;
        seenRows = repeats.ids > 0 && !rowPerSkill ? new SeenIds() : null;
        // Where most rows repeat an id, they are one person's skills and no namesakes.
        if (!rowPerSkill || (!repeats.singular && repeats.ids <= repeats.distinct)) {
            records.settle("duplicate-id", "ids", "rows");
            records.settle("missing-field", "ids", "rows");
        }
        skills.decide(rowPerSkill);
        if (rowPerSkill) {
            records.explain("skills", "one row for each");
        }
    }

    private void readRow(Row row) {
        if (seenRows != null
                && !records.idText(row).isEmpty()
                && !seenRows.add(row.cells().toString())) {
            firstCopy = copies++ == 0 ? row.number() : firstCopy;
            return;
        }
        String id = id(row);
        previousId = id;
        if (id != null && doubtful && !seenIds.add(id)) {
            records.problem(
                    row,
                    records.header().column("id"),
                    new BadInputException(
                            "duplicate-id",
                            "duplicate id " + quote(id)
                                    + "; if each row has one skill, and commas are part of names, say "
                                    + FileOptions.advice("separator", "none")));
        }
        SkillsColumn.Held held = skills.read(row);
        List<String> rowSkills = held.skills();
        Entry<T, B> entry = rowPerSkill && id != null ? entries.get(id) : null;
        if (entry == null) {
            if (count++ == most) {
                throw tooMany();
            }
            entry = new Entry<>(
                    rowPerSkill ? row.place() : row, rowPerSkill ? new ArrayList<>(4) : rowSkills, fields.noValues());
        }
        fill(new SkillRow(row, id, rowSkills), entry.values());
        if (!held.levels().isEmpty()) {
            addLevels(entry.values(), held.levels());
        }
        if (id != null && rowPerSkill) {
            entries.put(id, entry);
            for (String skill : rowSkills) {
                entry.skills().add(spellings.computeIfAbsent(skill, Function.identity()));
            }
            if (entry.skills().size() > records.limits().skills()) {
                throw Limits.exceeded(
                        "the number of skills of " + quote(id),
                        "skills",
                        records.limits().skills());
            }
        } else if (id != null && records.isRowSound()) {
            end(id, entry);
        }
    }

    private void addLevels(FieldValues<T, B> values, Map<String, Double> more) {
        Map<String, Double> earlier = values.get(levels);
        values.set(levels, LevelsType.higher(requireNonNullElse(earlier, Map.of()), more));
    }

    /** Under the option {@code ids}, the first of several namesakes keeps the name, and the others add their row. */
    private @Nullable String id(Row row) {
        if (numbered) {
            String place = row.number() == 0 || records.table() instanceof JsonTable
                    ? "record " + row.ordinal()
                    : "row " + row.number();
            String name = records.idText(row).isEmpty() ? null : records.id(row, "id");
            return name == null ? place : seenIds.add(name) ? name : name + " (" + place + ")";
        }
        if (!records.header().has("id")) {
            return TaskFields.defaultId(count);
        }
        return rowPerSkill && previousId != null && continues(row) ? previousId : records.id(row, "id");
    }

    /** Whether the row adds a skill to the id above it, as under a merged cell. */
    private boolean continues(Row row) {
        return records.cell(row, "id").isEmpty()
                && !records.cell(row, "skills").isEmpty()
                && records.cell(row, "cost").isEmpty();
    }

    private BadInputException tooMany() {
        return Limits.exceeded("the number of " + records.kind(), records.kind(), most);
    }

    /** Counts the rows that repeat an id, and those that repeat its skill cell too. */
    private final class Repeats {
        private final boolean singular = Schema.key(
                        records.header().name(records.header().column("skills")))
                .matches("(required)?skill(name|id)?");
        private final SeenIds idsSoFar = new SeenIds();
        private final SeenIds rowsSoFar = new SeenIds();
        private long distinct;
        private long ids;
        private long rows;

        void survey(Row row) {
            String id = records.idText(row);
            if (records.header().has("id") && id.isEmpty()) {
                ids += singular && continues(row) ? 1 : 0;
            } else if (id.isEmpty() || idsSoFar.add(id)) {
                if (++distinct > most) {
                    throw new FileDamage(row.number(), tooMany());
                }
            } else {
                ids++;
            }
            // Past a million repeats the layout is beyond doubt, and the table need not grow.
            if (!singular
                    && !id.isEmpty()
                    && ids - rows < 1_000_000
                    && !rowsSoFar.add(id + "\n" + records.cell(row, "skills").text())) {
                rows++;
            }
        }
    }
}

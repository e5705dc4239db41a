package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.SeenIds;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.fields.FieldColumns;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.types.FileContext;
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
abstract class SkillRows<T, B> {
    final Records records;
    private final FieldSet<T, B> fields;
    private final FieldColumns<T, B> columns;
    private final ListColumn skills;
    private final int most;
    private final Map<String, Entry<T, B>> entries = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private boolean rowPerSkill;
    private @Nullable String previousId;
    private int count;

    /** Set where repeated ids may be duplicates, or rows of single skills with commas in their names. */
    private @Nullable SeenIds doubtfulIds;

    private record Entry<T, B>(Row first, List<String> skills, FieldValues<T, B> values) {}

    SkillRows(FieldSet<T, B> fields, FileContext file, int most) {
        this.fields = fields;
        this.most = most;
        records = file.records();
        skills = file.skills("skills");
        columns = new FieldColumns<>(fields, file);
    }

    /** Adds what the row says beside its id and its skills. */
    void fill(SkillRow entry, FieldValues<T, B> values) {
        columns.read(entry, values);
    }

    abstract void finish(String id, List<String> allSkills, FieldValues<T, B> values, Row first);

    /** Returns how many ids there were. */
    final int read() throws IOException {
        decideLayout();
        columns.endSurvey();
        records.each(this::readRow);
        if (records.isSound()) {
            entries.forEach((id, entry) -> records.attempt(
                    entry.first(), null, () -> finish(id, entry.skills(), entry.values(), entry.first())));
        }
        if (count == 0 && records.isSound()) {
            throw new FileDamage(0, "invalid-file", "the file has a header but no " + records.kind());
        }
        return count;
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
        rowPerSkill = repeats.ids > 0 && !skills.holdsLists() && evidence > skills.commaLists();
        if (repeats.ids > repeats.rows && !skills.holdsLists() && !rowPerSkill && skills.commaLists() > 0) {
            doubtfulIds = new SeenIds();
        }
        skills.decide(rowPerSkill);
        if (rowPerSkill) {
            records.explain("skills", "one row for each");
        }
    }

    private void readRow(Row row) {
        String id = !records.header().has("id")
                ? TaskFields.defaultId(count)
                : rowPerSkill && previousId != null && continues(row) ? previousId : records.id(row, "id");
        previousId = id;
        if (id != null && doubtfulIds != null && !doubtfulIds.add(id)) {
            records.problem(
                    row,
                    records.header().column("id"),
                    new BadInputException(
                            "duplicate-id",
                            "duplicate id " + quote(id)
                                    + "; if each row has one skill, and commas are part of names, say "
                                    + FileOptions.advice("separator", "none")));
        }
        List<String> rowSkills = skills.items(row);
        Entry<T, B> entry = rowPerSkill && id != null ? entries.get(id) : null;
        if (entry == null) {
            if (count++ == most) {
                throw tooMany();
            }
            entry = new Entry<>(
                    rowPerSkill ? row.place() : row, rowPerSkill ? new ArrayList<>(4) : rowSkills, fields.noValues());
        }
        fill(new SkillRow(row, id, rowSkills), entry.values());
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
            finish(id, rowSkills, entry.values(), row);
        }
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
        private final SeenIds seenIds = new SeenIds();
        private final SeenIds seenRows = new SeenIds();
        private long distinct;
        private long ids;
        private long rows;

        void survey(Row row) {
            String id = records.cell(row, "id").text();
            if (records.header().has("id") && id.isEmpty()) {
                ids += singular && continues(row) ? 1 : 0;
            } else if (id.isEmpty() || seenIds.add(id)) {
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
                    && !seenRows.add(id + "\n" + records.cell(row, "skills").text())) {
                rows++;
            }
        }
    }
}

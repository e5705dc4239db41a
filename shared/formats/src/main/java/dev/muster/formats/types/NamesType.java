package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.SkillRow;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A list of skills or of experts' ids. */
public enum NamesType implements ValueType<List<String>> {
    SKILLS,
    /** Skills, for which a cell may instead say yes or no about all the skills of its row. */
    CHOSEN_SKILLS,
    IDS;

    @Override
    public List<String> read(JsonParser parser, Limits limits) throws IOException {
        return this == IDS ? Values.ids(parser, limits) : Values.skills(parser, limits);
    }

    @Override
    public void write(JsonGenerator generator, List<String> value) throws IOException {
        Values.writeTexts(generator, value);
    }

    @Override
    public boolean isEmpty(List<String> value) {
        return value.isEmpty();
    }

    @Override
    public ColumnReader<List<String>> column(String field, FileContext file) {
        ListColumn lists = this == IDS ? file.ids(field) : file.skills(field);
        return new ColumnReader<>() {
            @Override
            public void survey(Row row) {
                lists.survey(row);
            }

            @Override
            public void endSurvey() {
                lists.decide(false);
            }

            @Override
            public List<String> read(SkillRow entry, @Nullable List<String> earlier) {
                List<String> listed = lists.items(entry.row());
                List<String> all = earlier == null ? new ArrayList<>() : earlier;
                all.addAll(NamesType.this == CHOSEN_SKILLS ? chosen(listed, entry.skills(), file) : listed);
                return all;
            }
        };
    }

    @Override
    public FlagSyntax<List<String>> flagSyntax() {
        return FlagSyntax.texts(true, (flag, names) -> names);
    }

    private static List<String> chosen(List<String> listed, List<String> rowSkills, FileContext file) {
        if (listed.size() != 1 || rowSkills.stream().anyMatch(listed.get(0)::equalsIgnoreCase)) {
            return listed;
        }
        // Where skills are numbered, 1 beside a list of them is a skill and not a yes.
        if (rowSkills.size() > 1 && file.isKnownSkill(listed.get(0))) {
            return listed;
        }
        return switch (listed.get(0).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "1" -> rowSkills;
            case "false", "no", "0", "-", "n/a" -> List.of();
            default -> listed;
        };
    }
}

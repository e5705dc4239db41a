package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.pool.Skills;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.WrittenLevel;
import dev.muster.formats.json.Values;
import dev.muster.formats.profiles.ProfileText;
import dev.muster.formats.table.Cell;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A level for each of some skills. */
public final class LevelsType extends ShortForm<Map<String, Double>> {
    public static final LevelsType LEVELS = new LevelsType();

    private LevelsType() {}

    /** The higher level of each skill, under its first spelling. */
    public static Map<String, Double> higher(Map<String, Double> first, Map<String, Double> second) {
        Map<String, String> spellings = new HashMap<>();
        Map<String, Double> higher = new LinkedHashMap<>();
        for (Map<String, Double> levels : List.of(first, second)) {
            levels.forEach((skill, level) ->
                    higher.merge(spellings.computeIfAbsent(Skills.key(skill), unused -> skill), level, Math::max));
        }
        return higher;
    }

    @Override
    public Map<String, Double> read(JsonParser parser, Limits limits) throws IOException {
        return Values.map(parser, limits, Values::level);
    }

    @Override
    public void write(JsonGenerator generator, Map<String, Double> value) throws IOException {
        Values.writeNumbers(generator, value);
    }

    @Override
    public boolean isEmpty(Map<String, Double> value) {
        return value.isEmpty();
    }

    /** A cell may also give levels alone: one for all the skills of its row, or one for each in turn. */
    @Override
    public ColumnReader<Map<String, Double>> column(String field, FileContext file) {
        ColumnReader<Map<String, Double>> named = super.column(field, file);
        return (entry, earlier) -> {
            Cell cell = file.records().cell(entry.row(), field);
            String[] parts = cell.text().split(entry.skills().size() > 1 ? "[;|,]" : ";", -1);
            List<Double> bare = Arrays.stream(parts)
                    .flatMap(part -> Stream.ofNullable(WrittenLevel.level(part)))
                    .toList();
            if (bare.size() < parts.length
                    || (bare.size() != 1 && bare.size() != entry.skills().size())) {
                return named.read(entry, earlier);
            }
            Map<String, Double> levels = new LinkedHashMap<>();
            for (int at = 0; at < entry.skills().size(); at++) {
                levels.put(entry.skills().get(at), bare.get(at % bare.size()));
            }
            return earlier == null ? levels : higher(earlier, levels);
        };
    }

    @Override
    protected Map<String, Double> parse(String text, Limits limits) {
        return ProfileText.levels(text);
    }

    @Override
    protected Map<String, Double> combine(Map<String, Double> earlier, Map<String, Double> later) {
        return higher(earlier, later);
    }
}

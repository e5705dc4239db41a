package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column of numbers by skill, as in {@code java:2;sql:0.5}, or of one number where a row has one skill. */
public final class WeightsColumn implements ColumnReader<Map<String, Double>> {
    /** One {@code skill:number}. The number ends it, so neither a comma in the name nor a decimal comma misleads. */
    private static final Pattern WEIGHT = Pattern.compile(
            "(.+?)[:=] *+(-?[\\d.]{1,40}+(?:,\\d{1,40}+)?(?:[eE][-+]?\\d{1,3})?) *+(?:[;|,\\r\\n]\\s*+|$)",
            Pattern.DOTALL);

    private final Records records;
    private final String field;
    private final NumberColumn numbers;

    public WeightsColumn(Records records, String field, Currencies currencies) {
        this.records = records;
        this.field = field;
        numbers = new NumberColumn(records, field, currencies);
    }

    @Override
    public void survey(Row row) {
        numbers.survey(row);
        List<Weight> listed = pairs(records.cell(row, field));
        if (listed != null) {
            listed.forEach(weight -> numbers.survey(weight.number()));
        }
    }

    @Override
    public Map<String, Double> read(SkillRow entry, @Nullable Map<String, Double> earlier) {
        Map<String, Double> all = earlier == null ? new LinkedHashMap<>() : earlier;
        records.take(entry.row(), field, cell -> cell.isNull() ? null : addWeights(cell, entry.skills(), all));
        return all;
    }

    private boolean addWeights(Cell cell, List<String> rowSkills, Map<String, Double> into) {
        List<Weight> listed = pairs(cell);
        if (listed != null) {
            for (Weight weight : listed) {
                boolean typed = cell instanceof Cell.Pairs || cell.text().startsWith("{");
                put(
                        into,
                        weight.skill(),
                        numbers.plain(typed ? typed(weight.number()) : new Cell.Text(weight.number())));
            }
        } else if (rowSkills.size() == 1 && !cell.text().contains(":")) {
            put(into, rowSkills.get(0), numbers.plain(cell));
        } else {
            throw Records.invalid(cell, "must list weights as in java:2;sql:0.5");
        }
        return true;
    }

    /** A number that a program wrote has a decimal point, whatever the file around it does. */
    private static Cell typed(String number) {
        try {
            return new Cell.Numeric(number, Double.parseDouble(number), null);
        } catch (NumberFormatException written) {
            return new Cell.Text(number);
        }
    }

    private void put(Map<String, Double> into, String skill, double weight) {
        Double earlier = into.put(records.text(skill), weight);
        if (earlier != null && earlier != weight) {
            throw new BadInputException("invalid-value", quote(skill) + " has two weights");
        }
    }

    private record Weight(String skill, String number) {}

    /** Null if the cell is not a list of weights. */
    private static @Nullable List<Weight> pairs(Cell cell) {
        List<String> parts = cell instanceof Cell.Pairs pairs
                ? pairs.items()
                : cell instanceof Cell.Items list ? list.items() : ListLiteral.parse(cell.text());
        List<Weight> found = new ArrayList<>();
        for (String part : parts == null ? List.of(cell.text()) : parts) {
            var pair = WEIGHT.matcher(part);
            for (int at = 0; at < part.length(); at = pair.end()) {
                if (!pair.region(at, part.length()).lookingAt()) {
                    return null;
                }
                found.add(new Weight(Cell.trim(pair.group(1)), pair.group(2)));
            }
        }
        return found;
    }
}

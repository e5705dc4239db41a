package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.pool.Skills;
import dev.muster.core.pool.Spelling;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that become attributes. Only those that are named do, as a roster also holds phone numbers and worse.
 */
public final class AttributeColumns {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(0|[1-9]\\d{0,14})(\\.\\d{1,15}|,\\d{1,2})?");

    private final Records records;
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    public AttributeColumns(Records records) {
        this.records = records;
        Header header = records.header();
        named(records.options()).forEach((name, wanted) -> {
            int column = header.find(wanted);
            if (column < 0) {
                throw new FileDamage(
                        header.row().number(),
                        "missing-column",
                        "there is no column " + quote(wanted) + " for an attribute; the header has " + header.names());
            }
            columns.put(name, column);
        });
        for (String name : used(records.options())) {
            int column = header.find(name);
            if (column >= 0
                    && columns.keySet().stream()
                            .noneMatch(other -> Skills.key(other).equals(Skills.key(name)))) {
                columns.put(name, column);
            }
            String meant = column >= 0 ? null : Spelling.nearest(name, header.ignored());
            if (meant != null) {
                records.note(
                        Reading.WARNING + "no column is named " + quote(name) + "; did you mean " + quote(meant) + "?");
            }
        }
        columns.values().forEach(column -> header.takeLate("attributes", column));
    }

    /** The headers of all the columns that are wanted as attributes. */
    public static List<String> headers(FileOptions options) {
        return Stream.concat(named(options).values().stream(), used(options).stream())
                .toList();
    }

    public boolean isEmpty() {
        return columns.isEmpty();
    }

    /** Adds the row's attributes to those that the id has so far. */
    public Map<String, Object> read(SkillRow entry, @Nullable Map<String, Object> earlier) {
        Map<String, Object> all = new LinkedHashMap<>(requireNonNullElse(earlier, Map.of()));
        columns.forEach((name, column) -> {
            Cell cell = entry.row().cell(column);
            // A date, or a formula's error, is kept as the text that it shows or left out.
            Object value = cell.isNull()
                            || cell.text().equalsIgnoreCase("n/a")
                            || cell.text().equalsIgnoreCase("#n/a")
                    ? null
                    : value(cell, column);
            Object before = value == null ? null : all.putIfAbsent(name, value);
            if (before != null && !before.equals(value)) {
                records.problem(
                        entry.row(),
                        column,
                        new BadInputException(
                                "duplicate-id",
                                "duplicate id " + quote(String.valueOf(entry.id())) + ", with " + quote(cell.text())
                                        + " here and " + quote(before.toString()) + " in an earlier row"));
            }
        });
        return all;
    }

    private Object value(Cell cell, int column) {
        String text = cell.text();
        if (cell instanceof Cell.Numeric number && !text.matches("0\\d+") && Double.isFinite(number.value())) {
            return number.value();
        }
        if (NUMBER.matcher(text).matches()) {
            return Double.valueOf(text.replace(',', '.'));
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return Boolean.valueOf(text);
        }
        List<String> items = cell instanceof Cell.Items list ? list.items() : ListLiteral.parse(text);
        if (items == null) {
            // Under "Languages" a comma separates, and under "City" it does not.
            boolean plural = Schema.key(records.header().name(column)).matches(".*[^su]s");
            items = List.of(text.split(plural ? "[;|\\n,]" : "[;|\\n]", -1));
            if (items.size() == 1) {
                return records.text(text);
            }
        }
        return items.stream().map(item -> records.text(Cell.trim(item))).toList();
    }

    /** By attribute, the header that the option names: {@code Country} or {@code utc=Time zone}. */
    private static Map<String, String> named(FileOptions options) {
        Map<String, String> named = new LinkedHashMap<>();
        for (String entry : requireNonNullElse(options.get("attributes"), "").split("[,\\n]", -1)) {
            String[] sides = entry.split("=", 2);
            if (!entry.isBlank()) {
                named.put(sides[0].strip(), sides[sides.length - 1].strip());
            }
        }
        return named;
    }

    /** Those that the request's own filters name, which a file need not have. */
    private static List<String> used(FileOptions options) {
        return requireNonNullElse(options.get("filtered"), "").lines().toList();
    }
}

package dev.muster.formats.layouts;

import static java.util.stream.Collectors.joining;

import dev.muster.formats.columns.Header;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.WrittenLevel;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses from the first rows which column holds a field that the header does not name. */
final class ColumnGuesses {
    private static final Pattern SKILLS = Pattern.compile(".*(skill|competenc|expertise).*");
    private static final Pattern KINDS_OF_SKILL = Pattern.compile(
            ".*(technolog|stack|tool|language|framework|librar|database|platform|speciali|keyword|tags|abilities|software).*");
    private static final Pattern NOT_HELD =
            Pattern.compile(".*(level|count|score|learn|want|interest|missing|gap|improve|match|url|nicetohave).*");
    private static final Pattern SEATS = Pattern.compile("\\d ?[x×] |>=");
    private static final Pattern NAMES =
            Pattern.compile(".*(name|id|user|login|handle|who|staff|resource|nombre|nom)\\d?");
    private static final Pattern MONEY =
            Pattern.compile(".*(rate|price|cost|fee|salary|wage|pay|charge|tariff|hourly|perhour|perday).*");

    private final Sample sample;
    private final Header header;

    ColumnGuesses(Sample sample, Header header) {
        this.sample = sample;
        this.header = header;
    }

    /** Whether many of the cells list short items. */
    static boolean isLists(List<Cell> cells) {
        return Sample.share(cells, cell -> {
                    int items = cell.text().split("[,;|\\n]", -1).length;
                    return cell instanceof Cell.Items
                            || cell instanceof Cell.Entries
                            || (items > 1 && cell.text().length() <= 30 * items && !NumberColumn.looksLikeAmount(cell));
                })
                >= 0.3;
    }

    /** Of several headers for a field of money, the only one that is over amounts; null if there is no such one. */
    @Nullable
    String onlyAmounts(List<String> candidates) {
        List<String> fit =
                candidates.stream().filter(name -> isAmounts(header.find(name))).toList();
        return fit.size() == 1 ? fit.get(0) : null;
    }

    /** A file that spells the other fields of a staffing task as Muster does means them, and would lose them otherwise. */
    private Map<String, String> withRoles(int column) {
        Map<String, String> options = new LinkedHashMap<>(Map.of("column.roles", header.name(column)));
        List<String> names = header.row().cells().stream().map(Cell::text).toList();
        header.schema().fields().stream()
                .filter(field -> field.use() == Schema.Use.ON_REQUEST && names.contains(field.name()))
                .forEach(field -> options.putIfAbsent("column." + field.name(), field.name()));
        return options;
    }

    /** By field, the options that may give it a column. */
    Map<String, Map<String, String>> all() {
        Map<String, Map<String, String>> guesses = new HashMap<>();
        List<Integer> skills = header.has("skills") ? List.of() : skills();
        if (!skills.isEmpty()) {
            guesses.put(
                    "skills",
                    Map.of("column.skills", skills.stream().map(header::name).collect(joining("\n"))));
        }
        named(Pattern.compile("roles?"))
                .filter(column -> header.schema().kind().equals("tasks")
                        && cells(column).stream()
                                .anyMatch(cell -> SEATS.matcher(cell.text()).find()))
                .findFirst()
                .ifPresent(column -> guesses.putIfAbsent("skills", withRoles(column)));
        guesses.put(
                "id",
                named(NAMES)
                        .filter(column -> !skills.contains(column) && isDistinct(column))
                        .findFirst()
                        .map(column -> Map.of("column.id", header.name(column)))
                        .orElse(Map.of("ids", "rows")));
        named(MONEY)
                .filter(column -> !header.key(column).matches(".*(success|completion|response|rated|rating).*")
                        && isAmounts(column))
                .findFirst()
                .ifPresent(column -> guesses.put("cost", Map.of("column.cost", header.name(column))));
        return guesses;
    }

    /** The words that several columns share, as the unknown marks of a matrix would be. */
    static Set<String> sharedWords(Sample sample) {
        Map<String, Set<Integer>> columns = new LinkedHashMap<>();
        for (Row row : sample.rows()) {
            for (int column = 0; column < row.cells().size(); column++) {
                String text = row.cell(column).text();
                if (Legend.canName(text)
                        && WrittenLevel.mark(text) == null
                        && !NumberColumn.looksLikeAmount(row.cell(column))) {
                    columns.computeIfAbsent(text, unused -> new HashSet<>()).add(column);
                }
            }
        }
        columns.values().removeIf(used -> used.size() < 2);
        return columns.size() > 8 ? Set.of() : columns.keySet();
    }

    private List<Integer> skills() {
        for (Pattern kind : List.of(SKILLS, KINDS_OF_SKILL)) {
            List<Integer> found = named(kind)
                    .filter(column -> !NOT_HELD.matcher(header.key(column)).matches() && isWords(column))
                    .toList();
            if (!found.isEmpty()) {
                // The parts of an object are no second list beside the object.
                return found.stream()
                        .filter(column -> found.stream()
                                .noneMatch(other -> header.name(column).startsWith(header.name(other) + ".")))
                        .toList();
            }
        }
        List<Integer> lists = named(
                        Pattern.compile("(?!.*(name|address|location|city|description|summary|note|comment|bio)).+"))
                .filter(column ->
                        isLists(cells(column)) && cells(column).stream().noneMatch(Cell.Pairs.class::isInstance))
                .toList();
        return lists.size() == 1 ? lists : List.of();
    }

    private Stream<Integer> named(Pattern key) {
        return header.free()
                .filter(column -> key.matcher(header.key(column)).matches())
                .boxed();
    }

    private boolean isWords(int column) {
        return Sample.share(
                        cells(column),
                        cell -> !(cell instanceof Cell.Unusable)
                                && WrittenLevel.mark(cell.text()) == null
                                && !NumberColumn.looksLikeAmount(cell))
                > 0.5;
    }

    private boolean isAmounts(int column) {
        return Sample.share(cells(column), NumberColumn::looksLikeAmount) >= 0.5;
    }

    private boolean isDistinct(int column) {
        List<Cell> cells = cells(column);
        return cells.stream().allMatch(cell -> cell instanceof Cell.Text || cell instanceof Cell.Numeric)
                && cells.stream().map(Cell::text).distinct().count() * 10
                        >= sample.below(header.row()).size() * 8L;
    }

    private List<Cell> cells(int column) {
        return sample.cells(header.row(), column);
    }
}

package dev.muster.formats.layouts;

import static dev.muster.core.BadInputException.quote;

import dev.muster.formats.columns.AttributeColumns;
import dev.muster.formats.columns.CommonSkills;
import dev.muster.formats.columns.Header;
import dev.muster.formats.columns.WrittenLevel;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells the skills of a matrix from its other columns, by what all its rows hold. */
final class MatrixColumns {
    /** Keys of headers over numbers or ticks that are no skill. */
    private static final Pattern NO_SKILL = Pattern.compile(
            "(grand|sub|skills?|overall)?(totals?|sum|score|count|average|avg|mean|coverage|percent(age)?|rank|rating)(score|skills?|points)?"
                    + "|(badge|employee|emp|staff|personnel|payroll|serial|s|sr|sl|roll|row|room|desk|phone)?(no|nr|num|number|id|code)?|index|unnamed\\d+"
                    + "|age|years?(ofexperience|experience|exp|ofservice)?|(total)?exp(erience)?(years|inyears|yrs)?|tenure|seniority|interest|grade|band|team|group|shift|floor"
                    + "|zip|postcode|phone|ext|fte|hours(perweek)?|availab(le|ility)|active|remote|gender|sex|priority|duration|status|target|gap|utc|timezone");

    private static final Pattern SUMMARY = Pattern.compile(
            "((grand|sub|team) ?)?(totals?|sum|count|average|avg|mean|median|min|max|coverage|target|required|gap)( [\\p{L} ]{0,20})?:?",
            Pattern.CASE_INSENSITIVE);
    private static final int MOST_STRAYS = 8;

    private final MatrixHeader top;
    private final Header header;
    private final int width;
    private final int[] marks;
    private final int[] others;
    private final double[] highest;

    /** A bit for each whole number below 64 that the column holds. */
    private final long[] values;

    private final Map<Integer, Set<String>> strays = new HashMap<>();
    private final BitSet skills = new BitSet();
    private final BitSet levels = new BitSet();

    MatrixColumns(MatrixHeader top, Header header, FileOptions options) throws IOException {
        this.top = top;
        this.header = header;
        width = top.row().cells().size();
        marks = new int[width];
        others = new int[width];
        highest = new double[width];
        values = new long[width];
        top.sample().table().scan(row -> {
            if (isPerson(row)) {
                survey(row);
            }
            return true;
        });
        String range = options.get("matrix");
        if (range == null || range.equals("auto")) {
            choose(AttributeColumns.headers(options));
        } else {
            takeRange(range);
        }
        // A column headed Level belongs to the skill on its left.
        for (int column : skills.stream().toArray()) {
            if (skills.get(column) && column + 1 < width && isLevelOf(column + 1)) {
                skills.clear(column + 1);
                levels.set(column + 1);
            }
        }
    }

    int[] skills() {
        return skills.stream().toArray();
    }

    /** Whether a column has a name and marks, and is no sum or remark. */
    boolean mayHoldMarks(int column) {
        return skills.get(column) || (isNamedAsSkill(column) && marks[column] >= others[column]);
    }

    boolean isLevel(int column) {
        return levels.get(column);
    }

    /** The columns that are neither a skill nor its level. */
    int[] others() {
        return IntStream.range(0, width)
                .filter(column -> !skills.get(column) && !levels.get(column))
                .toArray();
    }

    /** Those of the others that have a name and hold no field. */
    long unexplained() {
        return header.free()
                .filter(column -> !skills.get(column)
                        && !levels.get(column)
                        && !top.secondary().contains(column)
                        && !header.name(column).isEmpty())
                .count();
    }

    /** The words in the skills' columns that are no marks. */
    Set<String> strays() {
        return skills.stream()
                .mapToObj(column -> strays.getOrDefault(column, Set.of()))
                .flatMap(Set::stream)
                .filter(Legend::canName)
                .limit(50)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Whether the row is under the header, and is neither the legend, a sum nor the header again. */
    boolean isPerson(Row row) {
        return isBelow(row) && !top.legend().isIn(row) && !isSummary(row) && !isHeaderAgain(row);
    }

    boolean isBelow(Row row) {
        return row.ordinal() > top.row().ordinal() && !row.isEmptyFrom(0);
    }

    private boolean isSummary(Row row) {
        for (int column = 0; column < Math.min(6, width); column++) {
            Cell cell = row.cell(column);
            if (!cell.isEmpty() && !Character.isDigit(cell.text().charAt(0))) {
                return SUMMARY.matcher(cell.text()).matches() && !cell.text().matches("(Max|Min)( \\p{Lu}.*)?");
            }
        }
        return false;
    }

    private boolean isHeaderAgain(Row row) {
        int last = row.cells().size() - 1;
        return last > 0
                && !row.cell(last).isEmpty()
                && row.cell(last).equals(top.row().cell(last))
                && row.cell(last - 1).equals(top.row().cell(last - 1));
    }

    private void survey(Row row) {
        for (int column = 0; column < Math.min(width, row.cells().size()); column++) {
            Cell cell = row.cell(column);
            if (cell.isEmpty()) {
                continue;
            }
            Double level = top.legend().level(cell);
            if (level != null) {
                marks[column]++;
                highest[column] = Math.max(highest[column], level);
                values[column] |= 1L << (int) Math.min(level, Long.SIZE - 1);
            } else if (others[column]++ < 1000) {
                Set<String> words = strays.computeIfAbsent(column, unused -> new LinkedHashSet<>());
                if (words.size() < MOST_STRAYS) {
                    words.add(cell.text());
                }
            }
        }
    }

    private void choose(List<String> attributes) {
        IntStream.range(header.column("id") + 1, width)
                .filter(this::isCandidate)
                .forEach(skills::set);
        if (skills.isEmpty()) {
            IntStream.range(0, width).filter(this::isCandidate).forEach(skills::set);
        }
        attributes.stream().mapToInt(header::find).filter(column -> column >= 0).forEach(skills::clear);
        // Most columns share one scale. A badge number or an age is far off it.
        double[] tops =
                skills.stream().mapToDouble(column -> highest[column]).sorted().toArray();
        double usual = tops.length == 0 ? 0 : tops[(tops.length - 1) / 2];
        boolean ticks = usual <= 1 && tops.length > 3 && tops[tops.length * 3 / 4 - 1] <= 1;
        for (int column : skills.stream().toArray()) {
            boolean offScale = (usual <= 10 && highest[column] > 10)
                    || (ticks && highest[column] > 5 && Long.bitCount(values[column]) > 2);
            if (offScale && !isLevelOf(column)) {
                skills.clear(column);
            }
        }
        // Between the others, a column with no mark at all is a skill that nobody has.
        for (int column = Math.max(0, skills.nextSetBit(0)); column < skills.length(); column++) {
            if (marks[column] + others[column] == 0 && isNamedAsSkill(column)) {
                skills.set(column);
            }
        }
    }

    private boolean isCandidate(int column) {
        return isNamedAsSkill(column)
                && marks[column] > 0
                && others[column] * 4 <= marks[column]
                && !WrittenLevel.isHeader(header.key(column));
    }

    private boolean isNamedAsSkill(int column) {
        String field = header.field(column);
        return !header.name(column).isEmpty()
                && !isPartOfObject(column)
                && (field == null || field.equals("skills"))
                && !top.secondary().contains(column)
                && !(NO_SKILL.matcher(header.key(column)).matches() && !CommonSkills.has(header.name(column)));
    }

    /** Scores inside a record of JSON are no matrix. They are read as skills only if an option names their object. */
    private boolean isPartOfObject(int column) {
        int dot = top.row().ordinal() == 0 ? header.name(column).lastIndexOf('.') : -1;
        int whole = dot < 1 ? -1 : header.find(header.name(column).substring(0, dot));
        return whole >= 0 && others[whole] > marks[whole];
    }

    private boolean isLevelOf(int column) {
        String key = header.key(column);
        return column > 0
                && others[column] * 4 <= marks[column]
                && (WrittenLevel.isHeader(key) || key.equals(header.key(column - 1) + "level"));
    }

    /** Ranges such as {@code Welding:Painting} or {@code C:H}, with commas between them. */
    private void takeRange(String option) {
        for (String range : option.split(",", -1)) {
            String[] ends = range.split(":", 2);
            int first = end(ends[0]);
            int last = ends.length == 1 ? first : ends[1].isBlank() ? width - 1 : end(ends[1]);
            IntStream.rangeClosed(Math.min(first, last), Math.max(first, last))
                    .filter(column ->
                            !header.name(column).isEmpty() && !top.secondary().contains(column))
                    .forEach(skills::set);
        }
    }

    private int end(String name) {
        int column = header.find(name);
        if (column < 0 && name.matches("[A-Z]{1,3}")) {
            column = name.chars().reduce(0, (number, letter) -> number * 26 + letter - 'A' + 1) - 1;
        }
        if (column < 0 || column >= width) {
            throw new FileDamage(
                    top.row().number(),
                    "missing-column",
                    "matrix must be auto, none or columns as in FIRST:LAST, and there is no column " + quote(name));
        }
        return column;
    }
}

package dev.muster.formats.layouts;

import static java.util.stream.Collectors.joining;

import dev.muster.formats.columns.HeadedTable;
import dev.muster.formats.columns.Header;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Schema;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table that has a column for each skill. */
final class Matrix {
    private final MatrixHeader top;
    private final Schema schema;
    private final FileOptions options;
    private final Header header;
    private final MatrixColumns columns;

    Matrix(MatrixHeader top, Schema schema, FileOptions options) throws IOException {
        this.top = top;
        this.schema = schema;
        this.options = options;
        header = new Header(schema, top.row(), options);
        columns = new MatrixColumns(top, header, options);
    }

    /** The table of the most columns of marks; null if none has any. */
    static @Nullable MatrixHeader best(List<Sample> samples, FileOptions options) {
        MatrixHeader best = null;
        for (Sample sample : samples) {
            MatrixHeader found = MatrixHeader.find(sample, new Legend(options.get("legend"), sample));
            best = found != null && (best == null || found.marked() > best.marked()) ? found : best;
        }
        return best;
    }

    boolean hasSkills() {
        return columns.skills().length > 0;
    }

    /** Whether the marks are most of the table, and no column of lists is more likely to hold the skills. */
    boolean isEvident() {
        int skills = columns.skills().length;
        boolean hasLists = Arrays.stream(columns.others())
                .anyMatch(column -> !"id".equals(header.field(column))
                        && ColumnGuesses.isLists(top.sample().cells(top.row(), column)));
        return skills >= 2 && skills >= Math.min(8, columns.unexplained()) && (!hasLists || skills >= 5);
    }

    /** Above 0 if the people are more likely across the top, as {@link Orientation} measures it. */
    double evidenceOfTurning() {
        int id = id();
        if (id < 0 || top.row().ordinal() == 0) {
            return -1;
        }
        List<String> side =
                top.sample().cells(top.row(), id).stream().map(Cell::text).toList();
        List<String> names =
                Arrays.stream(columns.skills()).mapToObj(header::name).toList();
        double evidence = Orientation.evidence(header.name(id), side, names);
        // A header that is known for an id outweighs all but the plainest signs.
        return header.has("id") && !header.name(id).isEmpty() ? evidence - 1 : evidence;
    }

    /** The matrix of the table turned, whose header is the column down the side; null if there is no such column. */
    @Nullable
    Matrix turned() throws IOException {
        int side = id();
        if (side < 0) {
            return null;
        }
        BitSet kept = new BitSet();
        IntStream.range(side, top.row().cells().size())
                .filter(column -> column == side || columns.mayHoldMarks(column))
                .forEach(kept::set);
        Sample sample = Sample.of(new TransposedTable(top.sample().table(), top.row(), top.legend(), kept));
        return new Matrix(
                new MatrixHeader(
                        sample, top.legend().withoutRows(), sample.rows().get(0), 0, Set.of()),
                schema,
                options.with("matrix", "auto"));
    }

    HeadedTable plain() {
        int id = id();
        MatrixTable table = new MatrixTable(top, columns, id);
        String listed = Arrays.stream(header.columns("skills"))
                .filter(column -> column != id
                        && Arrays.binarySearch(columns.others(), column) >= 0
                        && ColumnGuesses.isLists(top.sample().cells(top.row(), column)))
                .mapToObj(column -> "\n" + header.name(column))
                .collect(joining());
        FileOptions named = options.with("column.skills", table.skillsHeader() + listed);
        if (id >= 0 && header.columns("id").length < 2 && Arrays.binarySearch(columns.others(), id) >= 0) {
            named = named.with("column.id", table.idHeader());
        }
        Set<String> strays = columns.strays();
        Map<String, Map<String, String>> guesses = strays.isEmpty()
                ? Map.of("id", Map.of("ids", "rows"))
                : Map.of("id", Map.of("ids", "rows"), "marks", Map.of("legend", Legend.option(strays)));
        return new HeadedTable(table, new Header(schema, table.header(), named), table.notes(), guesses);
    }

    /** The header's column for ids, or else one before the skills, for its header or its fullness; -1 if there is none. */
    private int id() {
        if (header.has("id")
                && !(header.name(header.column("id")).isEmpty() && distinct(header.column("id"), true) == 0)) {
            return header.column("id");
        }
        int first = columns.skills()[0];
        return IntStream.range(0, first)
                .filter(column -> header.field(column) == null
                        || "skills".equals(header.field(column))
                        || "id".equals(header.field(column)))
                .filter(column -> distinct(column, false) > 0)
                .boxed()
                .max(Comparator.comparing((Integer column) -> header.key(column).contains("name"))
                        .thenComparing(column -> distinct(column, true))
                        .thenComparing(column -> distinct(column, false)))
                .orElse(-1);
    }

    private long distinct(int column, boolean wordsOnly) {
        return top.sample().cells(top.row(), column).stream()
                .map(Cell::text)
                .filter(text ->
                        text.length() <= 80 && (!wordsOnly || text.chars().anyMatch(Character::isLetter)))
                .distinct()
                .count();
    }
}

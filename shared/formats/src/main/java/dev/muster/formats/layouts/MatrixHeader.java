package dev.muster.formats.layouts;

import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The row that names the columns of a matrix.
 *
 * @param row with the names of a header of two rows joined
 * @param marked how many of the named columns hold marks in the sample
 * @param secondary columns that belong to a skill but do not hold its level, such as "Interest"
 */
record MatrixHeader(Sample sample, Legend legend, Row row, int marked, Set<Integer> secondary) {
    private static final int ROWS_TRIED = 30;

    /** The row with the most names over columns of marks, and of equals the last; null if no row has any. */
    static @Nullable MatrixHeader find(Sample sample, Legend legend) {
        List<Row> rows = sample.rows().stream().filter(row -> !legend.isIn(row)).toList();
        int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
        int[] marks = new int[width];
        int[] others = new int[width];
        int best = -1;
        List<Integer> bestColumns = List.of();
        for (int at = rows.size() - 1; at >= 0; at--) {
            Row row = rows.get(at);
            List<Integer> columns = new ArrayList<>();
            for (int column = 0; column < row.cells().size(); column++) {
                Cell cell = row.cell(column);
                boolean isMark = !cell.isEmpty() && legend.level(cell) != null;
                if (!cell.isEmpty() && !isMark && marks[column] > 0 && others[column] * 4 <= marks[column]) {
                    columns.add(column);
                }
                marks[column] += isMark ? 1 : 0;
                others[column] += isMark || cell.isEmpty() ? 0 : 1;
            }
            if (at < ROWS_TRIED && columns.size() > bestColumns.size()) {
                best = at;
                bestColumns = columns;
            }
        }
        return best < 0 ? null : joined(sample, legend, rows.subList(Math.max(0, best - 2), best + 1), bestColumns);
    }

    /** @param rows end with the header, after the rows that may be its upper part */
    private static MatrixHeader joined(Sample sample, Legend legend, List<Row> rows, List<Integer> marked) {
        Row row = rows.get(rows.size() - 1);
        List<Row> above = new ArrayList<>(rows.subList(0, rows.size() - 1));
        Collections.reverse(above);
        above.removeIf(upper -> upper.ordinal() < row.ordinal() - 2);
        List<Cell> names = new ArrayList<>(row.cells());
        for (Row upper : above) {
            // A cell that is merged downwards keeps its text in the upper row.
            for (int column = 0; column < upper.cells().size(); column++) {
                if (column == names.size()) {
                    names.add(Cell.Text.EMPTY);
                }
                boolean hasValues = !sample.cells(row, column).isEmpty();
                names.set(column, names.get(column).isEmpty() && hasValues ? upper.cell(column) : names.get(column));
            }
        }
        Map<String, Long> uses = marked.stream()
                .collect(Collectors.groupingBy(column -> row.cell(column).text(), Collectors.counting()));
        boolean repeats = uses.values().stream().filter(count -> count == 1).count() * 3 < marked.size();
        Set<Integer> secondary = repeats && !above.isEmpty() ? nameGroups(above.get(0), names, marked) : Set.of();
        return new MatrixHeader(
                sample,
                legend,
                new Row(row.number(), row.ordinal(), names),
                marked.size() - secondary.size(),
                secondary);
    }

    /** Where each skill stands over columns such as Level and Interest, names one of them for it, and gives the others. */
    private static Set<Integer> nameGroups(Row upper, List<Cell> names, List<Integer> marked) {
        Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
        for (int column : marked) {
            int start = column;
            while (start > 0 && upper.cell(start).isEmpty()) {
                start--;
            }
            groups.computeIfAbsent(start, unused -> new ArrayList<>()).add(column);
        }
        Set<Integer> secondary = new HashSet<>();
        groups.forEach((start, columns) -> {
            int level = columns.stream()
                    .filter(column -> Schema.key(names.get(column).text())
                            .matches("(current|actual|self)?(level|skill|proficiency|rating|score)?"))
                    .findFirst()
                    .orElse(columns.get(0));
            String skill = upper.cell(start).text();
            for (int column : columns) {
                names.set(
                        column,
                        new Cell.Text(
                                column == level
                                        ? skill
                                        : skill + " " + names.get(column).text()));
                if (column != level) {
                    secondary.add(column);
                }
            }
        });
        return secondary;
    }
}

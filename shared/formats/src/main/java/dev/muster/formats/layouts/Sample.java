package dev.muster.formats.layouts;

import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The first rows of a table that are not empty. */
record Sample(Table table, List<Row> rows) {
    private static final int ROWS = 120;

    static Sample of(Table table) throws IOException {
        List<Row> rows = new ArrayList<>();
        try {
            table.scan(row -> {
                if (!row.isEmptyFrom(0)) {
                    rows.add(row);
                }
                return rows.size() < ROWS;
            });
        } catch (FileDamage damage) {
            // If this is the right table, reading it meets the damage again.
        }
        return new Sample(table, rows);
    }

    List<Row> below(Row header) {
        return rows.stream().filter(row -> row.ordinal() > header.ordinal()).toList();
    }

    /** The cells of a column under the header that are not empty. */
    List<Cell> cells(Row header, int column) {
        return below(header).stream()
                .map(row -> row.cell(column))
                .filter(cell -> !cell.isNull())
                .toList();
    }

    /** Which part of the items passes the test; 0 if there are none. */
    static <T> double share(List<T> items, Predicate<T> test) {
        return items.isEmpty() ? 0 : (double) items.stream().filter(test).count() / items.size();
    }
}

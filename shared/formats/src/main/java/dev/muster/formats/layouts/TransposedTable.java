package dev.muster.formats.layouts;

import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** A table with people across the top, turned so that each is a row. It is held in memory. */
final class TransposedTable implements Table {
    private final Table table;
    private final BitSet kept;
    private final List<List<Cell>> columns = new ArrayList<>();

    /** Rows above the header and those of the legend are left behind, and the columns that are not kept stay empty. */
    TransposedTable(Table table, Row header, Legend legend, BitSet kept) throws IOException {
        this.kept = kept;
        this.table = table;
        int[] height = {0};
        add(header, height[0]++);
        table.scan(row -> {
            if (row.ordinal() > header.ordinal() && !row.isEmptyFrom(0) && !legend.isIn(row)) {
                add(row, height[0]++);
            }
            return true;
        });
    }

    @Override
    public String format() {
        return table.format() + ", with the names across the top";
    }

    @Override
    public boolean favoursDecimalPoint() {
        return table.favoursDecimalPoint();
    }

    @Override
    public String hint(Row row) {
        return "that is column " + row.number() + " of the file";
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        for (int at = 0; at < columns.size(); at++) {
            if (!visitor.test(new Row(at + 1L, at + 1L, columns.get(at)))) {
                return;
            }
        }
    }

    private void add(Row row, int position) {
        if (position == MOST_COLUMNS) {
            throw new FileDamage(
                    row.number(), "limit-exceeded", "a table that is turned may have up to " + MOST_COLUMNS + " rows");
        }
        for (int at = 0; at < row.cells().size(); at++) {
            if (at == columns.size()) {
                columns.add(new ArrayList<>());
            }
            Cell cell = row.cell(at);
            if (kept.get(at) && !cell.isEmpty()) {
                List<Cell> column = columns.get(at);
                column.addAll(Collections.nCopies(position - column.size(), Cell.Text.EMPTY));
                column.add(cell);
            }
        }
    }
}

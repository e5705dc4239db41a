package dev.muster.formats.table;

import java.util.List;

/**
 * One row of a table.
 *
 * @param number the line of a text file, or the row of a sheet
 * @param ordinal its place among the records, which differs where a record is not one line
 */
public record Row(long number, long ordinal, List<Cell> cells) {
    public Cell cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : Cell.Text.EMPTY;
    }

    public boolean isEmptyFrom(int column) {
        for (int at = column; at < cells.size(); at++) {
            if (!cells.get(at).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** The row's place alone, to keep for a later message. */
    public Row place() {
        return new Row(number, ordinal, List.of());
    }
}

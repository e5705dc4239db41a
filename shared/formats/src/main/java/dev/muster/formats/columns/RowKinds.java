package dev.muster.formats.columns;

import dev.muster.formats.table.Row;
import java.util.regex.Pattern;

/** Tells a table's records from its other rows: titles, rules, totals and the header again. */
final class RowKinds {
    /** What database shells print under a header and after the last row. */
    private static final Pattern RULE = Pattern.compile(":?[-=+]{3,}:?");

    private static final Pattern ROW_COUNT = Pattern.compile("\\(\\d+ rows?( affected)?\\)");
    private static final Pattern TOTAL =
            Pattern.compile("((grand |sub ?)?totals?|sum|average):?", Pattern.CASE_INSENSITIVE);

    private final Header header;

    RowKinds(Header header) {
        this.header = header;
    }

    boolean isData(Row row) {
        Row top = header.row();
        if (row.ordinal() <= top.ordinal() || row.isEmptyFrom(0) || repeatsHeader(row) || isTotal(row)) {
            return false;
        }
        String first = row.cell(0).text();
        if (row.ordinal() == top.ordinal() + 1
                && row.cells().stream()
                        .allMatch(cell ->
                                cell.isEmpty() || RULE.matcher(cell.text()).matches())) {
            return false;
        }
        return !(first.startsWith("(")
                && row.isEmptyFrom(1)
                && ROW_COUNT.matcher(first).matches());
    }

    /** A sum under the table has a label, and nothing where skills or a second id would be. */
    boolean isTotal(Row row) {
        int second = Math.max(header.column("skills"), Math.max(header.column("b"), header.column("member")));
        if (second > 0 && !row.cell(second).isEmpty()) {
            return false;
        }
        boolean labelled = TOTAL.matcher(row.cell(0).text()).matches()
                && row.ordinal() > header.row().ordinal();
        return labelled
                && (second > 0
                        || (header.has("id") && row.cell(header.column("id")).isEmpty()));
    }

    /** Joined files repeat their header. Under a header of just a and b, the same row is two people. */
    private boolean repeatsHeader(Row row) {
        return row.cells().equals(header.row().cells()) && !(header.has("b") && header.namedWidth() == 2);
    }
}

package dev.muster.formats.layouts;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A matrix seen as a plain table: its other columns as they are, and after them one cell with all the skills of a row. */
final class MatrixTable implements Table {
    private final MatrixHeader top;
    private final MatrixColumns columns;
    private final Table table;
    private final int[] kept;
    private final int[] skills;
    private final int id;
    private final Row header;
    private final List<String> notes = new ArrayList<>();

    /** @param id the column of the ids; -1 if there is none */
    MatrixTable(MatrixHeader top, MatrixColumns columns, int id) {
        this.top = top;
        this.columns = columns;
        this.id = id;
        table = top.sample().table();
        kept = columns.others();
        skills = columns.skills();
        List<Cell> names = new ArrayList<>();
        for (int column : kept) {
            Cell name = top.row().cell(column);
            boolean unfit = column == id && (name.isEmpty() || Orientation.namesSkills(name.text()));
            names.add(unfit ? new Cell.Text("the names") : name);
        }
        names.add(new Cell.Text(nameOf(skills[0]) + " … " + nameOf(skills[skills.length - 1])));
        header = new Row(top.row().number(), top.row().ordinal(), names);
    }

    Row header() {
        return header;
    }

    String skillsHeader() {
        return header.cell(kept.length).text();
    }

    String idHeader() {
        return header.cell(Arrays.binarySearch(kept, id)).text();
    }

    /** What the latest scan decided. */
    List<String> notes() {
        return notes;
    }

    @Override
    public String format() {
        return table.format() + ", a matrix of " + skills.length + (skills.length == 1 ? " skill" : " skills");
    }

    @Override
    public boolean isDelimited() {
        return table.isDelimited();
    }

    @Override
    public boolean favoursDecimalPoint() {
        return table.favoursDecimalPoint();
    }

    @Override
    public @Nullable String hint(Row row) {
        return table.hint(row);
    }

    @Override
    public void scan(Predicate<Row> visitor) throws IOException {
        List<Long> passed = new ArrayList<>();
        if (visitor.test(header)) {
            table.scan(row -> {
                if (!columns.isBelow(row)) {
                    return true;
                }
                Cell held = columns.isPerson(row) ? held(row) : null;
                if (held == null || (id >= 0 && row.cell(id).isEmpty() && held.isEmpty())) {
                    passed.add(row.number());
                    return true;
                }
                return visitor.test(plain(row, held));
            });
        }
        notes.clear();
        Optional.ofNullable(top.legend().note()).ifPresent(notes::add);
        if (!passed.isEmpty()) {
            notes.add("passed over " + (table instanceof TransposedTable ? "column" : "row")
                    + (passed.size() == 1 ? " " : "s ")
                    + passed.stream().limit(10).map(Object::toString).collect(joining(", "))
                    + (passed.size() > 10 ? " and " + (passed.size() - 10) + " more" : "")
                    + " (a sum, a legend or nobody)");
        }
    }

    private Row plain(Row row, Cell held) {
        List<Cell> cells = new ArrayList<>(kept.length + 1);
        for (int column : kept) {
            cells.add(row.cell(column));
        }
        cells.add(held);
        // Cells past the header stay past it, where they show a delimiter too many.
        cells.addAll(row.cells()
                .subList(
                        Math.min(top.row().cells().size(), row.cells().size()),
                        row.cells().size()));
        return new Row(row.number(), row.ordinal(), cells);
    }

    private Cell held(Row row) {
        List<Cell.Entry> entries = new ArrayList<>();
        for (int column : skills) {
            Cell cell = row.cell(column);
            Cell beside = columns.isLevel(column + 1) ? row.cell(column + 1) : Cell.Text.EMPTY;
            if (cell.isEmpty() && beside.isEmpty()) {
                continue;
            }
            Double level = top.legend().level(cell);
            if (level == null) {
                return stray(cell, column);
            }
            if (!beside.isEmpty() && (level > 0 || cell.isEmpty())) {
                level = top.legend().level(beside);
                if (level == null) {
                    return stray(beside, column);
                }
            }
            if (level > 0) {
                entries.add(new Cell.Entry(nameOf(column), level == 1 ? "" : written(level), List.of()));
            }
        }
        return new Cell.Entries(entries, Set.of());
    }

    private static String written(double level) {
        return level == Math.rint(level) ? Integer.toString((int) level) : String.format(Locale.ROOT, "%.2f", level);
    }

    private Cell stray(Cell cell, int column) {
        return new Cell.Unusable(
                cell.text(),
                "under " + quote(nameOf(column)) + " is no tick or level; give it one with "
                        + FileOptions.advice("legend", "WORD=LEVEL"));
    }

    /** A form's export repeats its question before each skill, as in "Rate yourself [Java]". */
    private String nameOf(int column) {
        String name = top.row().cell(column).text();
        int open = name.endsWith("]") ? name.lastIndexOf(" [") : -1;
        return (open < 0 ? name : name.substring(open + 2, name.length() - 1)).replace('\n', ' ');
    }
}

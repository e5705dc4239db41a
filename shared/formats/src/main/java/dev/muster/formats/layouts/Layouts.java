package dev.muster.formats.layouts;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.formats.columns.HeadedTable;
import dev.muster.formats.columns.Header;
import dev.muster.formats.columns.WrittenLevel;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the table of a file of experts or tasks: under a header that names the skills' column, or else as a matrix. */
public final class Layouts {
    private Layouts() {}

    /** A {@link HeadedTable.Finder}. */
    public static HeadedTable find(List<Table> tables, List<Schema> schemas, FileOptions options) throws IOException {
        Schema schema = schemas.get(0);
        HeadedTable plain = HeadedTable.best(tables, schemas, options);
        Sample sample = Sample.of(plain.table());
        String range = options.get("matrix");
        boolean asked = range != null || options.choice("transpose", "yes", "no") != null;
        if ("none".equals(range) || (!asked && !mayBeMatrix(plain.header(), sample, options))) {
            return guessed(plain, sample, options, Map.of());
        }
        List<Sample> samples = new ArrayList<>();
        for (Table table : tables) {
            samples.add(table.equals(plain.table()) ? sample : Sample.of(table));
        }
        MatrixHeader top = Matrix.best(samples, options);
        if (top == null && range != null && !range.equals("auto")) {
            top = new MatrixHeader(
                    sample,
                    new Legend(options.get("legend"), sample),
                    plain.header().row(),
                    0,
                    Set.of());
        }
        Matrix matrix = top == null ? null : new Matrix(top, schema, options);
        if (matrix != null && matrix.hasSkills() && (asked || matrix.isEvident())) {
            return oriented(matrix, options).plain();
        }
        Map<String, String> way = unknownMarks(samples, schema, options);
        if (asked) {
            FileDamage damage = new FileDamage(
                    0,
                    "invalid-file",
                    "no column holds ticks or levels, as those of a skills matrix do; " + "name the words with "
                            + FileOptions.advice("legend", "WORD=LEVEL"));
            throw way.isEmpty() ? damage : Settleable.by(damage, "legend", requireNonNull(way.get("legend")));
        }
        boolean several =
                matrix != null && matrix.hasSkills() && requireNonNull(top).marked() > 2;
        return guessed(plain, sample, options, way.isEmpty() && several ? Map.of("matrix", "auto") : way);
    }

    /** A header may name a column of skills and still belong to a matrix, whose upper row or corner it then is. */
    private static boolean mayBeMatrix(Header header, Sample sample, FileOptions options) {
        if (options.get("column.skills") != null && header.has("skills")) {
            return false;
        }
        if (!header.isComplete()) {
            return true;
        }
        List<Row> below = sample.below(header.row());
        List<Cell> cells = sample.cells(header.row(), header.column("skills"));
        return below.size() > 1
                && cells.size() > 1
                && WrittenLevel.mark(cells.get(0).text()) == null
                && header.name(header.column("skills") + 1).isEmpty()
                && !below.get(0).cell(header.column("skills") + 1).isEmpty()
                && Sample.share(cells.subList(1, cells.size()), cell -> WrittenLevel.mark(cell.text()) != null) > 0.8;
    }

    private static Matrix oriented(Matrix matrix, FileOptions options) throws IOException {
        String option = options.get("transpose");
        double evidence = option == null ? matrix.evidenceOfTurning() : option.equals("yes") ? 1 : -1;
        if (Math.abs(evidence) < Orientation.CLEAR) {
            throw Settleable.by(
                    new FileDamage(
                            0,
                            "ambiguous-matrix",
                            "this is a skills matrix, but nothing shows on which side the skills are; say "
                                    + FileOptions.advice("transpose", "no")
                                    + " if they are across the top, or yes if they are down the side"),
                    "transpose",
                    evidence > Orientation.CLEAR / 2 ? "yes" : "no");
        }
        Matrix oriented = evidence < 0 ? matrix : matrix.turned();
        if (oriented == null || !oriented.hasSkills()) {
            throw new FileDamage(0, "invalid-file", "once the table is turned, no column holds ticks or levels");
        }
        return oriented;
    }

    /** The legend under which the file would be a matrix; empty if there is none. */
    private static Map<String, String> unknownMarks(List<Sample> samples, Schema schema, FileOptions options)
            throws IOException {
        for (Sample sample : options.get("legend") == null ? samples : List.<Sample>of()) {
            Set<String> words = ColumnGuesses.sharedWords(sample);
            FileOptions tried = options.with("legend", Legend.option(words));
            MatrixHeader top = words.isEmpty() ? null : Matrix.best(List.of(sample), tried);
            if (top != null && new Matrix(top, schema, tried).isEvident()) {
                return Map.of("legend", Legend.option(words));
            }
        }
        return Map.of();
    }

    /** @param asMatrix the options that may give the file its skills, if no column looks as if it lists them */
    private static HeadedTable guessed(
            HeadedTable plain, Sample sample, FileOptions options, Map<String, String> asMatrix) {
        Header header = plain.header();
        List<String> notes = new ArrayList<>();
        for (Header.Fault fault : plain.header().faults()) {
            String amounts = fault.field().equals("cost")
                    ? new ColumnGuesses(sample, header).onlyAmounts(fault.candidates())
                    : null;
            if (amounts != null) {
                header = new Header(header.schema(), header.row(), options.with("column.cost", amounts));
                notes.add("of the columns that could hold cost, only " + quote(amounts) + " has amounts");
            }
        }
        Map<String, Map<String, String>> guesses = new ColumnGuesses(sample, header).all();
        guesses.putIfAbsent("skills", asMatrix);
        return new HeadedTable(plain.table(), header, notes, guesses);
    }
}

package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.FileProblem;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.table.Source;
import dev.muster.formats.table.Table;
import dev.muster.formats.table.TableFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows under a file's header, by field, and the problems found in them so far. */
public final class Records {
    private static final int MOST_PROBLEMS = 10;

    private final String file;
    private final Table table;
    private final Header header;
    private final RowKinds kinds;
    private final HeadedTable found;
    private final FileOptions options;
    private final Limits limits;
    private final List<FileProblem> problems = new ArrayList<>();
    private final Map<String, String> how = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> ignoredParts = new ArrayList<>();
    private final Map<String, String> remedies = new LinkedHashMap<>();
    private final Map<String, Map<String, String>> remediesByCode = new HashMap<>();
    private final Set<String> spoiled = new HashSet<>();
    private int problemsBeforeRow;
    private boolean stopped;

    private Records(String file, HeadedTable found, FileOptions options, Limits limits) {
        this.file = file;
        this.found = found;
        this.table = found.table();
        this.header = found.header();
        kinds = new RowKinds(header);
        this.options = options;
        this.limits = limits;
    }

    /** Reads the records of one file and returns how many things they held. */
    public interface Reader {
        int read(Records records) throws IOException;
    }

    /** Runs the reader on the file, and refuses the file if any problem was found. */
    public static Reading read(
            Source source,
            List<Schema> schemas,
            FileOptions options,
            Limits limits,
            HeadedTable.Finder finder,
            Reader reader) {
        FileDamage damage;
        try (TableFile file = TableFile.open(source, schemas.get(0), options, limits)) {
            return new Records(source.name(), finder.find(file.candidates(), schemas, options), options, limits)
                    .run(reader);
        } catch (FileDamage met) {
            damage = met;
        } catch (IOException failure) {
            String why = failure instanceof NoSuchFileException
                    ? "there is no such file"
                    : failure instanceof AccessDeniedException
                            ? "permission to read it is denied"
                            : "cannot read it: " + failure.getMessage();
            damage = new FileDamage(0, "unreadable-file", why);
        }
        throw FileProblem.refusal(
                List.of(damage.in(source.name())),
                false,
                new FileProblem.Remedies(options.kind(), Settleable.of(damage), Set.of()));
    }

    private Reading run(Reader reader) throws IOException {
        for (Header.Fault fault : header.faults()) {
            problems.add(
                    new FileProblem(file, header.row().number(), fault.column(), null, fault.code(), fault.detail()));
            spoiled.add(fault.field());
            remedies.putAll(
                    fault.candidates().isEmpty()
                            ? guess(fault.field())
                            : Map.of(
                                    "column." + fault.field(),
                                    fault.candidates().get(0)));
        }
        int count = 0;
        try {
            count = problems.isEmpty() ? reader.read(this) : 0;
        } catch (FileDamage damage) {
            problems.add(damage.in(file));
            remedies.putAll(Settleable.of(damage));
        }
        if (!problems.isEmpty()) {
            // A limit comes first, as its code decides the HTTP status.
            problems.sort(Comparator.comparing(
                            (FileProblem problem) -> !problem.code().equals("limit-exceeded"))
                    .thenComparing(FileProblem::row));
            throw FileProblem.refusal(problems, stopped, new FileProblem.Remedies(kind(), remedies, spoiled));
        }
        List<Reading.Column> columns = new ArrayList<>();
        for (Schema.Column field : header.schema().fields()) {
            for (int column : header.columns(field.name())) {
                columns.add(new Reading.Column(field.name(), header.name(column), how.getOrDefault(field.name(), "")));
            }
        }
        List<String> ignored =
                Stream.concat(header.ignored().stream(), ignoredParts.stream()).toList();
        List<String> said = Stream.of(found.notes(), notes, header.suggestions())
                .flatMap(List::stream)
                .toList();
        return new Reading(file, kind(), count, table.format(), columns, ignored, said);
    }

    /** The options that may give a column to a field that has none. */
    public Map<String, String> guess(String field) {
        return found.guesses().getOrDefault(field, Map.of());
    }

    /** Says which option may settle the problems of one code, whoever finds them. */
    public void settle(String code, String option, String value) {
        remediesByCode.put(code, Map.of(option, value));
    }

    /** Lists something inside the cells beside the columns that were not taken. */
    void ignore(String part) {
        ignoredParts.add(part);
    }

    public FileOptions options() {
        return options;
    }

    public String kind() {
        return header.schema().kind();
    }

    public Table table() {
        return table;
    }

    public Header header() {
        return header;
    }

    public Limits limits() {
        return limits;
    }

    @Nullable
    String option(String name) {
        return options.get(name);
    }

    public Cell cell(Row row, String field) {
        return row.cell(header.column(field));
    }

    /** Records how a column is read. */
    public void explain(String field, String way) {
        how.merge(field, way, (earlier, later) -> earlier + ", " + later);
    }

    public void note(String note) {
        notes.add(note);
    }

    /** A first pass, which shows the sound rows so that each column can decide how it is written. */
    public void survey(Consumer<Row> visitor) throws IOException {
        try {
            table.scan(row -> {
                if (kinds.isData(row) && !isTooWide(row)) {
                    visitor.accept(row);
                }
                return true;
            });
        } catch (FileDamage damage) {
            // The second pass meets any other damage again, after the problems that lie before it.
            if (damage.in(file).code().equals("limit-exceeded")) {
                throw damage;
            }
        }
    }

    /** The pass that reads. A refusal from the visitor is a problem of its row, and the pass goes on. */
    public void each(Consumer<Row> visitor) throws IOException {
        table.scan(row -> {
            if (kinds.isTotal(row) && notes.size() < MOST_PROBLEMS) {
                note("passed over the totals in row " + row.number());
            }
            if (kinds.isData(row)) {
                problemsBeforeRow = problems.size();
                if (isTooWide(row)) {
                    refuseWide(row);
                } else {
                    attempt(row, null, () -> visitor.accept(row));
                }
            }
            return !stopped;
        });
    }

    /** Runs a step, whose refusal is a problem of the row and, if one is given, the field. */
    public void attempt(Row row, @Nullable String field, Runnable step) {
        try {
            step.run();
        } catch (BadInputException refusal) {
            problem(row, field == null ? -1 : header.column(field), refusal);
        }
    }

    /** The field as the reader takes it; null if the reader finds it empty, or refuses it, which is a problem. */
    public <T> @Nullable T take(Row row, String field, Function<Cell, @Nullable T> reader) {
        return take(row, header.column(field), reader);
    }

    public <T> @Nullable T take(Row row, int column, Function<Cell, @Nullable T> reader) {
        Cell cell = row.cell(column);
        try {
            if (cell instanceof Cell.Unusable unusable) {
                throw invalid(cell, unusable.why());
            }
            return reader.apply(cell);
        } catch (BadInputException refusal) {
            problem(row, column, refusal);
            return null;
        }
    }

    /** The value that the rows of one id agree on. Any of them may leave it out. */
    public <T> @Nullable T agreed(SkillRow entry, String field, @Nullable T earlier, @Nullable T now) {
        if (earlier != null && now != null && !earlier.equals(now)) {
            problem(
                    entry.row(),
                    header.column(field),
                    new BadInputException(
                            "duplicate-id",
                            "duplicate id " + quote(String.valueOf(entry.id())) + ", with "
                                    + quote(cell(entry.row(), field).text()) + " here and "
                                    + (earlier instanceof Double amount ? Amounts.text(amount) : earlier)
                                    + " in an earlier row"));
        }
        return earlier == null ? now : earlier;
    }

    /** The id as it is written, with its parts joined if it has several columns. */
    public String idText(Row row) {
        int[] parts = header.columns("id");
        return parts.length < 2
                ? cell(row, "id").text()
                : Arrays.stream(parts)
                        .mapToObj(part -> row.cell(part).text())
                        .collect(joining(" "))
                        .strip();
    }

    /** An id, which must be there. */
    public @Nullable String id(Row row, String field) {
        return take(row, field, first -> {
            Cell cell = header.columns(field).length > 1 ? new Cell.Text(idText(row)) : first;
            if (cell.isEmpty()) {
                throw new BadInputException("missing-field", "the cell is empty, but must hold an id");
            }
            if (cell instanceof Cell.Items || cell instanceof Cell.Pairs || cell instanceof Cell.Entries) {
                throw invalid(cell, "is a list or an object, not an id");
            }
            return text(cell.text());
        });
    }

    /** One id or skill, checked against the limit, with plain spaces and composed accents so that files agree. */
    public String text(String text) {
        if (text.length() > limits.textLength()) {
            throw Limits.exceeded("the length of " + quote(text), "textLength", limits.textLength());
        }
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) >= 0xA0) {
                return Normalizer.normalize(text.replace('\u00A0', ' '), Normalizer.Form.NFC);
            }
        }
        return text;
    }

    /** Whether the row being read has had no problem. */
    public boolean isRowSound() {
        return problems.size() == problemsBeforeRow && !stopped;
    }

    public boolean isSound() {
        return problems.isEmpty();
    }

    public static BadInputException invalid(Cell cell, String why) {
        return new BadInputException("invalid-value", quote(cell.text()) + " " + why);
    }

    public void problem(Row row, int column, BadInputException refusal) {
        if (stopped) {
            return;
        }
        String hint = table.hint(row);
        String value = column < 0 || column >= row.cells().size()
                ? null
                : shortened(row.cell(column).text());
        problems.add(new FileProblem(
                file,
                row.number(),
                column < 0 ? null : header.name(column),
                value,
                refusal.code(),
                refusal.getMessage() + (hint == null ? "" : " (" + hint + ")")));
        Settleable.of(refusal).forEach(remedies::putIfAbsent);
        remediesByCode.getOrDefault(refusal.code(), Map.of()).forEach(remedies::putIfAbsent);
        Optional.ofNullable(header.field(column)).ifPresent(spoiled::add);
        stopped = problems.size() >= MOST_PROBLEMS || Limits.isExceeded(refusal);
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= 200
                ? text
                : text.substring(0, text.offsetByCodePoints(0, 200)) + "…";
    }

    private boolean isTooWide(Row row) {
        return table.isDelimited()
                && row.cells().size() > header.row().cells().size()
                && !row.isEmptyFrom(header.namedWidth());
    }

    private void refuseWide(Row row) {
        String extra = row.cells().stream()
                .skip(header.namedWidth())
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElseThrow()
                .text();
        problem(
                row,
                -1,
                new BadInputException(
                        "invalid-file",
                        "the row has " + row.cells().size() + " cells and the header "
                                + header.row().cells().size() + ", so " + quote(extra)
                                + " is in no column; a cell that holds the delimiter needs quotes"));
    }
}

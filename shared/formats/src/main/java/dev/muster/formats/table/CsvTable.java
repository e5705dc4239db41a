package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.muster.core.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text under one delimiter. */
final class CsvTable implements Table {
    /** Stands in for the delimiter of a file with one column, whose commas and semicolons separate skills. */
    private static final char NO_DELIMITER = '\u001F';

    /** The last line that the parser sees. If it ends up inside a cell, a quote was never closed. */
    private static final String END = "\uFFFF";

    private static final int LONGEST_ROW = 8 << 20;
    private static final Pattern SEP_LINE =
            Pattern.compile("\"?sep=([^\"\\r\\n])\"?[,;\\t]*[\\r\\n]", Pattern.CASE_INSENSITIVE);

    private final TextFile text;
    private final char delimiter;
    private final boolean sepLine;

    private CsvTable(TextFile text, char delimiter, boolean sepLine) {
        this.text = text;
        this.delimiter = delimiter;
        this.sepLine = sepLine;
    }

    /** The file under each delimiter that it may have. Which of them yields a header decides. */
    static List<Table> candidates(TextFile text, String head, @Nullable String option) {
        var declared = SEP_LINE.matcher(head);
        boolean sepLine = declared.lookingAt();
        if (option != null || sepLine) {
            return List.of(new CsvTable(text, option == null ? declared.group(1).charAt(0) : named(option), sepLine));
        }
        return Stream.of(NO_DELIMITER, ',', ';', '\t', '|')
                .filter(delimiter -> delimiter == NO_DELIMITER || head.indexOf(delimiter) >= 0)
                .<Table>map(delimiter -> new CsvTable(text, delimiter, false))
                .toList();
    }

    private static char named(String option) {
        String sign = FileOptions.sign(option);
        if (sign.length() != 1 || "\"\r\n".contains(sign)) {
            throw new BadInputException(
                    "invalid-value", "delimiter must be one character or tab, but is " + quote(option));
        }
        return sign.charAt(0);
    }

    @Override
    public String format() {
        return "CSV, " + text.charset().name()
                + switch (delimiter) {
                    case NO_DELIMITER -> "";
                    case ',' -> ", commas";
                    case ';' -> ", semicolons";
                    case '\t' -> ", tabs";
                    default -> ", delimiter " + quote(String.valueOf(delimiter));
                };
    }

    @Override
    public boolean isDelimited() {
        return true;
    }

    @Override
    public boolean favoursDecimalPoint() {
        return delimiter == ',';
    }

    @Override
    public @Nullable String hint(Row row) {
        return row.ordinal() == row.number() ? null : "row " + row.ordinal() + " in a spreadsheet";
    }

    @Override
    public void scan(Predicate<Row> visitor) throws IOException {
        RowMaker maker = new RowMaker();
        try (CsvReader<Row> rows = CsvReader.builder()
                .fieldSeparator(delimiter)
                .commentCharacter('\uFFFE')
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .maxBufferSize(LONGEST_ROW)
                .build(maker, new Ended(text.open()))) {
            // A row is passed on only once another follows it, as the last is the end mark or what swallowed it.
            Row held = null;
            try {
                for (Row row : rows) {
                    if (held != null && held.ordinal() > 0 && !visitor.test(held)) {
                        return;
                    }
                    held = row;
                }
            } catch (CsvParseException fault) {
                if (held == null || held.ordinal() == 0 || visitor.test(held)) {
                    throw damage(fault, maker.line());
                }
                return;
            }
            if (held != null
                    && !(held.cells().size() == 1 && held.cell(0).text().equals(END) && !maker.quoted)) {
                throw unclosed(held.number());
            }
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    private static FileDamage damage(CsvParseException fault, long line) {
        if (fault.getCause() instanceof FileDamage damage) {
            return damage;
        }
        if (String.valueOf(requireNonNullElse(fault.getCause(), fault).getMessage())
                .contains("buffer size")) {
            return tooLong(line);
        }
        return new FileDamage(
                line,
                "invalid-file",
                "a quote that opens in this row is not closed at the end of its cell; a quote inside quotes is written twice");
    }

    private static FileDamage tooLong(long line) {
        return new FileDamage(
                line,
                "limit-exceeded",
                "the row is longer than the limit of " + LONGEST_ROW + " characters; is a quote left open?");
    }

    private static FileDamage unclosed(long line) {
        return new FileDamage(line, "invalid-file", "a quote opens in this row and is never closed");
    }

    private final class RowMaker extends AbstractBaseCsvCallbackHandler<Row> {
        private List<Cell> cells = new ArrayList<>();
        private long ordinal = sepLine ? -1 : 0;
        private long length;
        private boolean quoted;

        long line() {
            return getStartingLineNumber();
        }

        @Override
        protected void handleBegin(long line) {
            cells = new ArrayList<>(cells.size());
            length = 0;
        }

        @Override
        protected void handleField(int column, char[] buffer, int offset, int size, boolean inQuotes) {
            length += size;
            if (length > LONGEST_ROW) {
                throw tooLong(line());
            }
            if (column >= MOST_COLUMNS) {
                throw new FileDamage(
                        line(), "limit-exceeded", "the row has more than the limit of " + MOST_COLUMNS + " columns");
            }
            quoted = inQuotes;
            cells.add(Cell.of(new String(buffer, offset, size)));
        }

        @Override
        protected Row buildRecord() {
            return new Row(line(), ++ordinal, cells);
        }
    }

    /** The text, and then the end mark on a line of its own. */
    private static final class Ended extends Reader {
        private final Reader text;
        private final Reader mark = new StringReader("\n" + END);

        Ended(Reader text) {
            this.text = text;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int read = text.read(buffer, offset, length);
            return read >= 0 ? read : mark.read(buffer, offset, length);
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}

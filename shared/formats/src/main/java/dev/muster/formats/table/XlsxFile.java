package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.muster.formats.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An xlsx file, each of whose sheets is a table. */
final class XlsxFile implements Closeable {
    private final ReadableWorkbook workbook;
    private final SheetCells cells;

    XlsxFile(Source source, Limits limits) {
        boolean calculated = guarded(() -> XlsxGuard.check(source, limits));
        workbook = guarded(() -> {
            try {
                return open(source, true);
            } catch (ExcelReaderException fault) {
                // Styles are optional in the format, but the reader demands them when it is asked for cell formats.
                if (!"null not found".equals(fault.getMessage())) {
                    throw fault;
                }
                return open(source, false);
            }
        });
        cells = new SheetCells(calculated, workbook.isDate1904());
    }

    private static ReadableWorkbook open(Source source, boolean withFormats) throws IOException {
        ReadingOptions options = new ReadingOptions(withFormats, true);
        Path path = source.path();
        return path == null
                ? new ReadableWorkbook(source.open(), options)
                : new ReadableWorkbook(path.toFile(), options);
    }

    /** The sheet that the option names; without one, the sheet named for the kind, or else every visible one. */
    List<Table> candidates(@Nullable String option, Schema schema) {
        List<Sheet> all =
                workbook.getSheets().filter(sheet -> sheet.getName() != null).toList();
        if (option != null) {
            Sheet chosen = all.stream()
                    .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(option.strip()))
                    .findFirst()
                    .or(() -> all.stream()
                            .filter(sheet -> option.equals(Integer.toString(sheet.getIndex() + 1)))
                            .findFirst())
                    .orElseThrow(() -> new FileDamage(
                            0,
                            "invalid-value",
                            "there is no sheet " + quote(option) + "; the sheets are "
                                    + all.stream()
                                            .limit(20)
                                            .map(sheet -> quote(sheet.getName()))
                                            .collect(joining(", "))));
            return List.of(new SheetTable(chosen));
        }
        List<Sheet> visible = all.stream()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .toList();
        List<Sheet> named = visible.stream()
                .filter(sheet -> schema.isTitle(sheet.getName()))
                .toList();
        return (named.isEmpty() ? visible : named)
                .stream().<Table>map(SheetTable::new).toList();
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    static FileDamage damaged(String why) {
        return new FileDamage(0, "invalid-file", "the workbook is damaged: " + why);
    }

    /** The libraries answer a broken zip or sheet with exceptions of many kinds. */
    private static <T> T guarded(Callable<T> step) {
        try {
            return step.call();
        } catch (FileDamage damage) {
            throw damage;
        } catch (Exception fault) {
            throw damaged(quote(requireNonNullElse(fault.getMessage(), "a part of it is missing")));
        }
    }

    private final class SheetTable implements Table {
        private final Sheet sheet;

        SheetTable(Sheet sheet) {
            this.sheet = sheet;
        }

        @Override
        public String name() {
            return sheet.getName();
        }

        @Override
        public String format() {
            return "xlsx, sheet " + quote(sheet.getName());
        }

        @Override
        public void scan(Predicate<Row> visitor) {
            try (var stream = guarded(sheet::openStream)) {
                var rows = stream.iterator();
                while (guarded(rows::hasNext) && visitor.test(guarded(() -> cells.row(rows.next())))) {
                    // The visitor does the work.
                }
            }
        }
    }
}

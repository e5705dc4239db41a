package dev.muster.formats.columns;

import dev.muster.formats.table.FileDamage;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Settleable;
import dev.muster.formats.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A file's table and its header.
 *
 * @param notes what was decided on the way, which is complete once the table has been read
 * @param guesses by field that has no column, the options that may give it one
 */
public record HeadedTable(Table table, Header header, List<String> notes, Map<String, Map<String, String>> guesses) {
    private static final int ROWS_TRIED = 50;

    /** Finds the table and the header of a file among its candidates. */
    public interface Finder {
        HeadedTable find(List<Table> tables, List<Schema> schemas, FileOptions options) throws IOException;
    }

    /** Tries every delimiter or sheet, and the rows near the top. The schemas are the layouts that the file may have. */
    public static HeadedTable best(List<Table> tables, List<Schema> schemas, FileOptions options) throws IOException {
        HeadedTable best = null;
        FileDamage damage = null;
        for (Table table : tables) {
            Search search = new Search(schemas, options);
            try {
                table.scan(search);
            } catch (FileDamage found) {
                // Under a wrong delimiter, sound quotes look broken. The right one will meet real damage again.
                damage = found;
            }
            Header header = search.best;
            if (header != null
                    && best != null
                    && !table.isDelimited()
                    && header.isComplete()
                    && best.header.isComplete()) {
                throw Settleable.by(
                        new FileDamage(
                                0,
                                "ambiguous-sheet",
                                "two sheets could hold the " + header.schema().kind() + " (" + best.table.format()
                                        + " and " + table.format() + "); choose with "
                                        + FileOptions.advice("sheet", "NAME")),
                        "sheet",
                        best.table.name());
            }
            if (header != null && (best == null || header.beats(best.header))) {
                best = new HeadedTable(table, header, List.of(), Map.of());
            }
        }
        if (best == null) {
            throw damage != null ? damage : new FileDamage(0, "invalid-file", "the file is empty");
        }
        return best;
    }

    /** Finds the likeliest header among a table's first rows. */
    private static final class Search implements Predicate<Row> {
        private final List<Schema> schemas;
        private final FileOptions options;
        private @Nullable Header best;
        private int tried;

        Search(List<Schema> schemas, FileOptions options) {
            this.schemas = schemas;
            this.options = options;
        }

        @Override
        public boolean test(Row row) {
            if (row.isEmptyFrom(0)) {
                return true;
            }
            for (Schema schema : schemas) {
                Header header = new Header(schema, row, options);
                if (best == null || header.beats(best)) {
                    best = header;
                }
            }
            // JSON's keys are its only header.
            boolean sure = row.ordinal() == 0 || (best != null && best.isBeyondDoubt());
            return !sure && ++tried < ROWS_TRIED;
        }
    }
}

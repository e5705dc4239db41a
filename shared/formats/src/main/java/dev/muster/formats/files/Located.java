package dev.muster.formats.files;

import dev.muster.formats.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A file's table and its header, found by trying every delimiter or sheet and the rows near the top. */
record Located(Table table, Header header, Closeable resource) {
    private static final int HEAD_BYTES = 1 << 12;
    private static final int HEAD_LETTERS = 1 << 16;
    private static final int ROWS_TRIED = 50;

    /** The schemas are the layouts that one kind of file may have. */
    static Located in(Source source, List<Schema> schemas, ReadOptions options, Limits limits) throws IOException {
        if (source.size() > limits.bodyBytes()) {
            throw new Damage(0, Limits.exceeded("the file's size in bytes", "bodyBytes", limits.bodyBytes()));
        }
        byte[] head;
        try (InputStream in = source.open()) {
            head = in.readNBytes(HEAD_BYTES);
        }
        Schema schema = schemas.get(0);
        if (Signatures.isZip(head)) {
            Workbook workbook = new Workbook(source, limits);
            try {
                return best(
                        workbook.candidates(options.get(schema.kind(), "sheet"), schema), schemas, options, workbook);
            } catch (IOException | RuntimeException failure) {
                workbook.close();
                throw failure;
            }
        }
        Signatures.refuseForeign(head);
        TextFile text = TextFile.of(source, head, options.get(schema.kind(), "encoding"));
        String start = text.head(HEAD_LETTERS);
        List<Table> tables = Signatures.isJson(start)
                ? List.of(new JsonTable(text, schema, limits))
                : CsvTable.candidates(text, start, options.get(schema.kind(), "delimiter"));
        return best(tables, schemas, options, () -> {});
    }

    private static Located best(List<Table> tables, List<Schema> schemas, ReadOptions options, Closeable resource)
            throws IOException {
        Located best = null;
        Damage damage = null;
        for (Table table : tables) {
            Search search = new Search(schemas, options);
            try {
                table.scan(search);
            } catch (Damage found) {
                // Under a wrong delimiter, sound quotes look broken. The right one will meet real damage again.
                damage = found;
            }
            Header header = search.best;
            if (header != null
                    && best != null
                    && !table.isDelimited()
                    && header.isComplete()
                    && best.header.isComplete()) {
                throw new Damage(
                        0,
                        "ambiguous-sheet",
                        "two sheets could hold the " + header.schema().kind() + " (" + best.table.format() + " and "
                                + table.format() + "); choose with " + ReadOptions.advice("sheet", "NAME"));
            }
            if (header != null && (best == null || header.beats(best.header))) {
                best = new Located(table, header, resource);
            }
        }
        if (best == null) {
            throw damage != null ? damage : new Damage(0, "invalid-file", "the file is empty");
        }
        return best;
    }

    /** Finds the likeliest header among a table's first rows. */
    private static final class Search implements Predicate<Row> {
        private final List<Schema> schemas;
        private final ReadOptions options;
        private @Nullable Header best;
        private int tried;

        Search(List<Schema> schemas, ReadOptions options) {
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

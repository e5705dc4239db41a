package dev.muster.formats.table;

import dev.muster.formats.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** An open file, and the tables that it may hold: one for each sheet, or for each delimiter that it may have. */
public record TableFile(List<Table> candidates, Closeable resource) implements Closeable {
    private static final int HEAD_BYTES = 1 << 12;
    private static final int HEAD_LETTERS = 1 << 16;

    public static TableFile open(Source source, Schema schema, FileOptions options, Limits limits) throws IOException {
        if (source.size() > limits.bodyBytes()) {
            throw new FileDamage(0, Limits.exceeded("the file's size in bytes", "bodyBytes", limits.bodyBytes()));
        }
        byte[] head;
        try (InputStream in = source.open()) {
            head = in.readNBytes(HEAD_BYTES);
        }
        if (FileSignatures.isZip(head)) {
            XlsxFile workbook = new XlsxFile(source, limits);
            try {
                return new TableFile(workbook.candidates(options.get("sheet"), schema), workbook);
            } catch (RuntimeException failure) {
                workbook.close();
                throw failure;
            }
        }
        FileSignatures.refuseForeign(head);
        TextFile text = TextFile.of(source, head, options.get("encoding"));
        String start = text.head(HEAD_LETTERS);
        List<Table> tables = FileSignatures.isJson(start)
                ? List.of(new JsonTable(text, schema, options.get("sheet"), limits))
                : CsvTable.candidates(text, start, options.get("delimiter"));
        return new TableFile(tables, () -> {});
    }

    @Override
    public void close() throws IOException {
        resource.close();
    }
}

package dev.muster.coordinator.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.BadInputException;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.importer.Suggestion;
import dev.muster.formats.table.FileProblem;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The JSON that several routes share. */
public final class Documents {
    interface Item<T> {
        void write(JsonGenerator generator, T item) throws IOException;
    }

    private Documents() {}

    static <T> void writeList(JsonGenerator generator, String field, List<T> items, Item<T> item) throws IOException {
        generator.writeArrayFieldStart(field);
        for (T each : items) {
            item.write(generator, each);
        }
        generator.writeEndArray();
    }

    static <T> void writePage(JsonGenerator generator, String field, Page<T> page, Item<T> item) throws IOException {
        generator.writeStartObject();
        writePageFields(generator, field, page, item);
        generator.writeEndObject();
    }

    /** Writes into an open object. */
    static <T> void writePageFields(JsonGenerator generator, String field, Page<T> page, Item<T> item)
            throws IOException {
        generator.writeNumberField("total", page.total());
        writeList(generator, field, page.items(), item);
    }

    static void writeRaw(JsonGenerator generator, byte[] json) throws IOException {
        generator.writeRawValue(new String(json, UTF_8));
    }

    /** How uploaded files were read, if there were any. */
    static void writeFiles(JsonGenerator generator, List<Reading> readings) throws IOException {
        if (!readings.isEmpty()) {
            writeList(generator, "files", readings, (out, reading) -> reading.write(out));
        }
    }

    /** The faults of a refused file and the options that settle them, as far as the refusal has either. */
    public static void writeFileProblems(JsonGenerator generator, BadInputException refusal) throws IOException {
        Suggestion suggestion = Suggestion.of(refusal);
        if (suggestion != null) {
            generator.writeStringField("suggestion", suggestion.query());
        }
        List<FileProblem> problems = FileProblem.of(refusal);
        if (!problems.isEmpty()) {
            writeList(generator, "problems", problems, (out, problem) -> problem.write(out));
        }
    }

    /** One object with the fields of two, neither of which is empty. */
    static byte[] joined(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length - 1);
        System.arraycopy(second, 0, both, first.length - 1, second.length);
        both[first.length - 1] = ',';
        return both;
    }
}

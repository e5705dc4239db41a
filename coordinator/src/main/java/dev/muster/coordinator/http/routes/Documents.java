package dev.muster.coordinator.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.coordinator.jobs.lifecycle.Totals;
import dev.muster.core.Status;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** The JSON that several routes share. */
final class Documents {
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
        generator.writeNumberField("total", page.total());
        writeList(generator, field, page.items(), item);
        generator.writeEndObject();
    }

    static void writeRaw(JsonGenerator generator, byte[] json) throws IOException {
        generator.writeRawValue(new String(json, UTF_8));
    }

    static void writeTime(JsonGenerator generator, String field, long epochMillis) throws IOException {
        generator.writeStringField(field, Instant.ofEpochMilli(epochMillis).toString());
    }

    /** How uploaded files were read, if there were any. */
    static void writeFiles(JsonGenerator generator, List<Reading> readings) throws IOException {
        if (!readings.isEmpty()) {
            writeList(generator, "files", readings, (out, reading) -> reading.write(out));
        }
    }

    /** One object with the fields of two, neither of which is empty. */
    static byte[] joined(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length - 1);
        System.arraycopy(second, 0, both, first.length - 1, second.length);
        both[first.length - 1] = ',';
        return both;
    }

    /** The progress and totals of a batch or an allocation. */
    static void writeSummary(JsonGenerator generator, Run run) throws IOException {
        generator.writeStartObject();
        writeSummaryFields(generator, run);
        generator.writeEndObject();
    }

    static void writeSummaryFields(JsonGenerator generator, Run run) throws IOException {
        Totals totals = run.totals();
        generator.writeStringField("id", run.id());
        generator.writeStringField("status", run.status().toString());
        Values.writeText(generator, "reason", run.reason());
        generator.writeStringField("pool", run.header().pool());
        generator.writeStringField("solver", run.header().solver().toString());
        generator.writeNumberField("total", run.header().count());
        generator.writeNumberField("ended", run.feedLength());
        generator.writeObjectFieldStart("counts");
        for (Status status : Status.values()) {
            generator.writeNumberField(status.toString(), run.count(status));
        }
        generator.writeEndObject();
        generator.writeNumberField("proven", totals.optimal());
        Values.writeNumber(generator, "totalValue", totals.value());
        Values.writeNumber(generator, "meanValue", totals.meanValue());
        Values.writeNumber(generator, "meanCoverage", totals.meanCoverage());
        Values.writeNumber(generator, "meanTeamSize", totals.meanTeamSize());
        writeTime(generator, "acceptedAt", run.header().acceptedAt());
        if (run.hasEnded()) {
            writeTime(generator, "endedAt", run.endedAt());
        }
    }
}

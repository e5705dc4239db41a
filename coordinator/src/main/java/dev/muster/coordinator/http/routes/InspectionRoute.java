package dev.muster.coordinator.http.routes;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Upload;
import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.importer.Contents;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.FileProblem;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads a roster as a {@code PUT} would, says what was understood, and stores nothing. */
final class InspectionRoute {
    private static final int FIRST_EXPERTS = 5;
    private static final int MOST_LISTED = 20;

    private InspectionRoute() {}

    static Future<Void> inspect(Exchange exchange) {
        return exchange.withLargeBody((upload, executor) -> completedFuture(inspect(exchange, upload)))
                .compose(json -> exchange.send(200, json));
    }

    /** What is wrong with a file is a finding, and no fault of the request. */
    private static byte[] inspect(Exchange exchange, Upload upload) {
        List<Reading> readings = new ArrayList<>();
        try {
            Pool pool = PoolRoutes.read(exchange, upload, readings);
            return Json.bytes(generator -> write(generator, pool, readings));
        } catch (BadInputException refusal) {
            if (FileProblem.of(refusal).isEmpty()) {
                throw refusal;
            }
            return Json.bytes(generator -> {
                generator.writeStartObject();
                Documents.writeFileProblems(generator, refusal);
                generator.writeEndObject();
            });
        }
    }

    private static void write(JsonGenerator generator, Pool pool, List<Reading> readings) throws IOException {
        Contents contents = Contents.of(pool);
        List<Contents.Tally> skills = contents.skills();
        generator.writeStartObject();
        generator.writeNumberField("experts", pool.size());
        generator.writeNumberField("skills", skills.size());
        Documents.writeList(
                generator, "firstExperts", pool.experts().limit(FIRST_EXPERTS).toList(), PoolJson::writeExpert);
        Documents.writeList(
                generator, "commonestSkills", skills.stream().limit(MOST_LISTED).toList(), Binding::write);
        Documents.writeList(generator, "lookalikes", contents.lookalikes(MOST_LISTED), Binding::write);
        Documents.writeFiles(generator, readings);
        generator.writeEndObject();
    }
}

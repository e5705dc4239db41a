package dev.muster.system.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.testing.Needs;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the documented protocol against what Muster reads and writes. */
@Tag("any-broker")
class ProtocolTest {
    private static final Path DOCS = Needs.projectRoot().resolve("docs");
    private static final Path SAMPLES =
            Needs.projectRoot().resolve("shared/messaging/src/test/resources/fuzz/MessageFuzzer");
    private static final String COMPONENTS = "#/components/schemas/";
    private static final String DEFS = "#/$defs/";
    private static final String OPEN_API =
            "../../coordinator/src/main/resources/dev/muster/coordinator/http/openapi.json";

    @Test
    void theKcatExampleGetsAResultFromARunningWorker() throws Exception {
        Needs.program("kcat");
        String example = Files.readString(DOCS.resolve("protocol.md")).split("```(sh)?\n", -1)[1];
        try (Rig rig = new Rig()) {
            Wait.of(rig.cluster.pools().put("demo", Pool.of(Expert.of("ana", 20, "java", "kafka"))));
            rig.worker(new SimpleMeterRegistry());
            assertThat(example).contains("localhost:9092");
            String script = example.replace("localhost:9092", rig.settings.bootstrap())
                    .replace("muster.", rig.settings.prefix());

            Child shell = rig.own(Child.program(List.of("sh", "-ec", script), Map.of()));

            assertThat(shell.exitStatus()).as(shell.err()).isZero();
            JsonNode event = Api.parse(shell.out());
            assertThat(event.at("/jobs/0/team/0").asText()).isEqualTo("ana");
            assertThat(schema("event").validate(event)).isEmpty();
            assertThat(schema("request").validate(Api.parse(example.split("'", -1)[1])))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "request, job chunk allocate train",
        "event, accepted queued stopped improved raced ended allocated",
        "cancel, cancel",
        "reference, reference"
    })
    void theSchemasDescribeEveryFieldThatMusterWrites(String name, String types) throws IOException {
        Schema schema = schema(name);
        for (String type : types.split(" ", -1)) {
            byte[] sample = Files.readAllBytes(SAMPLES.resolve("format-1-" + type + ".json"));
            byte[] written = switch (name) {
                case "request" -> Request.decode(sample, 0).encode();
                case "event" -> JobEvent.decode(sample).encode();
                case "cancel" -> Cancel.decode(sample).encode();
                default -> sample;
            };
            ObjectNode message = (ObjectNode) Api.parse(new String(written, UTF_8));

            assertThat(schema.validate(message)).as(type).isEmpty();
            assertThat(schema.validate(message.deepCopy().put("format", 2))).isNotEmpty();
        }
    }

    /** The schema with the parts of the HTTP API that it refers to, and closed, so that an undescribed field fails. */
    private static Schema schema(String name) throws IOException {
        Path folder = DOCS.resolve("schemas");
        ObjectNode schema = (ObjectNode) Api.parse(
                Files.readString(folder.resolve(name + ".schema.json")).replace(OPEN_API + COMPONENTS, DEFS));
        JsonNode openApi = Api.parse(Files.readString(folder.resolve(OPEN_API)).replace(COMPONENTS, DEFS));
        schema.withObjectProperty("$defs").setAll((ObjectNode) openApi.at("/components/schemas"));
        schema.put("additionalProperties", false);
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema);
    }
}

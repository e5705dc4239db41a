package dev.muster.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.muster.system.harness.Api;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Holds exchanges against a served {@code /openapi.json}. Its schemas are closed, so an undescribed field fails. */
final class Contract {
    /** A million lines are all made alike. */
    private static final int LINES_CHECKED = 200;

    private final SchemaRegistry registry = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private final Map<JsonNode, Schema> schemas = new ConcurrentHashMap<>();
    private final JsonNode document;

    Contract(String openApi) {
        // Under $defs, the components can be referred to from any schema that carries them along.
        document = Api.parse(openApi.replace("#/components/schemas/", "#/$defs/"));
    }

    /** Each as {@code GET /v1/jobs/{id}}. */
    Set<String> operations() {
        Set<String> operations = new TreeSet<>();
        document.get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .fieldNames()
                        .forEachRemaining(
                                method -> operations.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey())));
        return operations;
    }

    void check(String method, String target, String jsonRequest, Api.Reply reply) {
        String what = method + " " + target + " answered " + reply.status();
        JsonNode operation = operation(method, target.split("\\?", 2)[0]);
        assertThat(operation.isMissingNode())
                .as("%s, and is not described", what)
                .isFalse();
        JsonNode responses = operation.get("responses");
        JsonNode response = responses.path(String.valueOf(reply.status()));
        response = response.isMissingNode() ? responses.path(reply.status() / 100 + "XX") : response;
        assertThat(response.isMissingNode())
                .as("%s, which is not described: %s", what, reply.body())
                .isFalse();
        response =
                response.has("$ref") ? document.at(response.get("$ref").asText().substring(1)) : response;
        if (!response.has("content")) {
            assertThat(reply.body()).as(what).isEmpty();
            return;
        }
        String type = reply.headers().firstValue("Content-Type").orElse("").split(";", 2)[0];
        JsonNode schema = response.get("content").path(type).path("schema");
        assertThat(schema.isMissingNode())
                .as("%s with the undescribed type %s", what, type)
                .isFalse();
        bodies(type, reply.body())
                .forEach(body -> validate(what, type.equals("text/event-stream") ? job() : schema, body));
        if (reply.status() / 100 == 2 && !jsonRequest.isEmpty() && jsonRequest.length() < 10_000) {
            validate("the request " + what, operation.at("/requestBody/content/application~1json/schema"), jsonRequest);
        }
    }

    private static List<String> bodies(String type, String body) {
        return switch (type) {
            case "application/json", "application/problem+json" -> List.of(body);
            case "application/x-ndjson" -> body.lines().limit(LINES_CHECKED).toList();
            case "text/event-stream" -> Client.eventData(body);
            default -> List.of();
        };
    }

    private JsonNode job() {
        return document.at("/components/schemas/Job");
    }

    private JsonNode operation(String method, String path) {
        return document.get("paths").properties().stream()
                .filter(each -> path.matches(each.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(each -> each.getValue().path(method.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElse(document.path("no such path"));
    }

    private void validate(String what, JsonNode schema, String body) {
        Schema compiled = schemas.computeIfAbsent(schema, unused -> {
            ObjectNode whole = schema.deepCopy();
            return registry.getSchema(whole.<ObjectNode>set("$defs", document.at("/components/schemas")));
        });
        assertThat(compiled.validate(Api.parse(body))).as(what).isEmpty();
    }
}

package dev.muster.system.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Lists the routes and fields of an OpenAPI document, or the fields of a JSON schema. */
final class SchemaListing {
    private static final List<String> BOUNDS =
            List.of("minimum", "maximum", "exclusiveMinimum", "minLength", "maxLength", "minItems", "maxItems");

    /** A required field binds the program in what it sends, and binds Muster in what the program reads. */
    enum Direction {
        SENT,
        READ
    }

    private final JsonNode document;
    private final SortedSet<String> lines = new TreeSet<>();
    private final Set<String> visited = new HashSet<>();
    /** A schema may contain itself, as a filter does under {@code not}. */
    private final Set<String> beingInlined = new HashSet<>();

    private SchemaListing(JsonNode document) {
        this.document = document;
    }

    static SortedSet<String> ofApi(JsonNode openApi) {
        SchemaListing listing = new SchemaListing(openApi);
        openApi.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry(
                        (method, route) -> listing.listRoute(method.toUpperCase(Locale.ROOT) + " " + path, route)));
        openApi.at("/components/securitySchemes")
                .forEach(scheme -> listing.lines.add("API key: "
                        + scheme.path("name").asText(scheme.path("scheme").asText())));
        return listing.lines;
    }

    static SortedSet<String> ofMessage(String name, JsonNode schema, Direction direction) {
        SchemaListing listing = new SchemaListing(schema);
        listing.list(name, schema, direction);
        return listing.lines;
    }

    private void listRoute(String route, JsonNode operation) {
        lines.add(route + ": operation " + operation.get("operationId").asText());
        for (JsonNode reference : operation.path("parameters")) {
            JsonNode parameter = resolved(reference);
            String name =
                    parameter.get("in").asText() + " " + parameter.get("name").asText();
            list(route + " " + name, parameter.get("schema"), Direction.SENT);
            if (parameter.path("required").asBoolean()) {
                lines.add(route + ": " + Listing.REQUIRES + name);
            }
        }
        operation
                .at("/requestBody/content")
                .forEachEntry((type, body) -> list(route + " body " + type, body.get("schema"), Direction.SENT));
        operation.get("responses").forEachEntry((status, reference) -> {
            JsonNode response = resolved(reference);
            lines.add(route + ": answers " + status);
            // Every route shares these, so they are listed once.
            String subject = reference.has("$ref") ? "any route " + status : route + " " + status;
            response.path("headers").forEachEntry((header, unused) -> lines.add(subject + ": header " + header));
            response.path("content")
                    .forEachEntry((type, body) -> list(subject + " " + type, body.get("schema"), Direction.READ));
        });
    }

    private void list(String subject, JsonNode schema, Direction direction) {
        if (schema.has("$ref")) {
            listReference(subject, schema, direction);
        }
        schema.path("allOf").forEach(part -> list(subject, part, direction));
        for (String choice : List.of("oneOf", "anyOf")) {
            // What one alternative requires binds no program that uses another.
            schema.path(choice)
                    .forEach(alternative ->
                            list(subject, alternative.<ObjectNode>deepCopy().without("required"), direction));
        }
        for (JsonNode type : schema.at("/if/properties/type/enum")) {
            list(subject + " of type " + type.asText(), schema.get("then"), direction);
        }
        listValues(subject, schema, direction);
        schema.path("required")
                .forEach(field -> lines.add(subject + ": "
                        + (direction == Direction.SENT ? Listing.REQUIRES : "always has ") + field.asText()));
        schema.path("properties").forEachEntry((field, below) -> {
            lines.add(subject + ": field " + field);
            list(subject + "." + field, below, direction);
        });
        for (String each : List.of("items", "additionalProperties")) {
            if (schema.path(each).isObject()) {
                list(subject + "[]", schema.get(each), direction);
            }
        }
    }

    private void listReference(String subject, JsonNode schema, Direction direction) {
        String target = schema.get("$ref").asText();
        String name = target.substring(target.lastIndexOf('/') + 1);
        String named = direction.name().toLowerCase(Locale.ROOT) + " " + name;
        if (!target.startsWith("#")) {
            lines.add(subject + ": as " + name + " in HTTP");
        } else if (resolved(schema).has("properties")) {
            lines.add(subject + ": " + name);
            if (visited.add(named)) {
                list(named, resolved(schema), direction);
            }
        } else if (beingInlined.add(target)) {
            list(subject, resolved(schema), direction);
            beingInlined.remove(target);
        } else {
            lines.add(subject + ": " + name);
        }
    }

    private void listValues(String subject, JsonNode schema, Direction direction) {
        JsonNode type = schema.path("type");
        (type.isTextual() ? List.of(type) : type).forEach(each -> lines.add(subject + ": " + each.asText()));
        schema.path("enum").forEach(value -> lines.add(subject + ": may be " + value.asText()));
        if (schema.has("const")) {
            lines.add(subject + ": may be " + schema.get("const").asText());
        }
        if (direction == Direction.SENT) {
            if (schema.has("default")) {
                lines.add(subject + ": default " + schema.get("default"));
            }
            BOUNDS.stream()
                    .filter(schema::has)
                    .forEach(bound -> lines.add(subject + ": " + Listing.REQUIRES + bound + " " + schema.get(bound)));
        }
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    }
}

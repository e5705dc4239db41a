package dev.muster.formats.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the declarations against OpenAPI and against core. It needs no change for a new field. */
class DeclaredFieldsTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final String OPEN_API = "coordinator/src/main/resources/dev/muster/coordinator/http/openapi.json";
    private static final JsonNode API = load(OPEN_API);

    /** One kind of thing with declared fields, read as it is in a request. */
    record Kind<T>(
            String name, FieldSet<T, ?> fields, Class<?> builder, Json.Decoder<T> reader, UnaryOperator<T> copy) {
        JsonNode schema() {
            return API.at("/components/schemas/" + name);
        }

        /** Read, copied through its builder and written again. */
        JsonNode echo(JsonNode given) throws IOException {
            T read = copy.apply(Json.read(MAPPER.writeValueAsBytes(given), Limits.DEFAULTS, reader));
            return MAPPER.readTree(Json.bytes(out -> fields.write(out, read)));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static List<Kind<?>> kinds() {
        return List.of(
                new Kind<>(
                        "Task",
                        TaskFields.ALL,
                        Task.Builder.class,
                        parser -> TaskJson.read(parser, Limits.DEFAULTS),
                        task -> task.toBuilder().build()),
                new Kind<>(
                        "Expert",
                        ExpertFields.ALL,
                        Expert.Builder.class,
                        parser -> PoolJson.readExpert(parser, Limits.DEFAULTS),
                        expert -> expert.toBuilder().build()));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void openApiListsTheSameFields(Kind<?> kind) {
        assertThat(kind.schema().get("properties").fieldNames())
                .toIterable()
                .filteredOn(name -> !property(kind, name).has("readOnly"))
                .containsExactlyInAnyOrderElementsOf(kind.fields().names());
        assertThat(kind.schema().get("additionalProperties").toString()).isEqualTo("false");
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void whateverTheBuilderSetsIsDeclared(Kind<?> kind) {
        assertThat(kind.builder().getMethods())
                .filteredOn(method -> method.getReturnType() == kind.builder())
                .extracting(Method::getName)
                .isNotEmpty()
                .isSubsetOf(kind.fields().names());
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aValueOfTheDocumentedTypeComesBackUnchanged(Kind<?> kind) throws IOException {
        for (String field : kind.fields().names()) {
            JsonNode value = sample(property(kind, field));
            assertThat(kind.echo(plain().set(field, value)).get(field))
                    .as(field)
                    .isEqualTo(value);
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aValueOfAnotherTypeOrOutOfRangeIsRefusedByName(Kind<?> kind) {
        for (String field : kind.fields().names()) {
            for (JsonNode value : wrongValues(property(kind, field))) {
                assertThatThrownBy(() -> kind.echo(plain().set(field, value)), "%s: %s", field, value)
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(field);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aFieldThatIsLeftOutIsRefusedOrGetsItsDefaultAsDocumented(Kind<?> kind) throws IOException {
        List<String> required = kind.schema()
                .path("required")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
        for (Field<?, ?, ?> field : kind.fields().fields()) {
            ObjectNode without = plain().without(field.name());
            if (required.contains(field.name())) {
                assertThatThrownBy(() -> kind.echo(without)).hasMessage("missing field " + field.name());
                continue;
            }
            JsonNode written = field.isInitial() ? null : kind.echo(without).get(field.name());
            if (written != null) {
                assertThat(written)
                        .as(field.name())
                        .isEqualTo(property(kind, field.name()).get("default"));
            }
        }
    }

    @Test
    void theKafkaProtocolTakesItsTasksFromOpenApi() {
        assertThat(load("docs/schemas/request.schema.json")
                        .at("/properties/tasks/items/$ref")
                        .asText())
                .endsWith(OPEN_API + "#/components/schemas/Task");
    }

    private static ObjectNode plain() {
        ObjectNode plain = MAPPER.createObjectNode().put("id", "one");
        plain.putArray("skills").add("java");
        return plain;
    }

    private static JsonNode property(Kind<?> kind, String field) {
        return kind.schema().at("/properties/" + field);
    }

    private static JsonNode resolved(JsonNode schema) {
        return schema.has("$ref") ? API.at(schema.get("$ref").asText().substring(1)) : schema;
    }

    /** A schema that is more than lists and maps of plain values must give {@code examples}. */
    private static JsonNode sample(JsonNode given) {
        JsonNode schema = given.has("examples") ? given : resolved(given);
        if (schema.has("examples")) {
            return schema.at("/examples/0");
        }
        return switch (schema.path("type").asText()) {
            case "string" -> MAPPER.valueToTree("java");
            case "integer" -> MAPPER.valueToTree(schema.path("minimum").asInt(2));
            case "number" -> MAPPER.valueToTree(2.5);
            case "boolean" -> MAPPER.valueToTree(true);
            case "array" -> MAPPER.createArrayNode().add(sample(schema.get("items")));
            case "object" -> MAPPER.createObjectNode().set("java", sample(schema.get("additionalProperties")));
            default -> throw new AssertionError("give examples in " + schema);
        };
    }

    private static List<JsonNode> wrongValues(JsonNode given) {
        JsonNode schema = resolved(given);
        String type = schema.path("type").asText();
        List<JsonNode> wrong = new ArrayList<>();
        if (!type.isEmpty()) {
            wrong.add(type.equals("boolean") ? MAPPER.valueToTree(1) : MAPPER.valueToTree(true));
        }
        if (type.equals("integer")) {
            wrong.add(MAPPER.valueToTree(2.5));
        }
        if (schema.has("minimum")) {
            wrong.add(MAPPER.valueToTree(schema.get("minimum").asInt() - 1));
        }
        wrongParts(schema.path("items"))
                .forEach(item -> wrong.add(MAPPER.createArrayNode().add(item)));
        wrongParts(schema.path("additionalProperties"))
                .forEach(part -> wrong.add(MAPPER.createObjectNode().set("java", part)));
        return wrong;
    }

    private static List<JsonNode> wrongParts(JsonNode schema) {
        return schema.isObject() ? wrongValues(schema) : List.of();
    }

    private static JsonNode load(String file) {
        try {
            return MAPPER.readTree(Path.of("../..", file).toFile());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

package dev.muster.messaging.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.muster.core.BadInputException;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The small messages that are on no hot path, as records. A message has its format, its type and then the record's
 * components in order. Each is required unless it is {@code @Nullable}, and an unknown field is refused unless the
 * record says to ignore it.
 */
public final class BoundMessages {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Float, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
            .build();

    private BoundMessages() {}

    public static byte[] encode(String type, Object record) {
        ObjectNode message =
                MAPPER.createObjectNode().put("format", Messages.FORMAT).put("type", type);
        message.setAll(MAPPER.<ObjectNode>valueToTree(record));
        return Json.bytes(generator -> MAPPER.writeTree(generator, message));
    }

    /**
     * Reads a message as the record of its type.
     *
     * @param types the record for each type of message that may come
     * @throws BadInputException if the bytes are none of them
     */
    public static <T> T decode(byte[] message, Map<String, Class<? extends T>> types) {
        return Json.readOwn(message, parser -> read(parser, types));
    }

    /** Streams a record that has no format or type of its own, as the body of a blob. */
    public static void writeBody(OutputStream out, Object record) {
        try {
            MAPPER.writeValue(out, record);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Reads such a body, whose record checks for itself what is required. An unknown field is refused. */
    public static <T> T readBody(InputStream in, Class<T> type) {
        try {
            return Messages.required("body", MAPPER.readValue(in, type));
        } catch (UnrecognizedPropertyException unknown) {
            throw unknown(unknown);
        } catch (IOException unreadable) {
            throw new BadInputException(
                    "invalid-value",
                    String.valueOf(unreadable.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private static BadInputException unknown(UnrecognizedPropertyException unknown) {
        return new BadInputException(
                "unknown-field", "unknown field " + BadInputException.quote(unknown.getPropertyName()));
    }

    private static <T> T read(JsonParser parser, Map<String, Class<? extends T>> types) throws IOException {
        Values.object(parser);
        ObjectNode fields = MAPPER.readTree(parser);
        JsonNode format = Messages.required("format", fields.get("format"));
        if (!format.isInt() || format.intValue() < 1) {
            throw new BadInputException("invalid-value", "format must be a whole number from 1");
        }
        Messages.checkFormat(format.intValue());
        String name = Messages.required("type", fields.get("type")).asText();
        Class<? extends T> type = types.get(name);
        if (type == null) {
            throw Messages.unknownType(name);
        }
        for (RecordComponent component : type.getRecordComponents()) {
            if (!fields.hasNonNull(component.getName())
                    && !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                throw Messages.missing(component.getName());
            }
        }
        try {
            return MAPPER.treeToValue(fields.remove(List.of("format", "type")), type);
        } catch (UnrecognizedPropertyException unknown) {
            throw unknown(unknown);
        } catch (JsonMappingException wrong) {
            String field = wrong.getPath().isEmpty()
                    ? "a field"
                    : wrong.getPath().get(0).getFieldName();
            throw new BadInputException("invalid-value", field + " is of the wrong type, or out of range");
        }
    }
}

package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Whose request a record holds, read without its tasks. A field that cannot be read is empty. */
public record RequestHead(String type, String id, String pool, boolean racer) {
    private static final JsonFactory JSON = new JsonFactory();
    private static final RequestHead UNKNOWN = new RequestHead("", "", "", false);

    public static RequestHead of(byte @Nullable [] message) {
        if (message == null) {
            return UNKNOWN;
        }
        try (JsonParser parser = JSON.createParser(message)) {
            return parser.nextToken() == JsonToken.START_OBJECT ? read(parser) : UNKNOWN;
        } catch (IOException unreadable) {
            return UNKNOWN;
        }
    }

    private static RequestHead read(JsonParser parser) throws IOException {
        String type = "";
        String id = "";
        String pool = "";
        boolean racer = false;
        for (String field; (field = parser.nextFieldName()) != null; parser.skipChildren()) {
            // Muster writes the tasks last, but another program may not.
            if (field.equals("tasks") && !type.isEmpty() && !id.isEmpty() && !pool.isEmpty()) {
                break;
            }
            parser.nextToken();
            switch (field) {
                case "type" -> type = parser.getValueAsString("");
                case "id" -> id = parser.getValueAsString("");
                case "pool" -> pool = parser.getValueAsString("");
                case "racer" -> racer = parser.getValueAsBoolean();
                default -> {}
            }
        }
        return new RequestHead(type, id, pool, racer);
    }
}

package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.core.BadInputException;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The texts, whole numbers and flags of an event. Others are passed over, so a later release may add fields. */
final class Fields {
    private final Map<String, Object> values = new HashMap<>();

    void read(String field, JsonParser parser) throws IOException {
        if (field.equals("format")) {
            values.put(field, Messages.format(parser));
        } else if (parser.hasToken(JsonToken.VALUE_STRING)) {
            values.put(field, parser.getText());
        } else if (parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            values.put(field, Values.whole(parser));
        } else if (parser.currentToken().isBoolean()) {
            values.put(field, parser.getBooleanValue());
        } else {
            parser.skipChildren();
        }
    }

    /** The message's type, once its format is known to be ours. */
    String type() {
        Messages.required("format", values.get("format"));
        return text("type");
    }

    String text(String field) {
        return Messages.required(field, textOrNull(field));
    }

    @Nullable
    String textOrNull(String field) {
        return get(field, String.class, "text");
    }

    long whole(String field) {
        return Messages.required(field, get(field, Long.class, "a whole number"));
    }

    int count(String field) {
        long count = whole(field);
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw new BadInputException("invalid-value", field + " is out of range: " + count);
        }
        return (int) count;
    }

    boolean flag(String field) {
        return Boolean.TRUE.equals(get(field, Boolean.class, "true or false"));
    }

    private <T> @Nullable T get(String field, Class<T> type, String expected) {
        Object value = values.get(field);
        if (value != null && !type.isInstance(value)) {
            throw new BadInputException("invalid-value", field + " must be " + expected);
        }
        return type.cast(value);
    }
}

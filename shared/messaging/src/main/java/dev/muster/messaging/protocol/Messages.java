package dev.muster.messaging.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What all messages share: a JSON object with a format version and a type. */
public final class Messages {
    static final int FORMAT = 1;
    private static final int LONGEST_REASON = 2000;

    /** The coordinator's limits are settings, and what one coordinator accepted every reader must open. */
    public static final Limits NO_LIMITS = Limits.NONE;

    private Messages() {}

    public static byte[] message(String type, Json.Encoder fields) {
        return Json.bytes(generator -> {
            open(generator, type);
            fields.write(generator);
            generator.writeEndObject();
        });
    }

    /** A reason may quote its input, and must still fit a record's header. */
    public static String shortened(String reason) {
        return reason.substring(0, Math.min(reason.length(), LONGEST_REASON));
    }

    static void open(JsonGenerator generator, String type) throws IOException {
        generator.writeStartObject();
        generator.writeNumberField("format", FORMAT);
        generator.writeStringField("type", type);
    }

    /** Reads the value of {@code format}, and refuses one from a later release. */
    static Integer format(JsonParser parser) throws IOException {
        return checkFormat(Values.count(parser, 1));
    }

    static int checkFormat(int format) {
        if (format > FORMAT) {
            throw new BadInputException(
                    "unknown-format",
                    "the message has format " + format + " and this release reads up to " + FORMAT + "; upgrade it");
        }
        return format;
    }

    static <T> T required(String field, @Nullable T value) {
        if (value == null) {
            throw missing(field);
        }
        return value;
    }

    static BadInputException missing(String field) {
        return new BadInputException("missing-field", "missing field " + field);
    }

    static BadInputException unknownType(String type) {
        return new BadInputException("invalid-value", "unknown type " + BadInputException.quote(type));
    }
}

package dev.muster.formats.json;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.core.BadInputException;
import dev.muster.core.pool.Spelling;
import dev.muster.formats.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and writes plain values. A value of the wrong type is refused by its path, which is worked out only then. */
public final class Values {
    /** Up to here a double holds every whole number. */
    private static final double EXACT = 0x1p53;

    private Values() {}

    /** Refuses anything but the start of an object. */
    public static void object(JsonParser parser) throws IOException {
        if (!parser.isExpectedStartObjectToken()) {
            throw wrong(parser, "an object");
        }
    }

    /** Moves to the next field's value and gives the field's name, or null at the end of the object. */
    public static @Nullable String nextField(JsonParser parser) throws IOException {
        String name = parser.nextFieldName();
        if (name != null) {
            parser.nextToken();
        }
        return name;
    }

    /** As {@link #nextField}, but passes over a known field that is null, which stands for one that is left out. */
    public static @Nullable String nextField(JsonParser parser, List<String> known) throws IOException {
        String name = nextField(parser);
        while (name != null && parser.hasToken(JsonToken.VALUE_NULL) && known.contains(name)) {
            name = nextField(parser);
        }
        return name;
    }

    /** Refuses anything but the start of a list. */
    public static void array(JsonParser parser) throws IOException {
        if (!parser.isExpectedStartArrayToken()) {
            throw wrong(parser, "a list");
        }
    }

    /** Moves to the next element; false at the end of the list. */
    public static boolean nextElement(JsonParser parser) throws IOException {
        return parser.nextToken() != JsonToken.END_ARRAY;
    }

    public static <T> List<T> list(JsonParser parser, Json.Decoder<T> element) throws IOException {
        return list(parser, "", Integer.MAX_VALUE, element);
    }

    public static <T> List<T> list(JsonParser parser, String limit, int most, Json.Decoder<T> element)
            throws IOException {
        array(parser);
        List<T> list = new ArrayList<>();
        while (nextElement(parser)) {
            if (list.size() == most) {
                throw Limits.exceeded(path(parser), limit, most);
            }
            list.add(element.read(parser));
        }
        return list;
    }

    public static String text(JsonParser parser) throws IOException {
        if (!parser.hasToken(JsonToken.VALUE_STRING)) {
            throw wrong(parser, "text");
        }
        return parser.getText();
    }

    public static String text(JsonParser parser, Limits limits) throws IOException {
        return shortEnough(parser, text(parser), limits);
    }

    /** Ids are text, and a whole number stands for its digits. */
    public static String id(JsonParser parser, Limits limits) throws IOException {
        return shortEnough(
                parser, parser.hasToken(JsonToken.VALUE_NUMBER_INT) ? parser.getText() : text(parser), limits);
    }

    /** An object's fields by name, in their order. They count against the limit on skills. */
    public static <T> Map<String, T> map(JsonParser parser, Limits limits, Json.Decoder<T> value) throws IOException {
        object(parser);
        Map<String, T> map = new LinkedHashMap<>();
        for (String name; (name = nextField(parser)) != null; ) {
            if (map.size() == limits.skills()) {
                throw Limits.exceeded(path(parser), "skills", limits.skills());
            }
            map.put(shortEnough(parser, name, limits), value.read(parser));
        }
        return map;
    }

    /** As {@link #map}, where a field may be null. */
    public static <T> Map<String, @Nullable T> mapWithNulls(JsonParser parser, Limits limits, Json.Decoder<T> value)
            throws IOException {
        Map<String, @Nullable T> map = new LinkedHashMap<>();
        Values.<Optional<T>>map(
                        parser,
                        limits,
                        at -> at.hasToken(JsonToken.VALUE_NULL) ? Optional.empty() : Optional.of(value.read(at)))
                .forEach((name, given) -> map.put(name, given.orElse(null)));
        return map;
    }

    /** Makes the value that has just been read, with its path in front of a refusal. */
    public static <T> T made(JsonParser parser, Supplier<T> maker) {
        try {
            return maker.get();
        } catch (BadInputException refusal) {
            throw at(parser, refusal);
        }
    }

    /** A text, a finite number as a {@code Double}, or a boolean. */
    public static Object scalar(JsonParser parser, Limits limits, String expected) throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isNumeric() && Double.isFinite(parser.getDoubleValue())) {
            return parser.getDoubleValue();
        }
        if (token.isBoolean()) {
            return bool(parser);
        }
        if (token != JsonToken.VALUE_STRING) {
            throw wrong(parser, expected);
        }
        return text(parser, limits);
    }

    public static double level(JsonParser parser) throws IOException {
        double level = number(parser);
        if (!(level > 0 && Double.isFinite(level))) {
            throw wrong(parser, "a number above 0");
        }
        return level;
    }

    public static List<String> ids(JsonParser parser, Limits limits) throws IOException {
        return list(parser, "experts", limits.experts(), element -> id(element, limits));
    }

    public static List<String> skills(JsonParser parser, Limits limits) throws IOException {
        // Not through list(): this runs for every task and expert, and gives a list that their builders need not copy.
        array(parser);
        String[] skills = new String[8];
        int count = 0;
        while (nextElement(parser)) {
            if (count == limits.skills()) {
                throw Limits.exceeded(path(parser), "skills", limits.skills());
            }
            if (count == skills.length) {
                skills = Arrays.copyOf(skills, 2 * count);
            }
            skills[count++] = text(parser, limits);
        }
        return List.of(Arrays.copyOf(skills, count));
    }

    public static String shortEnough(JsonParser parser, String text, Limits limits) {
        if (text.length() > limits.textLength()) {
            throw Limits.exceeded("the length of " + path(parser), "textLength", limits.textLength());
        }
        return text;
    }

    public static double number(JsonParser parser) throws IOException {
        if (!parser.hasToken(JsonToken.VALUE_NUMBER_INT) && !parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
            throw wrong(parser, "a number");
        }
        return parser.getDoubleValue();
    }

    /** A cost, weight or other number that is finite and not negative. */
    public static double amount(JsonParser parser) throws IOException {
        double amount = number(parser);
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw wrong(parser, "finite and not negative");
        }
        return amount;
    }

    /** A whole number, which may be written as 3.0. */
    public static long whole(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
                throw wrong(parser, "a whole number of at most 64 bits");
            }
            return parser.getLongValue();
        }
        if (!parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT) || !isWhole(parser.getDoubleValue())) {
            throw wrong(parser, "a whole number");
        }
        return (long) parser.getDoubleValue();
    }

    public static long whole(JsonParser parser, long least) throws IOException {
        long value = whole(parser);
        if (value < least) {
            throw wrong(parser, "at least " + least);
        }
        return value;
    }

    public static int count(JsonParser parser, int least) throws IOException {
        long value = whole(parser, least);
        if (value > Integer.MAX_VALUE) {
            throw wrong(parser, "at most " + Integer.MAX_VALUE);
        }
        return (int) value;
    }

    public static boolean bool(JsonParser parser) throws IOException {
        if (!parser.hasToken(JsonToken.VALUE_TRUE) && !parser.hasToken(JsonToken.VALUE_FALSE)) {
            throw wrong(parser, "true or false");
        }
        return parser.hasToken(JsonToken.VALUE_TRUE);
    }

    /** The value of a field of the object that has just ended, or a refusal if the field was left out. */
    public static <T> T required(JsonParser parser, String field, @Nullable T value) {
        if (value == null) {
            String owner = path(parser.getParsingContext());
            throw new BadInputException(
                    "missing-field", "missing field " + (owner.isEmpty() ? "" : owner + ".") + field);
        }
        return value;
    }

    /** The refusal of the field whose value the parser stands on. */
    public static BadInputException unknown(JsonParser parser, List<String> known) throws IOException {
        String nearest = Spelling.nearest(requireNonNullElse(parser.currentName(), ""), known);
        return new BadInputException(
                "unknown-field",
                "unknown field " + path(parser) + "; "
                        + (nearest == null
                                ? "the fields are " + String.join(", ", known)
                                : "did you mean " + nearest + "?"));
    }

    /** The refusal of the value that the parser stands on. */
    public static BadInputException wrong(JsonParser parser, String expected) throws IOException {
        String found = parser.isExpectedStartObjectToken()
                ? "an object"
                : parser.isExpectedStartArrayToken()
                        ? "a list"
                        : parser.hasToken(JsonToken.VALUE_STRING) ? quote(parser.getText()) : parser.getText();
        return new BadInputException("invalid-value", path(parser) + " must be " + expected + ", but is " + found);
    }

    /** A refusal from the domain, with the path of the value that has just been read put in front. */
    public static BadInputException at(JsonParser parser, BadInputException refusal) {
        String path = path(parser.getParsingContext());
        return path.isEmpty() ? refusal : new BadInputException(refusal.code(), path + ": " + refusal.getMessage());
    }

    /** Where the parser stands, such as {@code tasks[3].budget}. */
    public static String path(JsonParser parser) {
        String path = path(parser.getParsingContext());
        return path.isEmpty() ? "the document" : path;
    }

    private static String path(JsonStreamContext context) {
        if (context.inRoot()) {
            return "";
        }
        String parent = path(context.getParent());
        if (context.inArray()) {
            return context.hasCurrentIndex() ? parent + "[" + context.getCurrentIndex() + "]" : parent;
        }
        String name = context.getCurrentName();
        if (name == null) {
            return parent;
        }
        return (parent.isEmpty() ? "" : parent + ".") + (name.matches("\\w{1,80}") ? name : quote(name));
    }

    /** Writes 85 for 85.0, and leaves the field out if it is null. */
    public static void writeNumber(JsonGenerator generator, String field, @Nullable Number value) throws IOException {
        if (value instanceof Double amount) {
            writeNumber(generator, field, amount.doubleValue());
        } else if (value != null) {
            generator.writeNumberField(field, value.longValue());
        }
    }

    public static void writeNumber(JsonGenerator generator, String field, double value) throws IOException {
        generator.writeFieldName(field);
        writeNumber(generator, value);
    }

    public static void writeNumber(JsonGenerator generator, double value) throws IOException {
        if (isWhole(value)) {
            generator.writeNumber((long) value);
        } else if (Double.isFinite(value)) {
            generator.writeNumber(value);
        } else {
            generator.writeNull();
        }
    }

    /** Leaves the field out if it is null. */
    public static void writeText(JsonGenerator generator, String field, @Nullable String text) throws IOException {
        if (text != null) {
            generator.writeStringField(field, text);
        }
    }

    public static void writeTexts(JsonGenerator generator, String field, List<String> texts) throws IOException {
        generator.writeFieldName(field);
        writeTexts(generator, texts);
    }

    public static void writeTexts(JsonGenerator generator, List<String> texts) throws IOException {
        generator.writeStartArray();
        for (int at = 0; at < texts.size(); at++) {
            generator.writeString(texts.get(at));
        }
        generator.writeEndArray();
    }

    public static void writeNumbers(JsonGenerator generator, Map<String, ? extends @Nullable Number> numbers)
            throws IOException {
        generator.writeStartObject();
        for (Map.Entry<String, ? extends @Nullable Number> number : numbers.entrySet()) {
            generator.writeFieldName(number.getKey());
            writePlain(generator, number.getValue());
        }
        generator.writeEndObject();
    }

    /** Writes null, a text, a number, a boolean or a list of those. */
    public static void writePlain(JsonGenerator generator, @Nullable Object value) throws IOException {
        if (value instanceof String text) {
            generator.writeString(text);
        } else if (value instanceof Number number) {
            writeNumber(generator, number.doubleValue());
        } else if (value instanceof Boolean truth) {
            generator.writeBoolean(truth);
        } else if (value instanceof List<?> items) {
            generator.writeStartArray();
            for (Object item : items) {
                writePlain(generator, item);
            }
            generator.writeEndArray();
        } else {
            generator.writeNull();
        }
    }

    private static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) <= EXACT;
    }
}

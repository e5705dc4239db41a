package dev.muster.formats.types;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Filter;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import dev.muster.formats.profiles.FilterText;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An expert's attributes, typed as in {@code country=PT; languages=en,pt}. */
public final class AttributesType extends ShortForm<Map<String, Object>> {
    public static final AttributesType ATTRIBUTES = new AttributesType();

    private AttributesType() {}

    /** A text, a number, a boolean or a list of text. */
    public static Object readOne(JsonParser parser, Limits limits) throws IOException {
        return parser.isExpectedStartArrayToken()
                ? Values.skills(parser, limits)
                : Values.scalar(parser, limits, "text, a number, a boolean or a list of text");
    }

    public static void writeAll(JsonGenerator generator, Map<String, ? extends @Nullable Object> attributes)
            throws IOException {
        generator.writeStartObject();
        for (Map.Entry<String, ? extends @Nullable Object> attribute : attributes.entrySet()) {
            generator.writeFieldName(attribute.getKey());
            Values.writePlain(generator, attribute.getValue());
        }
        generator.writeEndObject();
    }

    @Override
    public Map<String, Object> read(JsonParser parser, Limits limits) throws IOException {
        Map<String, Object> given = new LinkedHashMap<>();
        Values.mapWithNulls(parser, limits, at -> readOne(at, limits)).forEach((name, value) -> {
            if (value != null) {
                given.put(name, value);
            }
        });
        return given;
    }

    @Override
    public void write(JsonGenerator generator, Map<String, Object> value) throws IOException {
        writeAll(generator, value);
    }

    @Override
    public boolean isEmpty(Map<String, Object> value) {
        return value.isEmpty();
    }

    @Override
    protected Map<String, Object> parse(String text, Limits limits) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        FilterText.parse(text).forEach((name, filter) -> {
            if (!(filter instanceof Filter.AnyOf any)) {
                throw new BadInputException(
                        "invalid-value", "attribute " + quote(name) + " must be given as name=value");
            }
            List<Object> values = any.values();
            attributes.put(
                    name,
                    values.size() == 1
                            ? values.get(0)
                            : values.stream()
                                    .map(value ->
                                            value instanceof Double number ? Amounts.text(number) : value.toString())
                                    .toList());
        });
        return attributes;
    }

    @Override
    protected @Nullable Map<String, Object> combine(Map<String, Object> earlier, Map<String, Object> later) {
        Map<String, Object> both = new LinkedHashMap<>(earlier);
        boolean agree = later.entrySet().stream()
                .allMatch(one -> both.merge(one.getKey(), one.getValue(), (own, other) -> own)
                        .equals(one.getValue()));
        return agree ? both : null;
    }
}

package dev.muster.formats.profiles;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Filter;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The filters of a {@code where}, by attribute, as JSON. */
public final class FilterJson {
    private static final List<String> FIELDS = List.of("min", "max", "not");
    private static final String EXPECTED = "a value, a list of values, or an object of min and max or of not";

    private FilterJson() {}

    public static Map<String, Filter> read(JsonParser parser, Limits limits) throws IOException {
        return Values.map(parser, limits, at -> readOne(at, limits));
    }

    public static void write(JsonGenerator generator, Map<String, Filter> where) throws IOException {
        generator.writeStartObject();
        for (Map.Entry<String, Filter> filter : where.entrySet()) {
            generator.writeFieldName(filter.getKey());
            writeOne(generator, filter.getValue());
        }
        generator.writeEndObject();
    }

    private static Filter readOne(JsonParser parser, Limits limits) throws IOException {
        if (parser.isExpectedStartArrayToken()) {
            return new Filter.AnyOf(Values.list(
                    parser, "skills", limits.skills(), at -> Values.scalar(at, limits, "text, a number or a boolean")));
        }
        if (!parser.isExpectedStartObjectToken()) {
            return Filter.anyOf(Values.scalar(parser, limits, EXPECTED));
        }
        Double min = null;
        Double max = null;
        Filter negated = null;
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            switch (field) {
                case "min" -> min = Values.number(parser);
                case "max" -> max = Values.number(parser);
                case "not" -> negated = readOne(parser, limits);
                default -> throw Values.unknown(parser, FIELDS);
            }
        }
        try {
            if (negated != null && (min != null || max != null)) {
                throw new BadInputException(
                        "invalid-value", "not cannot stand beside min or max; put the range inside it");
            }
            return negated != null ? new Filter.Not(negated) : new Filter.Range(min, max);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
    }

    private static void writeOne(JsonGenerator generator, Filter filter) throws IOException {
        if (filter instanceof Filter.AnyOf any) {
            Values.writePlain(generator, any.values().size() == 1 ? any.values().get(0) : any.values());
            return;
        }
        generator.writeStartObject();
        if (filter instanceof Filter.Range range) {
            Values.writeNumber(generator, "min", range.min());
            Values.writeNumber(generator, "max", range.max());
        } else {
            generator.writeFieldName("not");
            writeOne(generator, ((Filter.Not) filter).filter());
        }
        generator.writeEndObject();
    }
}

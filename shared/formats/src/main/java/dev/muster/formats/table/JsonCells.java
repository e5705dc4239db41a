package dev.muster.formats.table;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns JSON values into cells. */
final class JsonCells {
    private static final List<String> NAMES = List.of("name", "skill", "id");

    private JsonCells() {}

    /** The value that the parser stands on. An object becomes a list of {@code name:value}, as weights are written. */
    static Cell read(JsonParser parser, Limits limits) throws IOException {
        boolean list = parser.isExpectedStartArrayToken();
        if (!list && !parser.isExpectedStartObjectToken()) {
            return scalar(parser);
        }
        List<String> items = new ArrayList<>();
        boolean flat = true;
        while (list ? Values.nextElement(parser) : Values.nextField(parser) != null) {
            if (items.size() > Math.max(limits.experts(), limits.skills())) {
                throw Limits.exceeded("the length of a list", "experts", limits.experts());
            }
            String item = parser.currentToken().isScalarValue() ? scalar(parser).text() : name(parser);
            flat &= item != null;
            if (item != null && !item.isEmpty()) {
                items.add(list ? item : parser.currentName() + ":" + item);
            }
        }
        if (!flat) {
            return new Cell.Unusable(list ? "[…]" : "{…}", "is nested too deeply to be read as a list");
        }
        return list ? new Cell.Items(items) : new Cell.Pairs(items);
    }

    /** The list or object that the parser stands on, as JSON text. */
    static Cell verbatim(JsonParser parser) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = Json.generator(text)) {
            generator.copyCurrentStructure(parser);
        }
        return new Cell.Text(text.toString());
    }

    private static Cell scalar(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.VALUE_NULL)) {
            return Cell.Text.EMPTY;
        }
        if (!parser.currentToken().isNumeric()) {
            return Cell.of(parser.getText());
        }
        double value = parser.getDoubleValue();
        // Python writes NaN for a missing value, and pandas turns the ids in such a column into 1001.0.
        return Double.isNaN(value)
                ? Cell.Text.EMPTY
                : new Cell.Numeric(Cell.withoutPointZero(parser.getText()), value, null);
    }

    /** APIs often list skills as objects with a name. */
    private static @Nullable String name(JsonParser parser) throws IOException {
        if (!parser.isExpectedStartObjectToken()) {
            parser.skipChildren();
            return null;
        }
        String name = null;
        int best = NAMES.size();
        for (String field; (field = Values.nextField(parser)) != null; parser.skipChildren()) {
            int rank = NAMES.indexOf(field);
            if (rank >= 0 && rank < best && parser.currentToken().isScalarValue()) {
                name = scalar(parser).text();
                best = rank;
            }
        }
        return name;
    }
}

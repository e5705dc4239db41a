package dev.muster.formats.table;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns JSON values into cells. */
public final class JsonCells {
    private static final List<String> NAMES = List.of("name", "skill", "id", "skillname", "title", "label", "value");
    private static final List<String> LEVELS =
            List.of("level", "proficiency", "skilllevel", "proficiencylevel", "rating", "score", "expertise");
    private static final List<String> KEYWORDS = List.of("keywords", "skills", "items", "technologies");

    private JsonCells() {}

    /** The cell of a text that holds JSON, or Python's way of printing it; null if it does not. */
    public static @Nullable Cell parse(String text, Limits limits) {
        try (JsonParser parser = Json.strict(limits).createParser(text)) {
            parser.enable(JsonReadFeature.ALLOW_SINGLE_QUOTES.mappedFeature())
                    .disable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            Cell cell = parser.nextToken() == null ? null : read(parser, limits);
            return parser.nextToken() == null ? cell : null;
        } catch (IOException notJson) {
            return null;
        }
    }

    /** The value that the parser stands on. A flat object becomes a list of {@code name:value}, as weights are written. */
    static Cell read(JsonParser parser, Limits limits) throws IOException {
        boolean list = parser.isExpectedStartArrayToken();
        if (!list && !parser.isExpectedStartObjectToken()) {
            return scalar(parser);
        }
        List<String> items = new ArrayList<>();
        Parts parts = null;
        while (list ? Values.nextElement(parser) : Values.nextField(parser) != null) {
            if (items.size() + (parts == null ? 0 : parts.entries.size())
                    > Math.max(limits.experts(), limits.skills())) {
                throw Limits.exceeded("the length of a list", "experts", limits.experts());
            }
            if (parser.currentToken().isStructStart()) {
                parts = parts == null ? new Parts() : parts;
                parts.add(items, list);
                parts.read(parser, list ? null : parser.currentName(), limits);
            } else {
                String item = scalar(parser).text();
                if (!item.isEmpty()) {
                    items.add(list ? item : parser.currentName() + ":" + item);
                }
            }
        }
        if (parts == null) {
            return list ? new Cell.Items(items) : new Cell.Pairs(items);
        }
        parts.add(items, list);
        return parts.cell(list);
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

    /** The entries of a list or an object that holds lists or objects itself. */
    private static final class Parts {
        private final List<Cell.Entry> entries = new ArrayList<>();
        private final Set<String> unread = new LinkedHashSet<>();
        private boolean tooDeep;

        /** Takes over the plain items that have gathered. */
        void add(List<String> items, boolean list) {
            for (String item : items) {
                int colon = list ? item.length() : item.lastIndexOf(':');
                entries.add(new Cell.Entry(item.substring(0, colon), list ? "" : item.substring(colon + 1), List.of()));
            }
            items.clear();
        }

        /** @param key what the value stands under, if it is in an object */
        void read(JsonParser parser, @Nullable String key, Limits limits) throws IOException {
            if (parser.isExpectedStartObjectToken()) {
                readObject(parser, key, limits);
                return;
            }
            Cell inner = JsonCells.read(parser, limits);
            if (key != null && inner instanceof Cell.Items names) {
                entries.add(new Cell.Entry("", "", names.items()));
            } else if (key != null && inner instanceof Cell.Entries group) {
                entries.addAll(group.entries());
                unread.addAll(group.unread());
            } else {
                tooDeep = true;
            }
        }

        private void readObject(JsonParser parser, @Nullable String key, Limits limits) throws IOException {
            Map<String, Cell> fields = new LinkedHashMap<>();
            for (String field; (field = Values.nextField(parser)) != null; ) {
                fields.put(field, JsonCells.read(parser, limits));
            }
            String name = take(fields, NAMES).text();
            String level = take(fields, LEVELS).text();
            Cell within = take(fields, KEYWORDS);
            if (within instanceof Cell.Entries group) {
                entries.addAll(group.entries());
                unread.addAll(group.unread());
            } else if (key != null && name.isEmpty() && level.isEmpty() && within.isEmpty() && !fields.isEmpty()) {
                // A heading over levels, as in {"backend": {"java": 3}}.
                fields.forEach((skill, value) -> entries.add(new Cell.Entry(skill, value.text(), List.of())));
                return;
            } else {
                List<String> keywords = within instanceof Cell.Items names
                        ? names.items()
                        : within.isEmpty() ? List.of() : List.of(within.text().split(" *[,;] *", -1));
                tooDeep |= key == null && name.isEmpty() && keywords.isEmpty();
                entries.add(new Cell.Entry(name.isEmpty() && key != null ? key : name, level, keywords));
            }
            unread.addAll(fields.keySet());
        }

        /** Removes the field that has the first of the names, and gives its value. */
        private static Cell take(Map<String, Cell> fields, List<String> names) {
            for (String name : names) {
                for (String field : fields.keySet()) {
                    if (field.replace("_", "").equalsIgnoreCase(name)) {
                        return requireNonNull(fields.remove(field));
                    }
                }
            }
            return Cell.Text.EMPTY;
        }

        Cell cell(boolean list) {
            return tooDeep
                    ? new Cell.Unusable(list ? "[…]" : "{…}", "is nested too deeply to be read as a list")
                    : new Cell.Entries(entries, unread);
        }
    }
}

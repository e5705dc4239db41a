package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.JsonLayout.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * JSON or JSON Lines as a table, whose header is every key of the records.
 *
 * <p>Records may be one to a line, in a list, or in a list inside an object. The layouts of pandas are read too. Only
 * the one that runs column by column is held in memory.
 */
public final class JsonTable implements Table {
    /** Objects that are keyed by data would otherwise add paths without end. */
    private static final int MOST_PATHS = 500;

    private final TextFile text;
    private final Schema schema;
    private final Limits limits;
    private final Set<String> nested;
    private final JsonLayout layout;
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final Map<String, Boolean> known = new HashMap<>();
    private int paths;

    /** @param wanted the name of the list of records, if an option gives one */
    JsonTable(TextFile text, Schema schema, @Nullable String wanted, Limits limits) throws IOException {
        this.text = text;
        this.schema = schema;
        this.limits = limits;
        nested = schema.fields().stream()
                .filter(Schema.Column::nested)
                .map(Schema.Column::name)
                .collect(Collectors.toSet());
        layout = new JsonLayout(schema, nested, wanted, limits);
        parse(layout::find);
        if (beside("columns") instanceof Cell.Items names) {
            names.items().forEach(this::column);
        }
        boolean[] any = {false};
        parse(parser -> records(parser, row -> any[0] = true));
        if (!any[0] && columns.isEmpty()) {
            schema.fields().stream().filter(Schema.Column::required).forEach(field -> column(field.name()));
        }
    }

    /** A top-level value that lies beside the list of records, as {@code defaultPairCost} does in a whole pool. */
    public Cell beside(String key) {
        return layout.beside().getOrDefault(key, Cell.Text.EMPTY);
    }

    /** Reads one value that lies beside the list of records. */
    public interface BesideReader {
        void read(JsonParser parser, String key) throws IOException;
    }

    /** Passes on those of the keys that the document has beside its records, at the cost of a pass if it has any. */
    public void readBeside(List<String> keys, BesideReader reader) throws IOException {
        if (!Collections.disjoint(keys, layout.beside().keySet())) {
            parse(parser -> {
                for (String key; (key = Values.nextField(parser, keys)) != null; parser.skipChildren()) {
                    if (keys.contains(key)) {
                        reader.read(parser, key);
                    }
                }
            });
        }
    }

    public boolean hasList(String key) {
        return layout.hasList(key);
    }

    @Override
    public String format() {
        return layout.shape() == Shape.LINES ? "JSON Lines" : "JSON";
    }

    @Override
    public boolean favoursDecimalPoint() {
        return true;
    }

    @Override
    public @Nullable String hint(Row row) {
        return row.ordinal() == 0 || row.ordinal() == row.number() ? null : "record " + row.ordinal();
    }

    @Override
    public void scan(Predicate<Row> visitor) throws IOException {
        if (visitor.test(new Row(0, 0, columns.keySet().stream().map(Cell::of).toList()))) {
            parse(parser -> records(parser, visitor));
        }
    }

    private interface Pass {
        void over(JsonParser parser) throws IOException;
    }

    private void parse(Pass pass) throws IOException {
        try (JsonParser parser = Json.strict(limits).createParser(text.open())) {
            parser.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature())
                    .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES.mappedFeature());
            try {
                if (parser.nextToken() != null) {
                    pass.over(parser);
                }
            } catch (JsonProcessingException fault) {
                throw new FileDamage(parser.currentLocation().getLineNr(), Json.refusal(fault, parser, limits));
            }
        }
    }

    private void records(JsonParser parser, Predicate<Row> visitor) throws IOException {
        if (layout.shape() == Shape.BY_COLUMN) {
            byColumn(parser, visitor);
            return;
        }
        for (String key : layout.path()) {
            for (String field; (field = Values.nextField(parser)) != null && !field.equals(key); ) {
                parser.skipChildren();
            }
        }
        for (long ordinal = 1; next(parser, ordinal); ordinal++) {
            if (!visitor.test(record(parser, ordinal))) {
                return;
            }
        }
        if (layout.path().isEmpty() && parser.nextToken() != null) {
            throw new FileDamage(
                    line(parser), "invalid-json", "the input is not valid JSON: more follows the end of the list");
        }
    }

    private boolean next(JsonParser parser, long ordinal) throws IOException {
        return switch (layout.shape()) {
            case LINES -> ordinal == 1 || parser.nextToken() != null;
            case LIST -> Values.nextElement(parser);
            case BY_ID, BY_COLUMN -> Values.nextField(parser) != null;
        };
    }

    private Row record(JsonParser parser, long ordinal) throws IOException {
        long line = line(parser);
        List<Cell> cells = new ArrayList<>(columns.size());
        if (layout.shape() == Shape.BY_ID) {
            // Like a pandas index, the key is a column without a name.
            put(cells, column(""), Cell.of(parser.currentName()));
        }
        if (parser.isExpectedStartObjectToken()) {
            for (String key; (key = Values.nextField(parser)) != null; ) {
                putField(cells, key, parser);
            }
        } else if (layout.shape() == Shape.BY_ID) {
            put(cells, column("skills"), JsonCells.read(parser, limits));
        } else if (parser.isExpectedStartArrayToken()) {
            while (Values.nextElement(parser)) {
                put(cells, cells.size(), JsonCells.read(parser, limits));
            }
        } else {
            throw new FileDamage(
                    line,
                    "invalid-file",
                    "record " + ordinal + " must be an object, but is " + quote(parser.getText()));
        }
        return new Row(line, ordinal, cells);
    }

    private void byColumn(JsonParser parser, Predicate<Row> visitor) throws IOException {
        Map<String, List<Cell>> rows = new LinkedHashMap<>();
        for (String name; (name = Values.nextField(parser)) != null; ) {
            boolean list = parser.isExpectedStartArrayToken();
            for (int at = 0; list ? Values.nextElement(parser) : Values.nextField(parser) != null; at++) {
                if (rows.size() > limits.experts()) {
                    throw Limits.exceeded("the number of rows", "experts", limits.experts());
                }
                String key = list ? Integer.toString(at) : parser.currentName();
                List<Cell> cells = rows.computeIfAbsent(key, unused -> new ArrayList<>());
                put(cells, column(""), Cell.of(key));
                put(cells, column(name), cell(parser, name));
            }
        }
        long ordinal = 0;
        for (List<Cell> cells : rows.values()) {
            if (!visitor.test(new Row(0, ++ordinal, cells))) {
                return;
            }
        }
    }

    /** An object that no field stands for also gives a column for each of its parts, such as {@code basics.name}. */
    private void putField(List<Cell> cells, String key, JsonParser parser) throws IOException {
        if (!parser.isExpectedStartObjectToken()
                || known.computeIfAbsent(
                        key, name -> nested.contains(name) || (schema.knows(name) && !schema.isPerson(name)))) {
            put(cells, column(key), cell(parser, key));
            return;
        }
        try (TokenBuffer object = new TokenBuffer(parser)) {
            object.copyCurrentStructure(parser);
            try (JsonParser whole = object.asParserOnFirstToken();
                    JsonParser parts = object.asParserOnFirstToken()) {
                if (!schema.isPerson(key)) {
                    put(cells, column(key), JsonCells.read(whole, limits));
                }
                for (String part; (part = Values.nextField(parts)) != null; ) {
                    String dotted = key + "." + part;
                    if (columns.containsKey(dotted) || paths++ < MOST_PATHS) {
                        putField(cells, dotted, parts);
                    } else {
                        paths = MOST_PATHS;
                        parts.skipChildren();
                    }
                }
            }
        }
    }

    private Cell cell(JsonParser parser, String key) throws IOException {
        return nested.contains(key) && parser.currentToken().isStructStart()
                ? JsonCells.verbatim(parser)
                : JsonCells.read(parser, limits);
    }

    private int column(String key) {
        return columns.computeIfAbsent(key, unused -> columns.size());
    }

    private static void put(List<Cell> cells, int column, Cell cell) {
        if (column >= MOST_COLUMNS) {
            throw new FileDamage(
                    0, "limit-exceeded", "the records have more than the limit of " + MOST_COLUMNS + " fields");
        }
        while (cells.size() <= column) {
            cells.add(Cell.Text.EMPTY);
        }
        cells.set(column, cell);
    }

    private static long line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }
}

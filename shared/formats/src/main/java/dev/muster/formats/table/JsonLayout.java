package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where a JSON document keeps its records, and what lies beside them. */
final class JsonLayout {
    private static final List<String> WRAPPERS = List.of("data", "records", "rows", "items", "results");

    enum Shape {
        /** Each top-level value is a record. */
        LINES,
        /** A list, at the top or at {@link #path}. */
        LIST,
        /** An object from each id to its record. */
        BY_ID,
        /** An object from each column's name to its values. */
        BY_COLUMN
    }

    private final Schema schema;
    private final Set<String> nested;
    private final @Nullable String wanted;
    private final Limits limits;
    private final List<List<String>> lists = new ArrayList<>();
    private final Map<String, Cell> beside = new LinkedHashMap<>();
    private Shape shape = Shape.LINES;
    private List<String> path = List.of();

    /**
     * @param nested the fields whose values may be lists or objects
     * @param wanted the name of the list of records, if an option gives one
     */
    JsonLayout(Schema schema, Set<String> nested, @Nullable String wanted, Limits limits) {
        this.schema = schema;
        this.nested = nested;
        this.wanted = wanted;
        this.limits = limits;
    }

    Shape shape() {
        return shape;
    }

    /** The keys that lead to the list of records; none if it is at the top, or there is no list. */
    List<String> path() {
        return path;
    }

    /** The top-level values, if the records are a list among them. A large one is there as an empty cell. */
    Map<String, Cell> beside() {
        return shape == Shape.LIST ? beside : Map.of();
    }

    boolean hasList(String key) {
        return shape == Shape.LIST && lists.contains(List.of(key));
    }

    /** Looks through the document, on whose first token the parser stands. */
    void find(JsonParser parser) throws IOException {
        if (parser.isExpectedStartArrayToken()) {
            shape = Shape.LIST;
            return;
        }
        boolean allStructs = true;
        boolean allTexts = true;
        for (String key; (key = Values.nextField(parser)) != null; ) {
            allStructs &= parser.currentToken().isStructStart();
            allTexts &= parser.hasToken(JsonToken.VALUE_STRING);
            Cell value = explore(parser, List.of(key));
            if (beside.size() < Table.MOST_COLUMNS) {
                beside.put(key, value);
            }
        }
        if (parser.nextToken() != null) {
            return;
        }
        List<String> chosen = chooseList();
        if (chosen != null) {
            shape = Shape.LIST;
            path = chosen;
        } else if ((allStructs || (allTexts && beside.size() > 1))
                && beside.keySet().stream().noneMatch(schema::knows)) {
            shape = Shape.BY_ID;
        } else if (allStructs
                && beside.keySet().stream().filter(schema::knows).count() > 1
                && Collections.disjoint(beside.keySet(), nested)) {
            shape = Shape.BY_COLUMN;
        }
    }

    /** Notes where lists of records lie, and gives the value if it is a small one. */
    private Cell explore(JsonParser parser, List<String> at) throws IOException {
        String key = at.get(at.size() - 1);
        if (parser.currentToken().isScalarValue() || key.equals("columns")) {
            return JsonCells.read(parser, limits);
        }
        if (parser.isExpectedStartArrayToken()) {
            boolean records = true;
            int count = 0;
            for (; Values.nextElement(parser); parser.skipChildren(), count++) {
                records &= parser.currentToken().isStructStart();
            }
            boolean named = key.equalsIgnoreCase(schema.kind()) || WRAPPERS.contains(key);
            if (records && (count > 0 || named) && !schema.knows(key) && lists.size() < Table.MOST_COLUMNS) {
                lists.add(at);
            }
        } else if (at.size() == 1) {
            for (String inner; (inner = Values.nextField(parser)) != null; ) {
                boolean candidate = inner.equalsIgnoreCase(schema.kind())
                        || WRAPPERS.contains(key)
                        || WRAPPERS.contains(inner)
                        || (key + "." + inner).equals(wanted)
                        || schema.isTitle(inner);
                if (candidate) {
                    explore(parser, List.of(key, inner));
                } else {
                    parser.skipChildren();
                }
            }
        } else {
            parser.skipChildren();
        }
        return Cell.Text.EMPTY;
    }

    private @Nullable List<String> chooseList() {
        for (List<String> list : lists) {
            if (String.join(".", list).equals(wanted)) {
                return list;
            }
        }
        List<Predicate<String>> preferences =
                List.of(schema.kind()::equalsIgnoreCase, schema::isTitle, WRAPPERS::contains);
        for (Predicate<String> preferred : preferences) {
            for (List<String> list : lists) {
                if (preferred.test(list.get(list.size() - 1))) {
                    return list;
                }
            }
        }
        if (lists.isEmpty() || beside.keySet().stream().anyMatch(schema::requires)) {
            return null;
        }
        String first = lists.get(0).get(0);
        if (lists.size() > 1 || Schema.isKind(first)) {
            FileDamage damage = new FileDamage(
                    0,
                    "invalid-file",
                    "the JSON has no list named " + schema.kind() + ", though it has " + quote(first));
            throw Schema.isKind(first) ? damage : Settleable.by(damage, "sheet", String.join(".", lists.get(0)));
        }
        return lists.get(0);
    }
}

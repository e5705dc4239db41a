package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Filter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * A pool's attributes, a column each. An expert takes one byte of a column with up to 255 distinct values, and two with
 * up to 65,535. Once it is part of a pool it never changes, and is thread-safe.
 */
public final class Attributes {
    /** The most attributes of different names in one pool. */
    public static final int MOST = 100;

    private static final int MOST_NAMED = 8;

    /** By {@link Skills#key} of the name. Each has at least one holder. */
    private final Map<String, Attribute> columns = new LinkedHashMap<>();

    Attributes() {}

    /** Those that some expert has, as they were first spelt. */
    public List<String> names() {
        return columns.values().stream().map(Attribute::name).toList();
    }

    /** Refuses a name that nobody has, and says which is nearest. */
    public Attribute named(String name) {
        Attribute column = columns.get(Skills.key(name));
        if (column == null) {
            throw new BadInputException(
                    "unknown-attribute", "no expert in the pool has attribute " + quote(name) + "; " + hint(name));
        }
        return column;
    }

    /** Tests an expert's index. Refuses an unknown attribute, and a range on one that holds no numbers. */
    public IntPredicate matching(String name, Filter filter) {
        return named(name).matching(filter);
    }

    public Map<String, Object> of(int expert) {
        if (columns.isEmpty()) {
            return Map.of();
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (Attribute column : columns.values()) {
            Object value = column.value(expert);
            if (value != null) {
                values.put(column.name(), value);
            }
        }
        return values;
    }

    /** Refuses an expert who would bring the pool past its limit. */
    void checkRoomFor(Expert expert) {
        if (columns.size() + expert.attributes().size() > MOST) {
            long added = expert.attributes().keySet().stream()
                    .filter(name -> !columns.containsKey(Skills.key(name)))
                    .count();
            checkCount(columns.size() + added, expert.id());
        }
    }

    /** For a builder, whose experts come in rising order. */
    void append(int expert, Map<String, Object> values) {
        values.forEach((name, value) -> columns.computeIfAbsent(Skills.key(name), key -> new Attribute(name))
                .append(expert, value));
    }

    void trim() {
        columns.values().forEach(Attribute::trim);
    }

    /** These attributes with all of one expert's replaced. */
    Attributes with(int expert, String id, Map<String, Object> values) {
        if (columns.isEmpty() && values.isEmpty()) {
            return this;
        }
        Attributes next = new Attributes();
        next.columns.putAll(columns);
        Map<String, Object> byKey = new HashMap<>();
        values.forEach((name, value) -> {
            byKey.put(Skills.key(name), value);
            next.columns.computeIfAbsent(Skills.key(name), key -> new Attribute(name));
        });
        next.columns.replaceAll((key, column) -> column.with(expert, byKey.get(key)));
        next.columns.values().removeIf(column -> column.holders() == 0);
        checkCount(next.columns.size(), id);
        return next;
    }

    private String hint(String name) {
        if (columns.isEmpty()) {
            return "the pool has no attributes";
        }
        String meant = Spelling.nearest(name, names());
        return meant != null
                ? "did you mean " + quote(meant) + "?"
                : "the nearest first, it has "
                        + Spelling.byLikeness(name, names()).stream()
                                .limit(MOST_NAMED)
                                .map(BadInputException::quote)
                                .collect(joining(", "))
                        + (columns.size() > MOST_NAMED ? " and more" : "");
    }

    private static void checkCount(long count, String id) {
        if (count > MOST) {
            throw new BadInputException(
                    "limit-exceeded",
                    "with expert " + quote(id) + " the pool would have " + count
                            + " different attributes, and the limit is " + MOST);
        }
    }
}

package dev.muster.core.pool;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.Filter;
import dev.muster.core.numbers.Amounts;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One attribute of all of a pool's experts. Once it is part of a pool it never changes, and is thread-safe. */
public final class Attribute {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d{1,100}(\\.\\d{1,100})?");

    private final String name;
    private final CodeColumn codes;
    private final ValueDictionary dictionary;
    /** Null until a patch changes this attribute, so that other patches do not slow its filters. */
    private @Nullable SharedMap<Integer, Integer> patchedCodes;

    private int holders;
    private int numberHolders;

    Attribute(String name) {
        this(name, new CodeColumn(), new ValueDictionary());
    }

    private Attribute(String name, CodeColumn codes, ValueDictionary dictionary) {
        this.name = name;
        this.codes = codes;
        this.dictionary = dictionary;
    }

    /** As it was first spelt. */
    public String name() {
        return name;
    }

    /** How many experts have it. */
    public int holders() {
        return holders;
    }

    public boolean has(int expert) {
        return code(expert) != CodeColumn.ABSENT;
    }

    /** A text, number, boolean or list of text; null if the expert has none. */
    public @Nullable Object value(int expert) {
        int code = code(expert);
        return code == CodeColumn.ABSENT ? null : dictionary.value(code);
    }

    /** NaN unless the expert's value is a number. */
    public double number(int expert) {
        return dictionary.number(code(expert));
    }

    /** In a new array, a code for the expert's value or for each item of their list. Equal values have equal codes. */
    public int[] values(int expert) {
        int code = code(expert);
        if (code == CodeColumn.ABSENT) {
            return new int[0];
        }
        int[] items = dictionary.items(code);
        return items == null ? new int[] {code} : items.clone();
    }

    /** The value behind one of the codes of {@link #values}, for a message. */
    public String text(int code) {
        Object value = dictionary.value(code);
        return value instanceof Double number ? Amounts.text(number) : value.toString();
    }

    /**
     * Refuses the field unless some expert has a number here. Beside numbers, a text merely counts as no number, so
     * that one expert's "n/a" does not stop every job.
     */
    public void requireNumbers(String field) {
        if (numberHolders == 0) {
            throw new BadInputException(
                    "invalid-value",
                    field + " needs numbers, but no expert has a number for attribute " + quote(name)
                            + "; test it by a value or a list of values");
        }
    }

    /** Tests an expert's index. Making it costs in proportion to the filter, not the pool. */
    IntPredicate matching(Filter filter) {
        if (filter instanceof Filter.Not not) {
            return matching(not.filter()).negate();
        }
        if (filter instanceof Filter.Range range) {
            requireNumbers("a range in where");
            double min = requireNonNullElse(range.min(), Double.NEGATIVE_INFINITY);
            double max = requireNonNullElse(range.max(), Double.POSITIVE_INFINITY);
            return expert -> {
                double number = number(expert);
                return number >= min && number <= max;
            };
        }
        int[] wanted = ((Filter.AnyOf) filter)
                .values().stream()
                        .flatMap(Attribute::readings)
                        .mapToInt(dictionary::find)
                        .filter(code -> code != CodeColumn.ABSENT)
                        .sorted()
                        .toArray();
        return expert -> isAnyOf(code(expert), wanted);
    }

    /** For a builder, whose experts come in rising order. */
    void append(int expert, Object value) {
        int code = dictionary.add(value);
        codes.append(expert, code);
        count(code, 1);
    }

    void trim() {
        codes.trim();
        dictionary.trim();
    }

    /** This attribute with one expert's value replaced, or removed by null. */
    Attribute with(int expert, @Nullable Object value) {
        Attribute next = new Attribute(name, codes, dictionary.copy());
        int old = code(expert);
        int code = value == null ? CodeColumn.ABSENT : next.dictionary.add(value);
        if (code == old) {
            return this;
        }
        next.patchedCodes =
                (patchedCodes == null ? new SharedMap<Integer, Integer>() : patchedCodes).with(expert, code);
        next.holders = holders;
        next.numberHolders = numberHolders;
        next.count(old, -1);
        next.count(code, 1);
        return next;
    }

    private int code(int expert) {
        Integer patched = patchedCodes == null ? null : patchedCodes.get(expert);
        return patched == null ? codes.get(expert) : patched;
    }

    private void count(int code, int change) {
        holders += code == CodeColumn.ABSENT ? 0 : change;
        numberHolders += Double.isNaN(dictionary.number(code)) ? 0 : change;
    }

    private boolean isAnyOf(int code, int[] wanted) {
        if (code == CodeColumn.ABSENT) {
            return false;
        }
        int[] items = dictionary.items(code);
        if (items == null) {
            return Arrays.binarySearch(wanted, code) >= 0;
        }
        for (int item : items) {
            if (Arrays.binarySearch(wanted, item) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** A flag, a query or a cell cannot say whether it means 3 or "3", so a filter's value stands for both. */
    private static Stream<Object> readings(Object value) {
        if (!(value instanceof String text)) {
            return Stream.of(value, value instanceof Double number ? Amounts.text(number) : value.toString());
        }
        String key = Skills.key(text);
        if (DECIMAL.matcher(key).matches()) {
            return Stream.of(text, Double.valueOf(key));
        }
        return List.of("true", "false").contains(key) ? Stream.of(text, Boolean.valueOf(key)) : Stream.of(text);
    }
}

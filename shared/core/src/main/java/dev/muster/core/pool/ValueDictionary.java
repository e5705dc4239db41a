package dev.muster.core.pool;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives each distinct value of one attribute a code, and a list one for itself and one for each item. A builder fills
 * the arrays, at about 40 bytes a value beside its text. A patch adds to a {@link #copy}, which shares them.
 */
final class ValueDictionary {
    private final IdTable keys;
    private final boolean isCopy;
    /** NaN for other values. */
    private double[] numbers = new double[4];
    /** A text as it was first spelt, a boolean, or the codes of a list's items. */
    private @Nullable Object[] others = new Object[4];

    private SharedMap<String, Integer> addedCodes = new SharedMap<>();
    private SharedMap<Integer, Object> added = new SharedMap<>();
    private int size;

    ValueDictionary() {
        keys = new IdTable();
        isCopy = false;
    }

    private ValueDictionary(ValueDictionary original) {
        keys = original.keys;
        isCopy = true;
        numbers = original.numbers;
        others = original.others;
        addedCodes = original.addedCodes;
        added = original.added;
        size = original.size;
    }

    ValueDictionary copy() {
        return new ValueDictionary(this);
    }

    /** The code of a text, number or boolean, or {@link CodeColumn#ABSENT}. */
    int find(Object value) {
        return codeOfKey(keyOf(value));
    }

    /** The code of an attribute's value, which it gets if it has none. */
    int add(Object value) {
        Object stored = value instanceof List<?> items
                ? items.stream().mapToInt(this::add).distinct().toArray()
                : value;
        String key = keyOf(stored);
        int known = codeOfKey(key);
        if (known != CodeColumn.ABSENT) {
            return known;
        }
        if (isCopy) {
            addedCodes = addedCodes.with(key, size);
            added = added.with(size, stored);
        } else {
            append(key, stored);
        }
        return size++;
    }

    /** NaN unless the code is a number's. */
    double number(int code) {
        if (code < keys.size()) {
            return code < 0 ? Double.NaN : numbers[code];
        }
        return added.get(code) instanceof Double number ? number : Double.NaN;
    }

    /** The codes of a list's items, which must not be changed, or null for any other value. */
    int @Nullable [] items(int code) {
        return (code < keys.size() ? others[code] : added.get(code)) instanceof int[] items ? items : null;
    }

    Object value(int code) {
        int[] items = items(code);
        if (items != null) {
            return Arrays.stream(items).mapToObj(this::value).toList();
        }
        Object other = code < keys.size() ? others[code] : requireNonNull(added.get(code));
        return other != null ? other : Double.valueOf(numbers[code]);
    }

    void trim() {
        keys.trim();
        numbers = Arrays.copyOf(numbers, size);
        others = Arrays.copyOf(others, size);
    }

    private int codeOfKey(String key) {
        int code = keys.indexOf(key);
        Integer late = code < 0 ? addedCodes.get(key) : null;
        return late != null ? late : code;
    }

    private void append(String key, Object stored) {
        keys.add(key);
        if (size == numbers.length) {
            numbers = Arrays.copyOf(numbers, size + size / 2);
            others = Arrays.copyOf(others, numbers.length);
        }
        numbers[size] = stored instanceof Double number ? number : Double.NaN;
        others[size] = stored instanceof Double ? null : stored;
    }

    /** The first letter keeps the types apart. */
    private static String keyOf(Object stored) {
        if (stored instanceof String text) {
            return "t" + Skills.key(text);
        }
        if (stored instanceof Double number) {
            return "n" + Long.toHexString(Double.doubleToLongBits(number + 0.0));
        }
        return stored instanceof int[] items ? "l" + Arrays.toString(items) : "b" + stored;
    }
}

package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.table.FileOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Settles what a file leaves open. The names are those of the HTTP query parameters.
 *
 * <p>Each {@link ReadOption} and {@code column.FIELD} holds for every file, or for one if it has a prefix, as in
 * {@code tasks.sheet}. The values of an option that was repeated stand on lines of their own.
 */
public final class ReadOptions {
    public static final ReadOptions NONE = new ReadOptions(Map.of());

    private static final Pattern NAME =
            Pattern.compile("((experts|tasks|edges|collaborations|bookings)\\.)?(column\\.\\w+|[a-z-]+)");

    private final Map<String, String> values;

    private ReadOptions(Map<String, String> values) {
        this.values = Map.copyOf(values);
    }

    /** Refuses a name that is not {@link #isOption an option}. */
    public static ReadOptions of(Map<String, String> values) {
        for (String name : values.keySet()) {
            if (!isOption(name)) {
                throw new BadInputException("unknown-field", "unknown option for reading files " + quote(name));
            }
            String field = name.substring(name.lastIndexOf('.') + 1);
            List<String> fields = Schemas.fieldNames(name.substring(0, Math.max(0, name.indexOf('.'))));
            if (name.contains("column.") && !fields.contains(field)) {
                throw new BadInputException(
                        "unknown-field",
                        "no column can be named for " + quote(field) + "; the fields are " + String.join(", ", fields));
            }
        }
        return new ReadOptions(values);
    }

    public static boolean isOption(String name) {
        var parts = NAME.matcher(name);
        return parts.matches() && (parts.group(3).startsWith("column.") || ReadOption.named(parts.group(3)) != null);
    }

    /** Whether the option may be given several times, and its values then add up. */
    public static boolean isRepeatable(String name) {
        ReadOption option = ReadOption.named(name.substring(name.indexOf('.') + 1));
        return name.endsWith("column.skills") || name.endsWith("column.id") || (option != null && option.isList());
    }

    /** The headers that are named for every file, by field. */
    Map<String, String> namedColumns() {
        Map<String, String> named = new TreeMap<>();
        values.forEach((name, header) -> {
            if (name.startsWith("column.")) {
                named.put(name.substring("column.".length()), header);
            }
        });
        return named;
    }

    ReadOptions with(Map<String, String> more) {
        Map<String, String> all = new HashMap<>(values);
        all.putAll(more);
        return new ReadOptions(all);
    }

    FileOptions forKind(String kind) {
        return new FileOptions(kind, values);
    }
}

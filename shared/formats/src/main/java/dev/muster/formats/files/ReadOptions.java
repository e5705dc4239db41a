package dev.muster.formats.files;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. The names are those of the HTTP query parameters.
 *
 * <p>Each of {@code sheet}, {@code decimal}, {@code currency}, {@code separator}, {@code delimiter}, {@code encoding}
 * and {@code column.FIELD} holds for every file, or for one if it has a prefix, as in {@code tasks.sheet}.
 */
public final class ReadOptions {
    public static final ReadOptions NONE = new ReadOptions(Map.of());

    private static final Pattern NAME = Pattern.compile(
            "((experts|tasks|edges|collaborations)\\.)?(sheet|decimal|currency|separator|delimiter|encoding|column\\.\\w+)");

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
        }
        return new ReadOptions(values);
    }

    public static boolean isOption(String name) {
        return NAME.matcher(name).matches();
    }

    @Nullable
    String get(String kind, String name) {
        return values.getOrDefault(kind + "." + name, values.get(name));
    }
}

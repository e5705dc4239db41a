package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options for reading, as one kind of file sees them: {@code tasks.sheet} comes before {@code sheet}. */
public record FileOptions(String kind, Map<String, String> values) {
    public @Nullable String get(String name) {
        return values.getOrDefault(kind + "." + name, values.get(name));
    }

    /** Whether the option was given for this kind of file alone. */
    public boolean isScoped(String name) {
        return values.containsKey(kind + "." + name);
    }

    /** The same, with one more option for this kind of file. */
    public FileOptions with(String name, String value) {
        Map<String, String> more = new HashMap<>(values);
        more.put(kind + "." + name, value);
        return new FileOptions(kind, more);
    }

    /** The option's value, which must be one of the choices; null if it is not given. */
    public @Nullable String choice(String name, String... choices) {
        String value = get(name);
        if (value != null && !List.of(choices).contains(value)) {
            throw new BadInputException(
                    "invalid-value", name + " must be " + String.join(" or ", choices) + ", but is " + quote(value));
        }
        return value;
    }

    /** How a message tells the user to set an option. */
    public static String advice(String name, String value) {
        return "--" + name + " " + value + " (over HTTP, " + name + "=" + value + ")";
    }

    /** The character that an option's value names, as some are awkward in a shell or a URL. */
    public static String sign(String value) {
        return switch (value) {
            case "point", "dot" -> ".";
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "pipe" -> "|";
            case "space" -> " ";
            case "tab", "\\t" -> "\t";
            case "newline" -> "\n";
            default -> value;
        };
    }
}

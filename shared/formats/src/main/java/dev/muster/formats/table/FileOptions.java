package dev.muster.formats.table;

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

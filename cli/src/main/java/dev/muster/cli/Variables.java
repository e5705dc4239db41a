package dev.muster.cli;

import dev.muster.core.pool.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The {@code MUSTER_*} environment variables, which a server's options read as their defaults. */
final class Variables {
    private static final String PREFIX = "MUSTER_";
    private static final String DEBUG = "DEBUG";
    private static final Pattern READ = Pattern.compile("\\$\\{env:" + PREFIX + "(\\w+)");

    /** Here, as in all of this class, a variable's name lacks the prefix. */
    private final Map<String, String> given = new TreeMap<>();

    Variables(Map<String, String> environment) {
        environment.forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                given.put(name.substring(PREFIX.length()), value);
            }
        });
    }

    boolean isDebugging() {
        return given.containsKey(DEBUG);
    }

    /** Refuses a misspelt variable. Any other that a server does not read may be another's, and gets a warning. */
    void check(CommandLine command) {
        Map<String, OptionSpec> known = readBy(command);
        if (known.isEmpty()) {
            return;
        }
        List<String> ignored = new ArrayList<>();
        for (String name : given.keySet()) {
            if (!known.containsKey(name) && !name.equals(DEBUG)) {
                String meant = Spelling.nearest(name, known.keySet());
                if (meant != null) {
                    throw new ParameterException(
                            command, "unknown variable " + PREFIX + name + "; did you mean " + PREFIX + meant + "?");
                }
                ignored.add(PREFIX + name);
            }
        }
        if (!ignored.isEmpty()) {
            command.getErr().println("muster: " + command.getCommandName() + " ignores " + String.join(", ", ignored));
        }
    }

    /** The failure's message, and the variable behind each option that it names and that was not typed. */
    String withOrigins(Exception failure, CommandLine command) {
        String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        List<String> origins = new ArrayList<>();
        readBy(command).forEach((name, option) -> {
            boolean isNamed = Pattern.compile(Pattern.quote(option.longestName()) + "(?![\\w-])")
                    .matcher(message)
                    .find();
            // An empty text counts as unset, but an empty number cannot be parsed.
            String value = given.get(name);
            boolean isSet = value != null && (!value.isEmpty() || failure instanceof ParameterException);
            if (isNamed && isSet && !isTyped(option, command)) {
                origins.add(PREFIX + name + " sets " + option.longestName());
            }
        });
        return origins.isEmpty() ? message : message + " (" + String.join(", ", origins) + ")";
    }

    private static boolean isTyped(OptionSpec option, CommandLine command) {
        String name = option.longestName();
        return command.getParseResult() != null
                && command.getParseResult().originalArgs().stream()
                        .anyMatch(arg -> arg.equals(name) || arg.startsWith(name + "="));
    }

    private static Map<String, OptionSpec> readBy(CommandLine command) {
        Map<String, OptionSpec> options = new LinkedHashMap<>();
        for (OptionSpec option : command.getCommandSpec().options()) {
            Matcher variable = READ.matcher(option.defaultValueString(false));
            if (variable.find()) {
                options.put(variable.group(1), option);
            }
        }
        return options;
    }
}

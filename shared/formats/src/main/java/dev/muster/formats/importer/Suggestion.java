package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.muster.core.BadInputException;
import dev.muster.formats.output.Terminal;
import dev.muster.formats.table.FileProblem;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options under which a refused file has been read without a problem. It travels with the refusal. */
public final class Suggestion extends Exception {
    /** No option for reading, but the way to solve with a file that has no fees. */
    static final String GOAL = "goal";

    private static final long serialVersionUID = 1;

    private final transient Map<String, String> options;

    private Suggestion(Map<String, String> options) {
        super(null, null, false, false);
        this.options = new LinkedHashMap<>(options);
    }

    /** Null if no options are known to settle the refusal. */
    public static @Nullable Suggestion of(BadInputException refusal) {
        return Arrays.stream(refusal.getSuppressed())
                .filter(Suggestion.class::isInstance)
                .map(Suggestion.class::cast)
                .findFirst()
                .orElse(null);
    }

    /** The refusal with a last line that suggests the options. */
    static BadInputException added(BadInputException refusal, Map<String, String> options) {
        Suggestion suggestion = new Suggestion(options);
        BadInputException longer =
                new BadInputException(refusal.code(), refusal.getMessage() + "\ntry: " + suggestion.flags());
        longer.initCause(refusal.getCause());
        longer.addSuppressed(suggestion);
        return longer;
    }

    /** The refusal with a problem that the options would only uncover. They are no suggestion, as it would remain. */
    static BadInputException blocked(BadInputException refusal, Map<String, String> options, FileProblem left) {
        BadInputException longer = new BadInputException(
                refusal.code(),
                refusal.getMessage() + "\nwith " + new Suggestion(options).flags() + ", this would remain: "
                        + left.describe());
        longer.initCause(refusal.getCause());
        return longer;
    }

    /** As {@link ReadOptions#of} takes them. */
    public Map<String, String> options() {
        return Collections.unmodifiableMap(options);
    }

    /** As query parameters. */
    public String query() {
        return each().map(one -> one.getKey() + "="
                        + URLEncoder.encode(one.getValue(), UTF_8).replace("+", "%20"))
                .collect(joining("&"));
    }

    /** As a POSIX shell takes them. */
    public String flags() {
        return each().map(one -> flag(one.getKey(), one.getValue())).collect(joining(" "));
    }

    private Stream<Map.Entry<String, String>> each() {
        return options.entrySet().stream()
                .flatMap(option -> (ReadOptions.isRepeatable(option.getKey())
                                ? Arrays.stream(option.getValue().split("\n", -1))
                                : Stream.of(option.getValue()))
                        .map(value -> Map.entry(option.getKey(), value.replaceAll("[\\p{Cc}\\p{Cf}]", " "))));
    }

    private static String flag(String name, String value) {
        if (name.contains("column.")) {
            return "--column " + Terminal.shellWord(name.replace("column.", "") + "=" + value);
        }
        int dot = name.indexOf('.');
        return "--" + name.substring(dot + 1) + " "
                + Terminal.shellWord(dot < 0 ? value : name.substring(0, dot) + "=" + value);
    }
}

package dev.muster.coordinator.http.exchange;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.Durations;
import dev.muster.formats.importer.ReadOptions;
import io.vertx.core.MultiMap;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request's query parameters and form fields. Reading one takes it away, so that what is left can be refused. */
public final class Query {
    private static final long LONGEST_WAIT_MS = 3_600_000;
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 1000;

    private record Wait(String text, long millis) {}

    /** A client sends the same one with every job. */
    private static volatile Wait lastWait = new Wait("0", 0);

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    void add(MultiMap more) {
        more.forEach((name, value) ->
                values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value));
    }

    public List<String> all(String name) {
        List<String> given = values.remove(name);
        return given == null ? List.of() : given;
    }

    /** Each value of a parameter that may be repeated, with the parameter's name in any refusal. */
    public <T> List<T> all(String name, Function<String, T> parser) {
        try {
            return all(name).stream().map(parser).toList();
        } catch (BadInputException refusal) {
            throw new BadInputException(refusal.code(), name + ": " + refusal.getMessage());
        }
    }

    public @Nullable String text(String name) {
        List<String> given = all(name);
        if (given.size() > 1) {
            throw new BadInputException("duplicate-field", "parameter " + quote(name) + " is given twice");
        }
        return given.isEmpty() ? null : given.get(0);
    }

    public String text(String name, String otherwise) {
        String given = text(name);
        return given == null ? otherwise : given;
    }

    /** One of the choices; the first if none is given. */
    public String choice(String name, String... choices) {
        String given = text(name, choices[0]);
        if (!List.of(choices).contains(given)) {
            throw wrong(name, String.join(" or ", choices), given);
        }
        return given;
    }

    public long waitMs() {
        String given = text("wait");
        if (given == null) {
            return 0;
        }
        Wait wait = lastWait;
        if (!wait.text.equals(given)) {
            wait = new Wait(given, Math.min(LONGEST_WAIT_MS, Durations.millis("wait", given)));
            lastWait = wait;
        }
        return wait.millis;
    }

    public int offset() {
        return count("offset", text("offset", "0"), 0, Integer.MAX_VALUE);
    }

    public int limit() {
        return count("limit", text("limit", Integer.toString(DEFAULT_PAGE)), 1, LARGEST_PAGE);
    }

    public @Nullable Double amount(String name) {
        String given = text(name);
        if (given == null) {
            return null;
        }
        double amount;
        try {
            amount = new BigDecimal(given.strip()).doubleValue();
        } catch (NumberFormatException notANumber) {
            amount = Double.NaN;
        }
        if (!Double.isFinite(amount) || amount < 0) {
            throw wrong(name, "a finite number that is not negative", given);
        }
        return amount;
    }

    public @Nullable LocalDate date(String name) {
        String given = text(name);
        try {
            // Years of more than four digits are no use, and their days would not fit a number.
            return given == null ? null : LocalDate.parse(given.length() == "2027-03-01".length() ? given : "");
        } catch (DateTimeParseException noDate) {
            throw wrong(name, "a date such as 2027-03-01", String.valueOf(given));
        }
    }

    public ReadOptions readOptions() {
        values.replaceAll((name, all) -> ReadOptions.isRepeatable(name) ? List.of(String.join("\n", all)) : all);
        return ReadOptions.of(
                take(values.keySet().stream().filter(ReadOptions::isOption).toList()));
    }

    public Map<String, String> rest() {
        return take(List.copyOf(values.keySet()));
    }

    /** For a request that changes something, where a misspelt parameter must not be dropped. */
    public void refuseRest() {
        if (!values.isEmpty()) {
            throw new BadInputException(
                    "unknown-field",
                    "unknown parameter " + quote(values.keySet().iterator().next()));
        }
    }

    public static int count(String name, String given, int least, int most) {
        long count = given.matches("\\d{1,10}") ? Long.parseLong(given) : -1;
        if (count < least || count > most) {
            throw wrong(name, "a whole number from " + least + " to " + most, given);
        }
        return (int) count;
    }

    private Map<String, String> take(List<String> names) {
        Map<String, String> taken = new LinkedHashMap<>();
        names.forEach(name -> taken.put(name, text(name, "")));
        return taken;
    }

    private static BadInputException wrong(String name, String expected, String given) {
        return new BadInputException("invalid-value", name + " must be " + expected + ", but is " + quote(given));
    }
}

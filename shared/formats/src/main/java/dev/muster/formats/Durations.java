package dev.muster.formats;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Reads lengths of time as people write them: {@code 250ms}, {@code 1.5s}, {@code 2m}, {@code 1h}, {@code 7d}. */
public final class Durations {
    private static final Pattern FORM = Pattern.compile("(\\d{1,10}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h|d)?");

    private Durations() {}

    /** Whole milliseconds, rounded up. A bare number is seconds. */
    public static long millis(String field, String text) {
        var parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInputException(
                    "invalid-value", field + " must be a time such as 500ms, 5s or 2m, but is " + quote(text));
        }
        long unit = switch (requireNonNullElse(parts.group(2), "s")) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "h" -> 3_600_000;
            case "d" -> 86_400_000;
            default -> 60_000;
        };
        return new BigDecimal(parts.group(1))
                .multiply(BigDecimal.valueOf(unit))
                .setScale(0, RoundingMode.UP)
                .longValue();
    }
}

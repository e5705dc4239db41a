package dev.muster.core;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.muster.core.numbers.Amounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A test of one attribute. A list passes if one of its items does, and an absent attribute passes only {@link Not}. */
public sealed interface Filter {
    /** Passes any of these texts, numbers or booleans. */
    static Filter anyOf(Object... values) {
        return new AnyOf(List.of(values));
    }

    static Filter atLeast(double min) {
        return new Range(min, null);
    }

    static Filter atMost(double max) {
        return new Range(null, max);
    }

    /** Each value is a {@code String}, which matches as skills do, a {@code Double} or a {@code Boolean}. */
    record AnyOf(List<Object> values) implements Filter {
        public AnyOf {
            values = values.stream().map(AnyOf::checked).toList();
        }

        private static Object checked(Object value) {
            if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
                return number.doubleValue() + 0.0;
            }
            if (value instanceof String || value instanceof Boolean) {
                return value;
            }
            throw new BadInputException("invalid-value", "where takes text, finite numbers and booleans, not " + value);
        }

        @Override
        public String toString() {
            return values.isEmpty()
                    ? "none"
                    : values.stream()
                            .map(value -> value instanceof Double number ? Amounts.text(number) : value.toString())
                            .collect(joining(" or "));
        }
    }

    /** Passes the numbers from {@code min} to {@code max}, both included. One end may be left open. */
    record Range(@Nullable Double min, @Nullable Double max) implements Filter {
        public Range {
            if ((min == null && max == null)
                    || (min != null && !Double.isFinite(min))
                    || (max != null && !Double.isFinite(max))) {
                throw new BadInputException("invalid-value", "a range in where needs a finite min, max or both");
            }
            if (min != null && max != null && min > max) {
                throw new BadInputException(
                        "invalid-value",
                        "a range in where has min " + Amounts.text(min) + " above max " + Amounts.text(max));
            }
        }

        @Override
        public String toString() {
            if (min == null) {
                return "at most " + Amounts.text(requireNonNull(max));
            }
            return max == null
                    ? "at least " + Amounts.text(min)
                    : "from " + Amounts.text(min) + " to " + Amounts.text(max);
        }
    }

    /** Passes whoever fails the other filter. */
    record Not(Filter filter) implements Filter {
        @Override
        public String toString() {
            return filter instanceof AnyOf any && any.values().size() > 1 ? "not (" + filter + ")" : "not " + filter;
        }
    }
}

package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import org.jspecify.annotations.Nullable;

/** A condition on the team as a whole. */
public sealed interface Rule {
    static Rule atLeast(int min, Profile profile) {
        return new Count(profile, min, null);
    }

    static Rule atMost(int max, Profile profile) {
        return new Count(profile, null, max);
    }

    /** From {@code min} to {@code max} members fit the profile. One end may be left open. */
    record Count(
            Profile profile,
            @Nullable Integer min,
            @Nullable Integer max) implements Rule {
        public Count {
            if (min == null && max == null) {
                throw refusal("a rule needs min, max, same or spread");
            }
            if (min != null && min < 0) {
                throw refusal("a rule's min must not be negative, but is " + min);
            }
            if (max != null && max < 0) {
                throw refusal("a rule's max must not be negative, but is " + max);
            }
            if (min != null && max != null && min > max) {
                throw refusal("a rule has min " + min + " above max " + max);
            }
        }

        /** The fewest members who must fit. */
        public int least() {
            return min == null ? 0 : min;
        }

        /** The most members who may fit. */
        public int most() {
            return max == null ? Integer.MAX_VALUE : max;
        }
    }

    /** All members have one value of the attribute or, where it is a list, one item in common. */
    record Same(String attribute) implements Rule {
        public Same {
            if (attribute.isBlank()) {
                throw refusal("a rule's same must name an attribute");
            }
        }
    }

    /** All members have the attribute, and their values differ by at most {@code max}. */
    record Spread(String attribute, double max) implements Rule {
        public Spread {
            if (attribute.isBlank()) {
                throw refusal("a rule's spread must name an attribute");
            }
            max = Amounts.checked("max of the spread of " + quote(attribute), max);
        }
    }

    private static BadInputException refusal(String detail) {
        return new BadInputException("invalid-value", detail);
    }
}

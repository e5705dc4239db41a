package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;

/**
 * Seats for people who fit a profile. A member fills at most one seat of a task.
 *
 * @param count the number of seats
 * @param optional whether seats may stay open
 * @param weight what each filled seat counts for, as a covered skill's weight does
 */
public record Role(String id, Profile profile, int count, boolean optional, double weight) {
    public Role {
        if (id.isBlank()) {
            throw new BadInputException("invalid-value", "a role's id must not be empty");
        }
        if (count < 1) {
            throw new BadInputException(
                    "invalid-value", "count of role " + quote(id) + " must be at least 1, but is " + count);
        }
        weight = Amounts.isValid(weight) ? weight + 0.0 : Amounts.checked("weight of role " + quote(id), weight);
    }

    /** Seats that must all be filled, each of weight 1. */
    public static Role of(String id, int count, Profile profile) {
        return new Role(id, profile, count, false, 1);
    }
}

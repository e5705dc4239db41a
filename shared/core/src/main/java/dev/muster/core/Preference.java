package dev.muster.core;

import dev.muster.core.numbers.Amounts;

/** Each member who does not fit the profile lowers the team's value by the penalty, which is no part of its cost. */
public record Preference(Profile profile, double penalty) {
    public Preference {
        penalty = Amounts.checked("penalty in prefer", penalty);
    }
}

package dev.muster.core;

import dev.muster.core.numbers.Amounts;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** What makes one team better than another. */
public enum Goal {
    /** The most λ times covered weight, less cost and penalties. */
    VALUE,
    /** The most covered weight, then the least cost plus penalties, then the fewest members. */
    COVERAGE;

    /** Looks up the name that requests use, and lists the known ones if there is none. */
    public static Goal named(String id) {
        return Choices.named("goal", id, List.of(values()));
    }

    /** Orders the teams of one task, with the better as the greater. */
    public Comparator<Team> order() {
        Comparator<Team> byValue = Comparator.comparingDouble(Team::value);
        return this == VALUE
                ? byValue
                : byValue.thenComparingDouble(Goal::saving)
                        .thenComparingInt(team -> -team.members().size());
    }

    private static double saving(Team team) {
        double charges = team.cost() + team.penalty();
        return -Amounts.clean(charges, charges);
    }

    /** The name that requests use. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

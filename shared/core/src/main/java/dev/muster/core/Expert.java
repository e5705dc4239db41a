package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Someone who can join a team.
 *
 * @param cost the fee, which only objectives and constraints that count fees need
 * @param capacity the number of teams of one allocation that the expert may join
 * @param levels by skill, each above 0. A skill that is not here has level 1, and one that is here is added to
 *     {@code skills}
 * @param attributes by name: a {@code String}, a {@code Double} (from any number), a {@code Boolean} or a {@code List}
 *     of strings. Names and text match as skills do. A blank text or an empty list is dropped
 * @param away the days on which the expert cannot work. A pool gives them back sorted and merged
 */
public record Expert(
        String id,
        List<String> skills,
        @Nullable Double cost,
        int capacity,
        Map<String, Double> levels,
        Map<String, Object> attributes,
        List<DateRange> away) {
    public Expert {
        if (id.isBlank()) {
            throw new BadInputException("invalid-value", "an expert's id must not be empty");
        }
        if (cost != null && !Amounts.isValid(cost)) {
            Amounts.checked("cost of expert " + quote(id), cost);
        }
        if (capacity < 0) {
            throw new BadInputException(
                    "invalid-value", "capacity of expert " + quote(id) + " must not be negative, but is " + capacity);
        }
        levels = ExpertChecks.levels(id, levels);
        skills = ExpertChecks.skills(skills, levels);
        attributes = ExpertChecks.attributes(id, attributes);
        away = ExpertChecks.away(id, away);
    }

    public Expert(String id, List<String> skills, @Nullable Double cost, int capacity) {
        this(id, skills, cost, capacity, Map.of(), Map.of(), List.of());
    }

    public static Expert of(String id, double cost, String... skills) {
        return new Expert(id, List.of(skills), cost, 1);
    }

    /** Starts with no fee and a capacity of 1. */
    public static Builder builder(String id, List<String> skills) {
        return new Builder(id, skills);
    }

    public Builder toBuilder() {
        return builder(id, skills)
                .cost(cost)
                .capacity(capacity)
                .levels(levels)
                .attributes(attributes)
                .away(away);
    }

    /** Sets an expert's fields by name. */
    public static final class Builder {
        private final String id;
        private List<String> skills;
        private @Nullable Double cost;
        private int capacity = 1;
        private Map<String, Double> levels = Map.of();
        private Map<String, Object> attributes = Map.of();
        private List<DateRange> away = List.of();

        private Builder(String id, List<String> skills) {
            this.id = id;
            this.skills = skills;
        }

        public Builder skills(List<String> skills) {
            this.skills = skills;
            return this;
        }

        public Builder cost(@Nullable Double cost) {
            this.cost = cost;
            return this;
        }

        public Builder capacity(int capacity) {
            this.capacity = capacity;
            return this;
        }

        public Builder levels(Map<String, Double> levels) {
            this.levels = levels;
            return this;
        }

        public Builder attributes(Map<String, ?> attributes) {
            this.attributes = attributes.isEmpty() ? Map.of() : Collections.unmodifiableMap(attributes);
            return this;
        }

        public Builder away(List<DateRange> away) {
            this.away = away;
            return this;
        }

        public Expert build() {
            return new Expert(id, skills, cost, capacity, levels, attributes, away);
        }
    }
}

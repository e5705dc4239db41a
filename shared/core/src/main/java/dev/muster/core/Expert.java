package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Someone who can join a team.
 *
 * @param cost the fee, which only objectives and constraints that count fees need
 * @param capacity the number of teams of one allocation that the expert may join
 */
public record Expert(
        String id, List<String> skills, @Nullable Double cost, int capacity) {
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
        skills = List.copyOf(skills);
    }

    public static Expert of(String id, double cost, String... skills) {
        return new Expert(id, List.of(skills), cost, 1);
    }

    /** Starts with no fee and a capacity of 1. */
    public static Builder builder(String id, List<String> skills) {
        return new Builder(id, skills);
    }

    public Builder toBuilder() {
        return builder(id, skills).cost(cost).capacity(capacity);
    }

    /** Sets an expert's fields by name. */
    public static final class Builder {
        private final String id;
        private List<String> skills;
        private @Nullable Double cost;
        private int capacity = 1;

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

        public Expert build() {
            return new Expert(id, skills, cost, capacity);
        }
    }
}

package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.Skills;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The skills that a team should cover, and the constraints that it must meet. Immutable. */
public final class Task {
    /** The checked fields, in a builder that nobody else can reach. Copying it copies every field that there is. */
    private final Builder fields;

    private final List<String> keys;
    private final Set<String> required;

    private Task(Builder fields, List<String> keys) {
        this.fields = fields;
        this.keys = keys;
        required = fields.required.isEmpty() ? Set.of() : new HashSet<>(fields.required);
    }

    public static Task of(String id, String... skills) {
        return builder(id, List.of(skills)).build();
    }

    public static Builder builder(String id, List<String> skills) {
        return new Builder(id, skills);
    }

    public Builder toBuilder() {
        return fields.copy();
    }

    public String id() {
        return fields.id;
    }

    /** Each skill once, trimmed, in the order and spelling of its first mention. */
    public List<String> skills() {
        return fields.skills;
    }

    /** The {@link Skills#key} of each of {@link #skills}. */
    public List<String> skillKeys() {
        return keys;
    }

    /** The weights that were given, by the spelling in {@link #skills}. */
    public Map<String, Double> weights() {
        return fields.weights;
    }

    /** The weight of the skill at this position in {@link #skills}. */
    public double weight(int skill) {
        return weights().isEmpty() ? 1 : weights().getOrDefault(skills().get(skill), 1.0);
    }

    /** The skills that a team must cover, by the spelling in {@link #skills}. */
    public List<String> required() {
        return fields.required;
    }

    /** Whether a team must cover the skill at this position in {@link #skills}. */
    public boolean isRequired(int skill) {
        return !required.isEmpty() && required.contains(skills().get(skill));
    }

    /** The most that the members' fees may add up to. */
    public @Nullable Double budget() {
        return fields.budget;
    }

    public @Nullable Integer maxSize() {
        return fields.maxSize;
    }

    /** Ids of the experts who must be on the team. */
    public List<String> include() {
        return fields.include;
    }

    /** Ids of the experts who must not be on the team. */
    public List<String> exclude() {
        return fields.exclude;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Task task && values().equals(task.values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    @Override
    public String toString() {
        return "Task[" + id() + ", skills=" + skills() + ", weights=" + weights() + ", required=" + required()
                + ", budget=" + budget() + ", maxSize=" + maxSize() + ", include=" + include() + ", exclude="
                + exclude() + "]";
    }

    private List<@Nullable Object> values() {
        return Arrays.asList(id(), skills(), weights(), required, budget(), maxSize(), include(), exclude());
    }

    private static List<String> distinct(List<String> ids) {
        return ids.isEmpty() ? List.of() : List.copyOf(new LinkedHashSet<>(ids));
    }

    /** Starts with no constraints. */
    public static final class Builder implements Cloneable {
        private static final int FEW_SKILLS = 16;

        private final String id;
        private List<String> skills;
        private Map<String, Double> weights = Map.of();
        private List<String> required = List.of();
        private @Nullable Double budget;
        private @Nullable Integer maxSize;
        private List<String> include = List.of();
        private List<String> exclude = List.of();

        private Builder(String id, List<String> skills) {
            this.id = id;
            this.skills = List.copyOf(skills);
        }

        public Builder skills(List<String> skills) {
            this.skills = List.copyOf(skills);
            return this;
        }

        public Builder weights(Map<String, Double> weights) {
            this.weights = weights;
            return this;
        }

        /** A required skill that the task does not list becomes one of its skills. */
        public Builder required(List<String> required) {
            this.required = required;
            return this;
        }

        public Builder budget(@Nullable Double budget) {
            this.budget = budget;
            return this;
        }

        public Builder maxSize(@Nullable Integer maxSize) {
            this.maxSize = maxSize;
            return this;
        }

        public Builder include(List<String> include) {
            this.include = include;
            return this;
        }

        public Builder exclude(List<String> exclude) {
            this.exclude = exclude;
            return this;
        }

        /** Refuses a constraint that makes no sense on any pool. */
        public Task build() {
            Builder fields = copy();
            List<String> keys = required.isEmpty() && weights.isEmpty() && areDistinctKeys(skills)
                    ? skills
                    : fields.joinSpellings();
            fields.checkLimits();
            fields.weights = weights.isEmpty() ? Map.of() : Collections.unmodifiableMap(fields.checkedWeights(keys));
            fields.required = distinct(fields.required);
            fields.include = distinct(include);
            fields.exclude = distinct(exclude);
            return new Task(fields, keys);
        }

        private Builder copy() {
            try {
                return (Builder) clone();
            } catch (CloneNotSupportedException impossible) {
                throw new AssertionError(impossible);
            }
        }

        /** Leaves each skill once, in its first spelling, and returns their keys. */
        private List<String> joinSpellings() {
            Map<String, String> spellings = new LinkedHashMap<>();
            for (String skill : skills) {
                add(spellings, skill);
            }
            required = required.stream().map(skill -> add(spellings, skill)).toList();
            if (spellings.isEmpty()) {
                throw refusal("skills must name at least one skill");
            }
            skills = List.copyOf(spellings.values());
            return List.copyOf(spellings.keySet());
        }

        /** Most tasks are a few plain names, and a batch builds each of its tasks three times on the way to a solver. */
        private static boolean areDistinctKeys(List<String> skills) {
            boolean distinct = !skills.isEmpty() && skills.size() <= FEW_SKILLS;
            for (int at = 0; distinct && at < skills.size(); at++) {
                String skill = skills.get(at);
                distinct = !skill.isEmpty() && Skills.key(skill).equals(skill);
                for (int earlier = 0; distinct && earlier < at; earlier++) {
                    distinct = skills.get(earlier).hashCode() != skill.hashCode();
                }
            }
            return distinct;
        }

        private String add(Map<String, String> spellings, String skill) {
            String key = Skills.key(skill);
            if (key.isEmpty()) {
                throw refusal("a skill must not be empty");
            }
            return spellings.computeIfAbsent(key, unused -> skill.strip());
        }

        private Map<String, Double> checkedWeights(List<String> keys) {
            Map<String, String> spellings = new HashMap<>();
            for (int skill = 0; skill < keys.size(); skill++) {
                spellings.put(keys.get(skill), skills.get(skill));
            }
            Map<String, Double> checked = new LinkedHashMap<>();
            weights.forEach((skill, weight) -> {
                String spelling = spellings.get(Skills.key(skill));
                if (spelling == null) {
                    throw refusal("weights names " + quote(skill) + ", which is not one of the task's skills");
                }
                String field = "task " + quote(id) + ": weights of " + quote(skill);
                if (checked.put(spelling, Amounts.checked(field, weight)) != null) {
                    throw refusal("weights names " + quote(skill) + " twice");
                }
            });
            return checked;
        }

        private void checkLimits() {
            if (budget != null) {
                budget = Amounts.checked("task " + quote(id) + ": budget", budget);
            }
            if (maxSize != null && maxSize < 0) {
                throw refusal("maxSize must not be negative, but is " + maxSize);
            }
            if (!include.isEmpty()) {
                Set<String> excluded = new HashSet<>(exclude);
                for (String expert : include) {
                    if (excluded.contains(expert)) {
                        throw refusal("expert " + quote(expert) + " is in both include and exclude");
                    }
                }
            }
        }

        private BadInputException refusal(String detail) {
            return new BadInputException("invalid-value", "task " + quote(id) + ": " + detail);
        }
    }
}

package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The skills that a team should cover, and the constraints that it must meet. Immutable. */
public final class Task {
    private final String id;
    private final List<String> skills;
    private final List<String> keys;
    private final Map<String, Double> weights;
    private final Set<String> required;
    private final @Nullable Double budget;
    private final @Nullable Integer maxSize;
    private final List<String> include;
    private final List<String> exclude;

    private Task(
            Builder builder,
            List<String> skills,
            List<String> keys,
            Map<String, Double> weights,
            Set<String> required) {
        this.id = builder.id;
        this.skills = skills;
        this.keys = keys;
        this.weights = weights.isEmpty() ? Map.of() : Collections.unmodifiableMap(weights);
        this.required = required.isEmpty() ? Set.of() : Collections.unmodifiableSet(required);
        this.budget = builder.budget;
        this.maxSize = builder.maxSize;
        this.include = distinct(builder.include);
        this.exclude = distinct(builder.exclude);
    }

    public static Task of(String id, String... skills) {
        return builder(id, List.of(skills)).build();
    }

    public static Builder builder(String id, List<String> skills) {
        return new Builder(id, skills);
    }

    public Builder toBuilder() {
        return builder(id, skills)
                .weights(weights)
                .required(required())
                .budget(budget)
                .maxSize(maxSize)
                .include(include)
                .exclude(exclude);
    }

    public String id() {
        return id;
    }

    /** Each skill once, trimmed, in the order and spelling of its first mention. */
    public List<String> skills() {
        return skills;
    }

    /** The {@link Skills#key} of each of {@link #skills}. */
    public List<String> skillKeys() {
        return keys;
    }

    /** The weights that were given, by the spelling in {@link #skills}. */
    public Map<String, Double> weights() {
        return weights;
    }

    /** The weight of the skill at this position in {@link #skills}. */
    public double weight(int skill) {
        return weights.isEmpty() ? 1 : weights.getOrDefault(skills.get(skill), 1.0);
    }

    /** The skills that a team must cover, by the spelling in {@link #skills}. */
    public List<String> required() {
        return List.copyOf(required);
    }

    /** Whether a team must cover the skill at this position in {@link #skills}. */
    public boolean isRequired(int skill) {
        return !required.isEmpty() && required.contains(skills.get(skill));
    }

    /** The most that the members' fees may add up to. */
    public @Nullable Double budget() {
        return budget;
    }

    public @Nullable Integer maxSize() {
        return maxSize;
    }

    /** Ids of the experts who must be on the team. */
    public List<String> include() {
        return include;
    }

    /** Ids of the experts who must not be on the team. */
    public List<String> exclude() {
        return exclude;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Task task
                && id.equals(task.id)
                && skills.equals(task.skills)
                && weights.equals(task.weights)
                && required.equals(task.required)
                && Objects.equals(budget, task.budget)
                && Objects.equals(maxSize, task.maxSize)
                && include.equals(task.include)
                && exclude.equals(task.exclude);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, skills, weights, required, budget, maxSize, include, exclude);
    }

    @Override
    public String toString() {
        return "Task[" + id + ", skills=" + skills + ", weights=" + weights + ", required=" + required + ", budget="
                + budget + ", maxSize=" + maxSize + ", include=" + include + ", exclude=" + exclude + "]";
    }

    private static List<String> distinct(List<String> ids) {
        return ids.isEmpty() ? List.of() : List.copyOf(new LinkedHashSet<>(ids));
    }

    /** Starts with no constraints. */
    public static final class Builder {
        private static final int FEW_SKILLS = 16;

        private final String id;
        private final List<String> skills;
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
            if (required.isEmpty() && weights.isEmpty() && areDistinctKeys(skills)) {
                checkLimits();
                return new Task(this, skills, skills, Map.of(), Set.of());
            }
            Map<String, String> spellings = new LinkedHashMap<>();
            for (String skill : skills) {
                add(spellings, skill);
            }
            Set<String> requiredSkills = required.isEmpty() ? Set.of() : new LinkedHashSet<>();
            for (String skill : required) {
                requiredSkills.add(add(spellings, skill));
            }
            if (spellings.isEmpty()) {
                throw refusal("skills must name at least one skill");
            }
            checkLimits();
            return new Task(
                    this,
                    List.copyOf(spellings.values()),
                    List.copyOf(spellings.keySet()),
                    checkedWeights(spellings),
                    requiredSkills);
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

        private Map<String, Double> checkedWeights(Map<String, String> spellings) {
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

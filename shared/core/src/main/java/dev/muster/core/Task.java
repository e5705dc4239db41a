package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.pool.Skills;
import dev.muster.core.problem.Likeness;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The skills and roles that a team should cover, and the constraints that it must meet. Immutable. */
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

    /** The least level at which a member covers a skill, by the spelling in {@link #skills}. */
    public Map<String, Double> levels() {
        return fields.levels;
    }

    /** The filters that every member passes, by attribute. */
    public Map<String, Filter> where() {
        return fields.where;
    }

    public List<Role> roles() {
        return fields.roles;
    }

    public List<Rule> rules() {
        return fields.rules;
    }

    public List<Preference> prefer() {
        return fields.prefer;
    }

    /** What fees are multiplied by, such as days for day rates; 1 if not given. */
    public @Nullable Double effort() {
        return fields.effort;
    }

    /** Whether an allocation may leave the task out. */
    public boolean optional() {
        return fields.optional;
    }

    /** The first day; if not given, the day on which the task is accepted. */
    public @Nullable LocalDate from() {
        return fields.from;
    }

    /** The last day; if not given, the task lasts until its booking is released. */
    public @Nullable LocalDate to() {
        return fields.to;
    }

    /** What the task takes of each member's capacity on each of its days; 1 if not given. */
    public @Nullable Integer load() {
        return fields.load;
    }

    /** On how many of the task's days a member may be away. */
    public int maxAwayDays() {
        return fields.maxAwayDays;
    }

    /** The skills that were named more than once, which still count once. They play no part in equality. */
    public List<String> repeatedSkills() {
        return fields.repeated;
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
                + exclude() + ", levels=" + levels() + ", where=" + where() + ", roles=" + roles() + ", rules="
                + rules() + ", prefer=" + prefer() + ", effort=" + effort() + ", optional=" + optional() + ", from="
                + from() + ", to=" + to() + ", load=" + load() + ", maxAwayDays=" + maxAwayDays() + "]";
    }

    /** Equal for tasks that differ in nothing but their ids and dates. Internal. */
    public Likeness likeness() {
        List<@Nullable Object> values = new ArrayList<>(values());
        values.removeIf(LocalDate.class::isInstance);
        return new Likeness(values.subList(1, values.size()));
    }

    private List<@Nullable Object> values() {
        return Arrays.asList(
                id(),
                skills(),
                weights(),
                required,
                budget(),
                maxSize(),
                include(),
                exclude(),
                levels(),
                where(),
                roles(),
                rules(),
                prefer(),
                effort(),
                optional(),
                from(),
                to(),
                load(),
                maxAwayDays());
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
        private Map<String, Double> levels = Map.of();
        private Map<String, Filter> where = Map.of();
        private List<Role> roles = List.of();
        private List<Rule> rules = List.of();
        private List<Preference> prefer = List.of();
        private @Nullable Double effort;
        private boolean optional;
        private @Nullable LocalDate from;
        private @Nullable LocalDate to;
        private @Nullable Integer load;
        private int maxAwayDays;
        private List<String> repeated = List.of();

        private Builder(String id, List<String> skills) {
            this.id = id;
            this.skills = List.copyOf(skills);
        }

        public Builder skills(List<String> skills) {
            this.skills = List.copyOf(skills);
            repeated = List.of();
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

        /** A skill with a level becomes one of the task's skills. */
        public Builder levels(Map<String, Double> levels) {
            this.levels = levels;
            return this;
        }

        public Builder where(Map<String, Filter> where) {
            this.where = where;
            return this;
        }

        public Builder roles(List<Role> roles) {
            this.roles = roles;
            return this;
        }

        public Builder rules(List<Rule> rules) {
            this.rules = rules;
            return this;
        }

        public Builder prefer(List<Preference> prefer) {
            this.prefer = prefer;
            return this;
        }

        public Builder effort(@Nullable Double effort) {
            this.effort = effort;
            return this;
        }

        public Builder optional(boolean optional) {
            this.optional = optional;
            return this;
        }

        public Builder from(@Nullable LocalDate from) {
            this.from = from;
            return this;
        }

        public Builder to(@Nullable LocalDate to) {
            this.to = to;
            return this;
        }

        public Builder load(@Nullable Integer load) {
            this.load = load;
            return this;
        }

        public Builder maxAwayDays(int maxAwayDays) {
            this.maxAwayDays = maxAwayDays;
            return this;
        }

        /** Refuses a constraint that makes no sense on any pool. */
        public Task build() {
            Builder fields = copy();
            boolean plain = required.isEmpty() && weights.isEmpty() && levels.isEmpty() && areDistinctKeys(skills);
            List<String> keys = plain ? skills : fields.joinSpellings();
            fields.budget = TaskChecks.amount(id, "budget", budget);
            fields.effort = TaskChecks.amount(id, "effort", effort);
            if (plain) {
                fields.weights = Map.of();
                fields.levels = Map.of();
            }
            fields.required = distinct(fields.required);
            fields.include = distinct(include);
            fields.exclude = distinct(exclude);
            fields.where = where.isEmpty() ? Map.of() : Profile.checked(where);
            fields.roles = List.copyOf(roles);
            fields.rules = List.copyOf(rules);
            fields.prefer = List.copyOf(prefer);
            return TaskChecks.checked(new Task(fields, keys));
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
            SkillList list = new SkillList("task " + quote(id) + ": ");
            Set<String> seen = new HashSet<>();
            List<String> again = new ArrayList<>(repeated);
            skills.stream()
                    .map(list::add)
                    .filter(spelling -> !seen.add(spelling))
                    .forEach(again::add);
            repeated = distinct(again);
            required = required.stream().map(list::add).toList();
            levels = list.addLevels(levels);
            skills = list.spellings();
            if (skills.isEmpty()
                    && roles.isEmpty()
                    && rules.stream().noneMatch(rule -> rule instanceof Rule.Count count && count.least() > 0)) {
                throw TaskChecks.refusal(
                        id, "skills must name at least one skill, unless there is a role or a rule with a min");
            }
            weights = list.bySpelling("weights", weights);
            return list.keys();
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
    }
}

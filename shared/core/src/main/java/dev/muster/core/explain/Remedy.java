package dev.muster.core.explain;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.Filter;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import dev.muster.core.calendar.Availability;
import dev.muster.core.calendar.Days;
import dev.muster.core.explain.Conflict.Part;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.Holders;
import dev.muster.core.pool.Skills;
import dev.muster.core.problem.Agreement;
import dev.muster.core.problem.Constraint;
import dev.muster.core.problem.Scorer;
import dev.muster.core.problem.Wording;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds one change that makes an infeasible task feasible, and makes it as small as it can be. Gentle kinds are tried
 * first: a later start, a lighter load, a higher budget or size limit, a lower level, a looser count, a filter dropped, and last a whole part dropped.
 * A change that is enough touches every conflict, so only the parts of one are tried.
 */
final class Remedy {
    /** The profile of a role or a rule, and the way to the task with another in its place. */
    private record Slot(String name, Profile profile, Function<Profile, Task> replaced) {}

    private static final int LAST_DAY = Days.number(LocalDate.of(9999, 12, 31));

    private final Problem problem;
    private final Task task;
    private final int k;
    private final Trials trials;

    Remedy(Problem problem, Task task, int k, Trials trials) {
        this.problem = problem;
        this.task = task;
        this.k = k;
        this.trials = trials;
    }

    Optional<String> find(List<Part> conflict) {
        List<Function<Part, Optional<String>>> kinds = List.of(
                this::laterStart,
                this::lighterLoad,
                this::higherBudget,
                this::largerTeam,
                this::lowerLevel,
                this::looserCount,
                this::oneFilterFewer,
                this::without);
        for (Function<Part, Optional<String>> kind : kinds) {
            for (Part part : conflict) {
                Optional<String> change = kind.apply(part);
                if (change.isPresent()) {
                    return change;
                }
            }
        }
        return Optional.empty();
    }

    /** A task that is feasible from some day but not from the day before has someone who becomes free just then. */
    private Optional<String> laterStart(Part part) {
        Availability free = problem.availability();
        if (free == null || !part.isAvailability() || trials.anyTeamIfAllFree(task, k) == null) {
            return Optional.empty();
        }
        Problem undated = BusyExperts.ignored(Problem.of(problem.pool(), task, problem.options(), problem.schedule()));
        IntStream suited = IntStream.concat(
                Arrays.stream(problem.included()),
                undated.allNeeds().stream().flatMapToInt(need -> Arrays.stream(need.experts(problem.feeLimit()))));
        for (int day : free.laterStarts(suited.distinct())) {
            Days days = free.demand().days().startingOn(day);
            if (trials.isOutOfTime() || (days.isOpen() ? day : days.last()) > LAST_DAY) {
                break;
            }
            Task.Builder later = task.toBuilder().from(LocalDate.ofEpochDay(day));
            if (isFeasible(later.to(days.isOpen() ? null : LocalDate.ofEpochDay(days.last()))
                    .build())) {
                return Optional.of("the earliest start that works is " + LocalDate.ofEpochDay(day));
            }
        }
        return Optional.empty();
    }

    private Optional<String> lighterLoad(Part part) {
        int load = problem.demand().load();
        int less = part.isAvailability()
                ? first(
                        1,
                        load,
                        down -> isFeasible(task.toBuilder().load(load - down).build()))
                : load;
        return feasibleIf(less < load, () -> "with load " + (load - less));
    }

    private Optional<String> higherBudget(Part part) {
        int[] cheapest = part.constraint() == Constraint.BUDGET
                ? trials.cheapestTeam(task.toBuilder()
                        .budget(null)
                        .maxSize(problem.sizeLimit())
                        .build())
                : null;
        if (cheapest == null) {
            return Optional.empty();
        }
        double fees = Scorer.fees(problem, cheapest);
        double shown = Amounts.clean(fees, fees);
        return Optional.of(
                needs() + " a budget of at least " + Amounts.text(Amounts.ceiling(shown) >= fees ? shown : fees));
    }

    private Optional<String> largerTeam(Part part) {
        Task unlimited = task.toBuilder().maxSize(null).build();
        int[] team = part.constraint() == Constraint.MAX_SIZE || part.isK()
                ? trials.anyTeam(unlimited, Integer.MAX_VALUE)
                : null;
        if (team == null) {
            return Optional.empty();
        }
        int size = first(problem.sizeLimit() + 1, team.length, most -> trials.anyTeam(unlimited, most) != null);
        Integer maxSize = task.maxSize();
        String names = maxSize == null || maxSize >= size ? "k" : k < size ? "maxSize and k" : "maxSize";
        return Optional.of(needs() + " a " + names + " of at least " + size);
    }

    private Optional<String> lowerLevel(Part part) {
        if (part.constraint() == Constraint.LEVELS) {
            String skill = List.copyOf(task.levels().keySet()).get(part.position());
            return highestLevel(
                    skill,
                    task.levels(),
                    levels -> task.toBuilder().levels(levels).build());
        }
        return slot(part).flatMap(slot -> {
            Profile profile = slot.profile();
            Function<Map<String, Double>, Task> variant = levels ->
                    slot.replaced().apply(new Profile(profile.skills(), levels, profile.where(), profile.ids()));
            return profile.levels().keySet().stream()
                    .flatMap(skill -> highestLevel(skill, profile.levels(), variant).stream())
                    .findFirst()
                    .map(change -> change + " in " + slot.name());
        });
    }

    /** Only the levels that someone has are worth trying. */
    private Optional<String> highestLevel(
            String skill, Map<String, Double> levels, Function<Map<String, Double>, Task> variant) {
        Pool pool = problem.pool();
        Holders holders = pool.holders(pool.skillNumber(Skills.key(skill)));
        double asked = requireNonNull(levels.get(skill));
        double[] lower = IntStream.range(0, holders.size())
                .mapToDouble(holders::level)
                .filter(level -> level < asked)
                .sorted()
                .distinct()
                .toArray();
        int steps = first(1, lower.length + 1, down -> {
            Map<String, Double> changed = new LinkedHashMap<>(levels);
            changed.put(skill, lower[lower.length - down]);
            return isFeasible(variant.apply(changed));
        });
        return feasibleIf(
                steps <= lower.length,
                () -> "with level " + Amounts.text(lower[lower.length - steps]) + " of " + quote(skill));
    }

    private Optional<String> looserCount(Part part) {
        int at = part.position();
        if (part.constraint() == Constraint.ROLES) {
            Role role = task.roles().get(at);
            int fewer = first(
                    1,
                    role.count(),
                    down -> isFeasible(withRole(
                            at, new Role(role.id(), role.profile(), role.count() - down, false, role.weight()))));
            return feasibleIf(
                    fewer < role.count(), () -> "with count " + (role.count() - fewer) + " in " + part.name());
        }
        Rule rule = part.constraint() == Constraint.RULES ? task.rules().get(at) : null;
        if (rule instanceof Rule.Count count) {
            int fewer = first(
                    1,
                    count.least() + 1,
                    down -> isFeasible(
                            withRule(at, new Rule.Count(count.profile(), count.least() - down, count.max()))));
            // With no max either, a min of 0 is the rule dropped.
            boolean lowers = fewer < count.least() || (fewer == count.least() && count.max() != null);
            return feasibleIf(lowers, () -> "with min " + (count.least() - fewer) + " in " + ruleName(at))
                    .or(() -> higherMax(at, count));
        }
        return rule instanceof Rule.Spread spread ? widerSpread(at, spread) : Optional.empty();
    }

    private Optional<String> higherMax(int at, Rule.Count count) {
        IntFunction<Task> variant = most -> withRule(at, new Rule.Count(count.profile(), count.min(), most));
        int[] team = count.max() == null ? null : trials.anyTeam(variant.apply(Integer.MAX_VALUE), k);
        return feasibleIf(
                team != null,
                () -> "with max "
                        + first(count.most() + 1, requireNonNull(team).length, most -> isFeasible(variant.apply(most)))
                        + " in " + ruleName(at));
    }

    /** Halves the gap between a spread that is too narrow and that of a team, until no team is narrower. */
    private Optional<String> widerSpread(int at, Rule.Spread spread) {
        Agreement.Near near = (Agreement.Near) requireNonNull(Agreement.of(problem.pool(), spread));
        DoubleFunction<int @Nullable []> teamWithin =
                most -> trials.anyTeam(withRule(at, new Rule.Spread(spread.attribute(), most)), k);
        int[] team = teamWithin.apply(Amounts.LARGEST);
        double tooNarrow = spread.max();
        double enough = Double.POSITIVE_INFINITY;
        while (team != null && near.spread(team) < enough) {
            enough = near.spread(team);
            double middle = (tooNarrow + enough) / 2;
            team = teamWithin.apply(middle);
            if (team == null) {
                tooNarrow = middle;
                team = teamWithin.apply(enough * (1 - 1e-9));
            }
        }
        double least = enough;
        return feasibleIf(
                least < Double.POSITIVE_INFINITY, () -> "with max " + Amounts.text(least) + " in " + ruleName(at));
    }

    private Optional<String> oneFilterFewer(Part part) {
        if (part.constraint() == Constraint.WHERE) {
            return without(part);
        }
        return slot(part).flatMap(slot -> {
            Profile profile = slot.profile();
            return profile.where().entrySet().stream()
                    .filter(filter -> {
                        Map<String, Filter> rest = new LinkedHashMap<>(profile.where());
                        rest.remove(filter.getKey());
                        return isFeasible(slot.replaced()
                                .apply(new Profile(profile.skills(), profile.levels(), rest, profile.ids())));
                    })
                    .findFirst()
                    .map(filter -> "the task is feasible without where "
                            + Wording.of(filter.getKey(), filter.getValue()) + " in " + slot.name());
        });
    }

    private Optional<String> without(Part part) {
        Constraint constraint = part.constraint();
        return feasibleIf(
                constraint != null && isFeasible(constraint.keeping(task, position -> position != part.position())),
                () -> "without " + part.name());
    }

    private Optional<Slot> slot(Part part) {
        int at = part.position();
        if (part.constraint() == Constraint.ROLES) {
            Role role = task.roles().get(at);
            return Optional.of(new Slot(
                    part.name(),
                    role.profile(),
                    profile -> withRole(at, new Role(role.id(), profile, role.count(), false, role.weight()))));
        }
        // A wider profile makes a maximum harder to keep.
        if (part.constraint() == Constraint.RULES
                && task.rules().get(at) instanceof Rule.Count count
                && count.max() == null) {
            return Optional.of(new Slot(
                    ruleName(at), count.profile(), profile -> withRule(at, Rule.atLeast(count.least(), profile))));
        }
        return Optional.empty();
    }

    private Task withRole(int at, Role role) {
        List<Role> roles = new ArrayList<>(task.roles());
        roles.set(at, role);
        return task.toBuilder().roles(roles).build();
    }

    private Task withRule(int at, Rule rule) {
        List<Rule> rules = new ArrayList<>(task.rules());
        rules.set(at, rule);
        return task.toBuilder().rules(rules).build();
    }

    private boolean isFeasible(Task variant) {
        return trials.anyTeam(variant, k) != null;
    }

    private String needs() {
        if (!task.roles().isEmpty() || !task.rules().isEmpty()) {
            return "the task needs";
        }
        if (task.include().isEmpty()) {
            return "required skills need";
        }
        return task.required().isEmpty() ? "included experts need" : "required skills and included experts need";
    }

    private static String ruleName(int at) {
        return "rule " + (at + 1);
    }

    private static Optional<String> feasibleIf(boolean helps, Supplier<String> change) {
        return helps ? Optional.of("the task is feasible " + change.get()) : Optional.empty();
    }

    /** The first number from {@code from} up to {@code to} that passes a test which all later ones pass, else {@code to}. */
    private static int first(int from, int to, IntPredicate passes) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }
}

package dev.muster.core;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.calendar.Availability;
import dev.muster.core.calendar.Demand;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.PoolBase;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Charges;
import dev.muster.core.problem.Constraint;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Staffing;
import dev.muster.core.problem.Valuation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A task on a pool, checked and with its names resolved. Immutable. */
public final class Problem {
    private static final int[] NOBODY = {};

    private final Pool pool;
    private final Task task;
    private final Options options;
    private final @Nullable IntPredicate filter;
    private final Need[] needs;
    private final int[] included;
    private final int[] excluded;
    private final Schedule schedule;
    private final @Nullable Availability availability;
    private final double effort;
    private final Staffing staffing;
    private final Valuation valuation;
    private final @Nullable Charges charges;

    private Problem(Pool pool, Task task, Options options, Schedule schedule) {
        this.pool = pool;
        this.task = task;
        this.options = options;
        effort = requireNonNullElse(task.effort(), 1.0);
        this.schedule = schedule;
        availability = schedule.availability(pool, demand());
        filter = Constraint.filterOf(pool, task, availability, schedule.kept());
        List<String> keys = task.skillKeys();
        needs = new Need[keys.size()];
        for (int skill = 0; skill < needs.length; skill++) {
            double level = task.levels().isEmpty()
                    ? 0
                    : task.levels().getOrDefault(task.skills().get(skill), 0.0);
            int number = pool.skillNumber(keys.get(skill));
            // Members who are kept pass the filter though they are not free.
            int firstRank = availability == null || !schedule.kept().isEmpty() ? 0 : availability.firstRank(number);
            needs[skill] = Need.of(pool, number, level, filter, effort, firstRank);
        }
        staffing = Staffing.of(pool, task, filter, effort);
        included = indices(task.include());
        excluded = indices(task.exclude());
        charges = null;
        valuation = ownValuation();
    }

    private Problem(Problem original, Options options, @Nullable Charges charges, @Nullable Valuation shared) {
        pool = original.pool;
        task = original.task;
        filter = original.filter;
        needs = original.needs;
        included = original.included;
        excluded = original.excluded;
        schedule = original.schedule;
        availability = original.availability;
        effort = original.effort;
        staffing = original.staffing;
        this.options = options;
        this.charges = charges;
        valuation = shared != null ? shared : ownValuation();
    }

    /** Refuses a task that names an unknown expert or attribute, or needs fees or pair costs which the pool lacks. */
    public static Problem of(Pool pool, Task task, Options options) {
        return of(pool, task, options, Schedule.none());
    }

    /** The same among bookings. Internal. */
    public static Problem of(Pool pool, Task task, Options options, Schedule schedule) {
        checkCostsAndSolver(pool, task, options);
        return new Problem(pool, task, options, schedule);
    }

    /** The checks of {@link #of} and of foresight alone. */
    public static void check(Pool pool, Task task, Options options) {
        Charges.checkDates(task, options);
        checkCostsAndSolver(pool, task, options);
        Staffing.of(pool, task, Constraint.filterOf(pool, task, null, Set.of()), 1);
    }

    private static void checkCostsAndSolver(Pool pool, Task task, Options options) {
        if (!options.solver().staffs()
                && !(task.roles().isEmpty() && task.rules().isEmpty())) {
            throw new BadInputException(
                    "unsupported",
                    "solver " + options.solver() + " cannot express "
                            + (task.roles().isEmpty() ? "rules" : "roles") + ", which task " + quote(task.id())
                            + " has; use auto or exact");
        }
        Objective objective = options.objective();
        if (objective.needsPairCosts() && !pool.hasPairCosts()) {
            throw new BadInputException(
                    "missing-pair-costs",
                    "objective " + objective
                            + " needs pair costs, and the pool has none; give it edges and defaultPairCost, or jaccardScale");
        }
        boolean needsFees = objective.countsFees() && (options.goal() == Goal.VALUE || pool.hasAnyFee());
        if ((needsFees || task.budget() != null) && !pool.hasFees()) {
            String example = pool.experts()
                    .filter(expert -> expert.cost() == null)
                    .findFirst()
                    .orElseThrow()
                    .id();
            throw new BadInputException(
                    "missing-cost",
                    (needsFees ? "objective " + objective : "task " + quote(task.id()) + ": budget")
                            + " needs a cost for every expert, and " + quote(example) + " has none"
                            + (needsFees && !pool.hasAnyFee()
                                    ? "; goal coverage (--goal coverage) needs no costs"
                                    : ""));
        }
        for (String id : task.include()) {
            if (pool.indexOf(id) < 0) {
                throw PoolBase.unknownExpert("task " + quote(task.id()) + ": include", id);
            }
        }
    }

    public Pool pool() {
        return pool;
    }

    public Task task() {
        return task;
    }

    public Options options() {
        return options;
    }

    public Objective objective() {
        return options.objective();
    }

    public int skillCount() {
        return needs.length;
    }

    /** The pool's number for the task's skill at this position, or -1 if the pool has never seen it. */
    public int poolSkill(int skill) {
        return needs[skill].poolSkill();
    }

    /** Who covers the task's skill at this position. Internal. */
    public Need need(int skill) {
        return needs[skill];
    }

    /** Who would cover any skill of the pool, by its number, if the task asked for it. Internal. */
    public Need needFor(int poolSkill) {
        return Need.of(pool, poolSkill, 0, filter, effort);
    }

    /** The needs that can bring someone onto the team: skills, roles and rules with a minimum. Internal. */
    public List<Need> allNeeds() {
        List<Need> all = new ArrayList<>(Arrays.asList(needs));
        IntStream.range(0, staffing.roles().size()).forEach(role -> all.add(staffing.roleNeed(role)));
        staffing.quotas().stream().filter(quota -> quota.least() > 0).forEach(quota -> all.add(quota.need()));
        return all;
    }

    /** Internal. */
    public Staffing staffing() {
        return staffing;
    }

    /** Internal. */
    public Valuation valuation() {
        return valuation;
    }

    /** Internal. */
    public Schedule schedule() {
        return schedule;
    }

    /** The task's days and load, with their defaults. Internal. */
    public Demand demand() {
        return schedule.demand(task.from(), task.to(), task.load(), task.maxAwayDays());
    }

    /** Who is free; null if the task does not ask. Internal. */
    public @Nullable Availability availability() {
        return availability;
    }

    /** The same problem under a valuation that it shares with others. Internal. */
    public Problem valuedBy(Valuation shared) {
        return new Problem(this, options, charges, shared);
    }

    /**
     * The same problem, with no frontier, in which each member is also charged their price for the task's load and days.
     * Under the goal {@code coverage} prices are weights, so they count for more than costs, and the task's own weight
     * still comes first. Internal.
     */
    public Problem priced(Prices prices) {
        double worthOfValue = options.goal() == Goal.VALUE ? 1 : valuation.lambda();
        return new Problem(
                this,
                options.frontier() ? options.toBuilder().frontier(false).build() : options,
                new Charges(prices, demand().loadDays() * worthOfValue),
                null);
    }

    /** Null unless the problem is {@link #priced}. Internal. */
    public @Nullable Charges charges() {
        return charges;
    }

    /** The expert's fee times the task's effort. */
    public double fee(int expert) {
        return pool.fee(expert) * effort;
    }

    /** What covering the task's skill at this position is worth: λ times its weight. */
    public double prize(int skill) {
        return valuation.lambda() * task.weight(skill);
    }

    /** Pool indices of the experts who must be on the team, rising. */
    public int[] included() {
        return included.length == 0 ? NOBODY : included.clone();
    }

    /** Pool indices of the experts who must not be on the team, rising. */
    public int[] excluded() {
        return excluded.length == 0 ? NOBODY : excluded.clone();
    }

    public boolean isExcluded(int expert) {
        return Arrays.binarySearch(excluded, expert) >= 0;
    }

    /** Whether the expert may be on the team: they are not excluded, and they pass the task's filters. */
    public boolean admits(int expert) {
        return (excluded.length == 0 || !isExcluded(expert)) && (filter == null || filter.test(expert));
    }

    /** The most members that {@code maxSize} and {@code k} allow; {@link Integer#MAX_VALUE} with neither. */
    public int sizeLimit() {
        Integer maxSize = task.maxSize();
        int limit = maxSize == null ? Integer.MAX_VALUE : maxSize;
        return objective() == Objective.MAX_K_COVER ? Math.min(limit, options.k()) : limit;
    }

    /** The largest sum of fees that fits the budget, with room for rounding; infinite with no budget. */
    public double feeLimit() {
        Double budget = task.budget();
        return budget == null ? Double.POSITIVE_INFINITY : Amounts.ceiling(budget);
    }

    private Valuation ownValuation() {
        return options.goal() == Goal.VALUE ? Valuation.ofValue(options.lambda()) : Valuation.ofCoverage(List.of(this));
    }

    private int[] indices(List<String> ids) {
        return ids.isEmpty()
                ? NOBODY
                : ids.stream()
                        .mapToInt(pool::indexOf)
                        .filter(index -> index >= 0)
                        .sorted()
                        .toArray();
    }
}

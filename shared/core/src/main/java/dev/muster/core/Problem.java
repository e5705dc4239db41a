package dev.muster.core;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.PoolBase;
import dev.muster.core.problem.Constraint;
import dev.muster.core.problem.Need;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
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

    private Problem(Pool pool, Task task, Options options) {
        this.pool = pool;
        this.task = task;
        this.options = options;
        List<String> keys = task.skillKeys();
        filter = Constraint.filterOf(pool, task);
        needs = new Need[keys.size()];
        for (int skill = 0; skill < needs.length; skill++) {
            needs[skill] = needFor(pool.skillNumber(keys.get(skill)));
        }
        included = indices(task.include());
        excluded = indices(task.exclude());
    }

    /** Refuses a task that includes an unknown expert, or that needs fees or pair costs which the pool lacks. */
    public static Problem of(Pool pool, Task task, Options options) {
        check(pool, task, options);
        return new Problem(pool, task, options);
    }

    /** The checks of {@link #of} alone. */
    public static void check(Pool pool, Task task, Options options) {
        Objective objective = options.objective();
        if (objective.needsPairCosts() && !pool.hasPairCosts()) {
            throw new BadInputException(
                    "missing-pair-costs",
                    "objective " + objective
                            + " needs pair costs, and the pool has none; give it edges and defaultPairCost, or jaccardScale");
        }
        if ((objective.countsFees() || task.budget() != null) && !pool.hasFees()) {
            String example = pool.experts()
                    .filter(expert -> expert.cost() == null)
                    .findFirst()
                    .orElseThrow()
                    .id();
            throw new BadInputException(
                    "missing-cost",
                    (objective.countsFees() ? "objective " + objective : "task " + quote(task.id()) + ": budget")
                            + " needs a cost for every expert, and " + quote(example) + " has none");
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
        return new Need(pool, poolSkill, filter);
    }

    /** What covering the task's skill at this position is worth: λ times its weight. */
    public double prize(int skill) {
        return options.lambda() * task.weight(skill);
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
        return !isExcluded(expert) && (filter == null || filter.test(expert));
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

package dev.muster.worker.qubo.allocation;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.numbers.Grain;
import dev.muster.core.problem.Need;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tasks that compete for experts, directly or through one another, with the best plan and bound known for them. */
final class TaskGroup {
    final Assignment assignment;
    final int[] tasks;
    /** Every total value is a multiple of this, unless it is 0. */
    private final double grain;

    /** Beside {@link #tasks}: the best teams so far, which fit the capacities together. */
    private final @Nullable Offer[] plan;

    private int unplaced;
    private double value;
    private double bound = Double.POSITIVE_INFINITY;
    private Runnable onBetter = () -> {};

    private TaskGroup(Assignment assignment, int[] tasks, double grain) {
        this.assignment = assignment;
        this.tasks = tasks;
        this.grain = grain;
        plan = new Offer[tasks.length];
        unplaced = tasks.length + 1;
    }

    /** Splits the tasks into groups that share no candidate, smallest first. */
    static List<TaskGroup> split(Assignment assignment) {
        List<Problem> problems = assignment.problems;
        Pool pool = problems.get(0).pool();
        int[] parents = IntStream.range(0, problems.size()).toArray();
        // The first task to want each skill and each expert, plus one.
        int[] skillWantedBy = new int[pool.skillLimit() + 1];
        int[] expertWantedBy = new int[pool.indexLimit()];
        for (int task = 0; task < problems.size(); task++) {
            for (Need need : problems.get(task).allNeeds()) {
                // Filters are left aside, so that each list is visited once however many tasks want it.
                int list = need.ranksEveryone() ? pool.skillLimit() : need.poolSkill();
                if (need.rankLimit() > 0 && (list < 0 || claim(parents, skillWantedBy, list, task))) {
                    for (int rank = 0; rank < need.rankLimit(); rank++) {
                        claim(parents, expertWantedBy, need.expert(rank), task);
                    }
                }
            }
            if (problems.get(task).task().optional()) {
                for (int expert : problems.get(task).included()) {
                    claim(parents, expertWantedBy, expert, task);
                }
            }
        }
        Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
        for (int task = 0; task < problems.size(); task++) {
            groups.computeIfAbsent(root(parents, task), unused -> new ArrayList<>())
                    .add(task);
        }
        double grain = grain(problems);
        return groups.values().stream()
                .sorted(Comparator.comparingInt(List::size))
                .map(group -> new TaskGroup(
                        assignment, group.stream().mapToInt(Integer::intValue).toArray(), grain))
                .toList();
    }

    void onBetter(Runnable listener) {
        onBetter = listener;
    }

    @Nullable
    Offer planned(int position) {
        return plan[position];
    }

    /** Whether the plan has a team for every task. */
    boolean isComplete() {
        return unplaced == 0;
    }

    double value() {
        return value;
    }

    double bound() {
        return isProven() ? value : Math.max(value, bound);
    }

    boolean isProven() {
        return isComplete() && bound <= value + (grain > 0 ? grain / 2 : 1e-11 * Math.abs(value));
    }

    void tightenBound(double newBound) {
        bound = Math.min(
                bound,
                grain == 0 ? newBound : Math.floor((newBound + 1e-14 * Math.abs(newBound)) / grain + 1e-4) * grain);
    }

    /** Takes the present assignment as the plan, unless that is worse. */
    void keepIfBetter() {
        int without = 0;
        double total = 0;
        for (int task : tasks) {
            Offer offer = assignment.held(task);
            without += offer == null ? 1 : 0;
            total += offer == null ? 0 : offer.value();
        }
        if (without < unplaced || (without == unplaced && total > value)) {
            Arrays.setAll(plan, position -> assignment.held(tasks[position]));
            unplaced = without;
            value = total;
            onBetter.run();
        }
    }

    /** Assigns these teams, which fit the capacities together, in place of the present ones. */
    void assign(@Nullable Offer[] offers) {
        Arrays.stream(tasks).forEach(task -> assignment.assign(task, null));
        for (int position = 0; position < tasks.length; position++) {
            assignment.assign(tasks[position], offers[position]);
        }
    }

    void assignPlan() {
        assign(plan);
    }

    private static double grain(List<Problem> problems) {
        Problem first = problems.get(0);
        Pool pool = first.pool();
        if (first.objective().needsPairCosts()) {
            return 0;
        }
        DoubleStream.Builder amounts =
                DoubleStream.builder().add(first.valuation().memberCharge());
        double[] fees = first.objective().countsFees()
                ? pool.indices().mapToDouble(pool::fee).toArray()
                : new double[0];
        double feeGrain = Grain.of(fees);
        for (Problem problem : problems) {
            Task task = problem.task();
            IntStream.range(0, problem.skillCount()).mapToDouble(problem::prize).forEach(amounts);
            task.roles().forEach(role -> amounts.add(problem.valuation().lambda() * role.weight()));
            amounts.add(problem.charges() == null ? 0 : problem.charges().grain());
            task.prefer().forEach(preference -> amounts.add(preference.penalty()));
            amounts.add(fees.length == 0 ? 0 : feeGrain * requireNonNullElse(task.effort(), 1.0));
        }
        return feeGrain == 0 ? 0 : Grain.of(amounts.build().toArray());
    }

    /** Returns whether the task is the first to want the thing; if not, joins it to the one that was. */
    private static boolean claim(int[] parents, int[] wantedBy, int thing, int task) {
        if (wantedBy[thing] == 0) {
            wantedBy[thing] = task + 1;
            return true;
        }
        parents[root(parents, task)] = root(parents, wantedBy[thing] - 1);
        return false;
    }

    private static int root(int[] parents, int task) {
        int root = task;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }
}

package dev.muster.worker.qubo.allocation;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.worker.qubo.cpsat.ExactSolvers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Which task holds which experts. No expert is ever past their capacity, but a task may be without a team. */
final class Assignment {
    /** One task's search may take this many tasks' fair share of the time that is left. */
    private static final double SHARES_FOR_ONE_SEARCH = 8;

    private static final int[] NOBODY = {};

    /**
     * A feasible team for one task, or the empty team for an optional task that is left out.
     *
     * @param hired its members but those whose capacity is set aside beforehand
     * @param value its {@link Scorer#worth}
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Offer(int[] team, int[] hired, double value) {}

    final List<Problem> problems;
    /** By pool index: capacity, less the tasks that must have the expert. Negative if they are too many. */
    final int[] capacity;
    /** By pool index: what a unit of the expert's capacity is worth to other tasks, as far as is known. */
    final double[] prices;

    private final int[] load;
    private final @Nullable Offer[] held;
    private final Map<Integer, List<Integer>> employers = new HashMap<>();

    Assignment(List<Problem> problems, int maxLoad) {
        this.problems = problems;
        Pool pool = problems.get(0).pool();
        capacity = new int[pool.indexLimit()];
        Arrays.setAll(capacity, expert -> Math.min(maxLoad, pool.capacity(expert)));
        problems.forEach(problem -> Arrays.stream(setAside(problem)).forEach(expert -> capacity[expert]--));
        prices = new double[capacity.length];
        load = new int[capacity.length];
        held = new Offer[problems.size()];
    }

    @Nullable
    Offer held(int task) {
        return held[task];
    }

    boolean isFull(int expert) {
        return load[expert] >= capacity[expert];
    }

    /** The tasks that have hired the expert. */
    List<Integer> employers(int expert) {
        return employers.getOrDefault(expert, List.of());
    }

    /** Gives the task this team, whose members must have room, or none. */
    void assign(int task, @Nullable Offer offer) {
        Offer before = held[task];
        for (int expert : before == null ? new int[0] : before.hired()) {
            load[expert]--;
            employers(expert).remove(Integer.valueOf(task));
        }
        held[task] = offer;
        for (int expert : offer == null ? new int[0] : offer.hired()) {
            load[expert]++;
            employers.computeIfAbsent(expert, unused -> new ArrayList<>(1)).add(task);
        }
    }

    /**
     * Gives the task those of this team who have room, if they are a feasible team, and returns whether all had. What is
     * left of a good team is worth keeping, as there may be no time to search for another.
     */
    boolean assignThoseWithRoom(int task, Offer wanted) {
        int[] team = Arrays.stream(wanted.team())
                .filter(member -> !isFull(member) || Arrays.binarySearch(wanted.hired(), member) < 0)
                .toArray();
        assign(task, isAllowed(problems.get(task), team) ? offer(task, team) : leftOut(task));
        return team.length == wanted.team().length;
    }

    /** Gives the task its best team of experts who have room, each charged this share of their price. */
    void reassign(int task, double shareOfPrices, Control control) {
        Offer before = held[task];
        assign(task, null);
        Offer found = offer(
                task,
                search(
                                task,
                                expert -> isFull(expert) ? Double.POSITIVE_INFINITY : shareOfPrices * prices[expert],
                                control)
                        .team());
        assign(task, before != null && (found == null || found.value() <= before.value()) ? before : found);
    }

    /** The task's best team when each expert costs this much more, whoever holds them now. */
    Answer search(int task, IntToDoubleFunction surcharge, Control control) {
        Problem problem = problems.get(task);
        if (control.shouldStop() && isAllowed(problem, setAside(problem))) {
            return Answer.of(setAside(problem));
        }
        Control own = control.share(Math.min(0.5, SHARES_FOR_ONE_SEARCH / problems.size()));
        if (!problem.task().optional()) {
            return ExactSolvers.EXACT.best(Presolve.reduced(problem, surcharge), own);
        }
        double ofIncluded =
                Arrays.stream(problem.included()).mapToDouble(surcharge).sum();
        if (ofIncluded == Double.POSITIVE_INFINITY) {
            return Answer.of(NOBODY, true, 0);
        }
        Answer staffed = ExactSolvers.EXACT.best(Presolve.reduced(problem, surcharge), own);
        int[] team = staffed.team();
        boolean pays = team != null
                && Scorer.worth(problem, team)
                        >= Arrays.stream(team).mapToDouble(surcharge).sum();
        double bound = team == null && staffed.proven() ? 0 : Math.max(0, staffed.bound() - ofIncluded);
        return Answer.of(pays ? team : NOBODY, staffed.proven(), bound);
    }

    /** The members whom a task has whatever happens: those that it includes, unless it may be left out. */
    static int[] setAside(Problem problem) {
        return problem.task().optional() ? NOBODY : problem.included();
    }

    static boolean isAllowed(Problem problem, int[] team) {
        return (team.length == 0 && problem.task().optional()) || Scorer.isFeasible(problem, team);
    }

    /** The offer that leaves the task out; null unless it is optional. */
    @Nullable
    Offer leftOut(int task) {
        return problems.get(task).task().optional() ? offer(task, NOBODY) : null;
    }

    @Nullable
    Offer offer(int task, int @Nullable [] team) {
        if (team == null) {
            return null;
        }
        Problem problem = problems.get(task);
        int[] included = setAside(problem);
        int[] hired = included.length == 0
                ? team
                : Arrays.stream(team)
                        .filter(member -> Arrays.binarySearch(included, member) < 0)
                        .toArray();
        return new Offer(team, hired, Scorer.worth(problem, team));
    }
}

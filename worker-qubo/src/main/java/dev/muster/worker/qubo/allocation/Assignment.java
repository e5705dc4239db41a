package dev.muster.worker.qubo.allocation;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.heuristic.Greedy;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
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
    final Capacities capacities;
    /** By pool index and slot: what a unit of the expert's capacity is worth to other tasks; null while nothing. */
    private final double[] @Nullable [] prices;
    /** By pool index and slot: the room that is left; null until they are first hired. */
    private final int[] @Nullable [] left;

    private final @Nullable Offer[] held;
    private final Map<Integer, List<Integer>> employers = new HashMap<>();

    Assignment(List<Problem> problems, int maxLoad) {
        this.problems = problems;
        capacities = new Capacities(problems, maxLoad);
        prices = new double[problems.get(0).pool().indexLimit()][];
        left = new int[prices.length][];
        held = new Offer[problems.size()];
    }

    @Nullable
    Offer held(int task) {
        return held[task];
    }

    /** A slot in which the expert has no room left for the task, or -1. */
    int tightSlot(int task, int expert) {
        return capacities.tightSlot(left[expert] == null ? capacities.room(expert) : left[expert], task);
    }

    boolean isFull(int task, int expert) {
        return tightSlot(task, expert) >= 0;
    }

    /** Whether the expert would have room for the task if no other hired them. */
    boolean couldTake(int task, int expert) {
        return capacities.tightSlot(capacities.room(expert), task) < 0;
    }

    /** The expert's prices by slot, to read or to change. */
    double[] prices(int expert) {
        if (prices[expert] == null) {
            prices[expert] = new double[capacities.slotCount()];
        }
        return prices[expert];
    }

    /** What the task pays for all that it takes of the expert. */
    double price(int task, int expert) {
        double[] bySlot = prices[expert];
        int[] slots = capacities.slots(task);
        double price = 0;
        for (int at = 0; bySlot != null && at < slots.length; at++) {
            price += bySlot[slots[at]] * capacities.amounts(task)[at];
        }
        return price;
    }

    /** The tasks that have hired the expert. */
    List<Integer> employers(int expert) {
        return employers.getOrDefault(expert, List.of());
    }

    /** Gives the task this team, whose members must have room, or none. */
    void assign(int task, @Nullable Offer offer) {
        Offer before = held[task];
        for (int expert : before == null ? new int[0] : before.hired()) {
            capacities.add(left[expert], task, 1);
            employers(expert).remove(Integer.valueOf(task));
        }
        held[task] = offer;
        for (int expert : offer == null ? new int[0] : offer.hired()) {
            if (left[expert] == null) {
                left[expert] = capacities.room(expert).clone();
            }
            capacities.add(left[expert], task, -1);
            employers.computeIfAbsent(expert, unused -> new ArrayList<>(1)).add(task);
        }
    }

    /**
     * Gives the task those of this team who have room, if they are a feasible team, and returns whether all had. What is
     * left of a good team is worth keeping, as there may be no time to search for another.
     */
    boolean assignThoseWithRoom(int task, Offer wanted) {
        int[] team = Arrays.stream(wanted.team())
                .filter(member -> !isFull(task, member) || Arrays.binarySearch(wanted.hired(), member) < 0)
                .toArray();
        assign(task, isAllowed(problems.get(task), team) ? offer(task, team) : leftOut(task));
        return team.length == wanted.team().length;
    }

    /** Gives the task a greedy team of experts who have room, if that meets its constraints. */
    void assignQuickly(int task, Control control) {
        Problem problem = problems.get(task);
        int[] team = setAside(problem);
        if (!control.shouldStop()
                && (!problem.task().optional()
                        || Arrays.stream(problem.included()).noneMatch(expert -> isFull(task, expert)))) {
            Instance instance =
                    Presolve.relevant(problem, expert -> isFull(task, expert) ? Double.POSITIVE_INFINITY : 0);
            boolean plain =
                    instance.requirements() == null && problem.task().required().isEmpty();
            TeamState state = new TeamState(instance);
            state.reset(plain ? Greedy.choose(instance, control) : DeepSearch.firstTeam(instance, control));
            state.removeNeedless();
            team = instance.team(state.members());
        }
        assign(task, isAllowed(problem, team) ? offer(task, team) : leftOut(task));
    }

    /** Gives the task its best team of experts who have room, each charged this share of their price. */
    void reassign(int task, double shareOfPrices, Control control) {
        Offer before = held[task];
        assign(task, null);
        Offer found = offer(
                task,
                search(
                                task,
                                expert -> isFull(task, expert)
                                        ? Double.POSITIVE_INFINITY
                                        : shareOfPrices == 0 ? 0 : shareOfPrices * price(task, expert),
                                control)
                        .team());
        assign(task, before != null && (found == null || found.value() <= before.value()) ? before : found);
    }

    /** The task's best team when each expert costs this much more, whoever holds them now. */
    Answer search(int task, IntToDoubleFunction surcharge, Control control) {
        Problem problem = problems.get(task);
        if (control.shouldStop() && isAllowed(problem, setAside(problem))) {
            return Answer.of(setAside(problem), false, problem.valuation().lambda() * Scorer.totalWeight(problem));
        }
        Control own = control.share(shareOfOneSearch());
        if (!problem.task().optional()) {
            return ExactSolvers.EXACT.best(Presolve.reduced(problem, surcharge, own), own);
        }
        double ofIncluded =
                Arrays.stream(problem.included()).mapToDouble(surcharge).sum();
        if (ofIncluded == Double.POSITIVE_INFINITY) {
            return Answer.of(NOBODY, true, 0);
        }
        Answer staffed = ExactSolvers.EXACT.best(Presolve.reduced(problem, surcharge, own), own);
        int[] team = staffed.team();
        boolean pays = team != null
                && Scorer.worth(problem, team)
                        >= Arrays.stream(team).mapToDouble(surcharge).sum();
        double bound = team == null && staffed.proven() ? 0 : Math.max(0, staffed.bound() - ofIncluded);
        return Answer.of(pays ? team : NOBODY, staffed.proven(), bound);
    }

    double shareOfOneSearch() {
        return Math.min(0.5, SHARES_FOR_ONE_SEARCH / problems.size());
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

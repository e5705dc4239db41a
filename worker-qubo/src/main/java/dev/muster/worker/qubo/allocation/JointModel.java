package dev.muster.worker.qubo.allocation;

import static java.util.Objects.requireNonNull;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolverResponse;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import dev.muster.worker.qubo.cpsat.CpSatRunner;
import dev.muster.worker.qubo.cpsat.TeamModel;
import dev.muster.worker.qubo.cpsat.WholeSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One CP-SAT model of many tasks that share experts. Each instance of this class builds and solves one. */
final class JointModel {
    /**
     * One task in the model.
     *
     * @param team null for an optional task that cannot be worth staffing
     * @param staffed null for a task that must be staffed
     * @param ideal the worth from which its loss is counted
     */
    private record Entry(@Nullable TeamModel team, @Nullable BoolVar staffed, double ideal) {}

    private record Use(int task, BoolVar variable) {}

    private final Assignment assignment;
    private final CpModel model = CpSatRunner.newModel();
    private final WholeSum loss = new WholeSum();
    /** By pool index: the ways in which a task can hire the expert. */
    private final Map<Integer, List<Use>> uses = new LinkedHashMap<>();

    private JointModel(Assignment assignment) {
        this.assignment = assignment;
    }

    /** Picks the best mix of known teams, one for each task. This improves a plan and proves nothing. */
    static void combine(TaskGroup group, List<List<Offer>> offers, Control control) {
        JointModel joint = new JointModel(group.assignment);
        BoolVar[][] picked = new BoolVar[offers.size()][];
        for (int position = 0; position < picked.length; position++) {
            List<Offer> own = offers.get(position);
            double best = own.stream().mapToDouble(Offer::value).max().orElse(0);
            int task = group.tasks[position];
            Offer planned = group.planned(position);
            picked[position] = new BoolVar[own.size()];
            for (int at = 0; at < own.size(); at++) {
                BoolVar variable = joint.model.newBoolVar("");
                picked[position][at] = variable;
                joint.loss.add(variable, best - own.get(at).value());
                Arrays.stream(own.get(at).hired()).forEach(expert -> joint.use(task, expert, variable));
                joint.model.addHint(
                        variable,
                        planned != null
                                && Arrays.equals(planned.hired(), own.get(at).hired()));
            }
            joint.model.addExactlyOne(picked[position]);
        }
        CpSolverResponse response = joint.solve(joint.loss.scaled(), control);
        if (response.getSolutionCount() > 0) {
            group.assign(IntStream.range(0, picked.length)
                    .mapToObj(position -> offers.get(position)
                            .get(IntStream.range(0, picked[position].length)
                                    .filter(at -> isTrue(response, picked[position][at]))
                                    .findFirst()
                                    .orElseThrow()))
                    .toArray(Offer[]::new));
            group.keepIfBetter();
        }
    }

    /** Whether the whole model of the group has at most this many variables. */
    static boolean fits(TaskGroup group, long mostVariables) {
        long variables = 0;
        for (int at = 0; at < group.tasks.length && variables <= mostVariables; at++) {
            Instance instance = Presolve.contested(group.assignment.problems.get(group.tasks[at]));
            long candidates = instance.candidateCount();
            variables += instance.coverLimit() + (instance.hasPairs() ? candidates * (candidates + 1) / 2 : candidates);
        }
        return variables <= mostVariables;
    }

    /** Solves the whole group, which improves its plan and its bound. Returns false if it is proven infeasible. */
    static boolean prove(TaskGroup group, Control control) {
        Assignment assignment = group.assignment;
        JointModel joint = new JointModel(assignment);
        Entry[] entries = new Entry[group.tasks.length];
        double ideal = 0;
        for (int position = 0; position < group.tasks.length; position++) {
            Instance instance = Presolve.contested(assignment.problems.get(group.tasks[position]));
            Entry entry = joint.add(group.tasks[position], instance);
            entries[position] = entry;
            ideal += entry.ideal();
            if (group.isComplete() && entry.team() != null) {
                entry.team()
                        .hint(instance.candidatesOf(
                                requireNonNull(group.planned(position)).hired()));
            }
        }
        WholeSum.Scaled scaled = joint.loss.scaled();
        CpSolverResponse response = joint.solve(scaled, control);
        if (response.getSolutionCount() > 0) {
            group.tightenBound(ideal - response.getBestObjectiveBound() * scaled.unit());
            Offer[] offers = new Offer[entries.length];
            Arrays.setAll(offers, position -> joint.read(group.tasks[position], entries[position], response));
            group.assign(offers);
            group.keepIfBetter();
        }
        return response.getStatus() != CpSolverStatus.INFEASIBLE;
    }

    /** Of an infeasible group's tasks, some that cannot all be staffed, none needlessly if there is time. */
    static List<Problem> conflict(TaskGroup group, Control control) {
        List<Problem> problems = group.assignment.problems;
        List<Integer> conflict = Arrays.stream(group.tasks)
                .filter(task -> !Assignment.isAllowed(problems.get(task), Assignment.setAside(problems.get(task))))
                .boxed()
                .toList();
        for (int suspect : conflict) {
            if (control.shouldStop()) {
                break;
            }
            List<Integer> rest =
                    conflict.stream().filter(task -> task != suspect).toList();
            JointModel joint = new JointModel(group.assignment);
            rest.forEach(task -> joint.add(task, Presolve.contested(problems.get(task))));
            conflict = joint.solve(new WholeSum().scaled(), control).getStatus() == CpSolverStatus.INFEASIBLE
                    ? rest
                    : conflict;
        }
        return conflict.stream().map(problems::get).toList();
    }

    private Entry add(int task, Instance instance) {
        Problem problem = instance.problem();
        if (problem.task().optional() && (instance.isInfeasible() || instance.idealValue() < 0)) {
            return new Entry(null, null, 0);
        }
        BoolVar staffed = problem.task().optional() ? model.newBoolVar("") : null;
        TeamModel team = new TeamModel(model, instance, loss, staffed);
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            use(task, instance.expert(candidate), team.chosen(candidate));
        }
        if (staffed != null) {
            BoolVar leftOut = model.newBoolVar("");
            model.addDifferent(staffed, leftOut);
            loss.add(leftOut, instance.idealValue());
            Arrays.stream(problem.included()).forEach(expert -> use(task, expert, staffed));
        }
        return new Entry(team, staffed, instance.idealValue());
    }

    private @Nullable Offer read(int task, Entry entry, CpSolverResponse response) {
        TeamModel team = entry.team();
        if (team == null || (entry.staffed() != null && !isTrue(response, entry.staffed()))) {
            return assignment.leftOut(task);
        }
        TeamState state = new TeamState(team.instance());
        state.reset(team.read(variable -> isTrue(response, variable)));
        state.removeNeedless();
        // The model rounds fees down, so a team may be over its budget by a hair.
        return state.isFeasible()
                ? assignment.offer(task, team.instance().team(state.members()))
                : assignment.leftOut(task);
    }

    private void use(int task, int expert, BoolVar variable) {
        uses.computeIfAbsent(expert, unused -> new ArrayList<>()).add(new Use(task, variable));
    }

    /** Keeps the expert within their room in each slot where it could be passed, but for repeats. */
    private void limit(int expert, List<Use> ways) {
        Capacities capacities = assignment.capacities;
        int[] room = capacities.room(expert);
        Map<Integer, List<Use>> bySlot = new TreeMap<>();
        ways.forEach(use -> Arrays.stream(capacities.slots(use.task()))
                .forEach(slot -> bySlot.computeIfAbsent(slot, unused -> new ArrayList<>())
                        .add(use)));
        Set<List<Object>> added = new HashSet<>();
        bySlot.forEach((slot, sharing) -> {
            long[] amounts = sharing.stream()
                    .mapToLong(use ->
                            capacities.amounts(use.task())[Arrays.binarySearch(capacities.slots(use.task()), slot)])
                    .toArray();
            if (Arrays.stream(amounts).sum() > room[slot]
                    && added.add(List.of(sharing, room[slot], Arrays.toString(amounts)))) {
                model.addLessOrEqual(
                        LinearExpr.weightedSum(
                                sharing.stream().map(Use::variable).toArray(BoolVar[]::new), amounts),
                        room[slot]);
            }
        });
    }

    private CpSolverResponse solve(WholeSum.Scaled objective, Control control) {
        uses.forEach(this::limit);
        model.minimize(objective.sum());
        return CpSatRunner.solve(
                model,
                control,
                assignment.problems.get(0).options().seed(),
                parameters -> parameters
                        .setLinearizationLevel(2)
                        .setAbsoluteGapLimit(0)
                        .setCpModelProbingLevel(0)
                        .setSymmetryLevel(0)
                        .setAddLpConstraintsLazily(false),
                null);
    }

    private static boolean isTrue(CpSolverResponse response, BoolVar variable) {
        return response.getSolution(variable.getIndex()) == 1;
    }
}

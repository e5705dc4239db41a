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
import dev.muster.core.problem.Scorer;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import dev.muster.worker.qubo.cpsat.CpSatRunner;
import dev.muster.worker.qubo.cpsat.TeamModel;
import dev.muster.worker.qubo.cpsat.WholeSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One CP-SAT model of many tasks that share experts. Each instance of this class builds and solves one. */
final class JointModel {
    private final Assignment assignment;
    private final CpModel model = CpSatRunner.newModel();
    private final WholeSum loss = new WholeSum();
    /** By pool index: the variables that each take one unit of the expert's capacity. */
    private final Map<Integer, List<BoolVar>> uses = new LinkedHashMap<>();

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
            Offer planned = group.planned(position);
            picked[position] = new BoolVar[own.size()];
            for (int at = 0; at < own.size(); at++) {
                BoolVar variable = joint.model.newBoolVar("");
                picked[position][at] = variable;
                joint.loss.add(variable, best - own.get(at).value());
                Arrays.stream(own.get(at).hired()).forEach(expert -> joint.use(expert, variable));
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
            variables += instance.skillCount() + (instance.hasPairs() ? candidates * (candidates + 1) / 2 : candidates);
        }
        return variables <= mostVariables;
    }

    /** Solves the whole group, which improves its plan and its bound. Returns false if it is proven infeasible. */
    static boolean prove(TaskGroup group, Control control) {
        Assignment assignment = group.assignment;
        JointModel joint = new JointModel(assignment);
        List<TeamModel> teams = new ArrayList<>();
        double ideal = 0;
        for (int position = 0; position < group.tasks.length; position++) {
            Instance instance = Presolve.contested(assignment.problems.get(group.tasks[position]));
            teams.add(joint.add(instance));
            ideal += instance.idealValue();
            if (group.isComplete()) {
                teams.get(position)
                        .hint(instance.candidatesOf(
                                requireNonNull(group.planned(position)).hired()));
            }
        }
        WholeSum.Scaled scaled = joint.loss.scaled();
        CpSolverResponse response = joint.solve(scaled, control);
        if (response.getSolutionCount() > 0) {
            group.tightenBound(ideal - response.getBestObjectiveBound() * scaled.unit());
            Offer[] offers = new Offer[teams.size()];
            for (int position = 0; position < offers.length; position++) {
                TeamModel team = teams.get(position);
                TeamState state = new TeamState(team.instance());
                state.reset(team.read(variable -> isTrue(response, variable)));
                state.removeNeedless();
                // The model rounds fees down, so a team may be over its budget by a hair.
                offers[position] = state.isFeasible()
                        ? assignment.offer(
                                group.tasks[position], team.instance().team(state.members()))
                        : null;
            }
            group.assign(offers);
            group.keepIfBetter();
        }
        return response.getStatus() != CpSolverStatus.INFEASIBLE;
    }

    /** Of an infeasible group's tasks, some that cannot all be staffed, none needlessly if there is time. */
    static List<Problem> conflict(TaskGroup group, Control control) {
        List<Problem> conflict = Arrays.stream(group.tasks)
                .mapToObj(group.assignment.problems::get)
                .filter(problem -> !Scorer.isFeasible(problem, problem.included()))
                .toList();
        for (Problem suspect : conflict) {
            if (control.shouldStop()) {
                break;
            }
            List<Problem> rest = conflict.stream()
                    .filter(problem -> !problem.equals(suspect))
                    .toList();
            JointModel joint = new JointModel(group.assignment);
            rest.forEach(problem -> joint.add(Presolve.contested(problem)));
            conflict = joint.solve(new WholeSum().scaled(), control).getStatus() == CpSolverStatus.INFEASIBLE
                    ? rest
                    : conflict;
        }
        return conflict;
    }

    private TeamModel add(Instance instance) {
        TeamModel team = new TeamModel(model, instance, loss);
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            use(instance.expert(candidate), team.chosen(candidate));
        }
        return team;
    }

    private void use(int expert, BoolVar variable) {
        uses.computeIfAbsent(expert, unused -> new ArrayList<>()).add(variable);
    }

    private CpSolverResponse solve(WholeSum.Scaled objective, Control control) {
        uses.forEach((expert, variables) ->
                model.addLessOrEqual(LinearExpr.sum(variables.toArray(BoolVar[]::new)), assignment.capacity[expert]));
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

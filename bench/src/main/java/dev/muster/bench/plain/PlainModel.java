package dev.muster.bench.plain;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariableProto;
import dev.muster.core.BadInputException;
import dev.muster.core.presolve.Instance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The model that a competent user would write, which the benchmarks compare Muster with: a 0-1 variable for each skill
 * and each candidate, a row that ties each skill to its holders and, for pair costs, a variable for each pair.
 */
public final class PlainModel {
    static {
        Loader.loadNativeLibraries();
    }

    /** The general solvers in OR-Tools, each on one thread and with no tolerated gap. */
    public enum Backend {
        CP_SAT(
                "CP-SAT",
                MPModelRequest.SolverType.SAT_INTEGER_PROGRAMMING,
                "num_workers:1 linearization_level:2 catch_sigint_signal:false"),
        HIGHS(
                "HiGHS",
                MPModelRequest.SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING,
                "threads=1\nmip_rel_gap=0\noutput_flag=false"),
        SCIP("SCIP", MPModelRequest.SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, "limits/gap = 0");

        private final String title;
        private final MPModelRequest.SolverType type;
        private final String parameters;

        Backend(String title, MPModelRequest.SolverType type, String parameters) {
            this.title = title;
            this.type = type;
            this.parameters = parameters;
        }

        @Override
        public String toString() {
            return title;
        }
    }

    /**
     * What a solver made of the model.
     *
     * @param teams one for each instance, as pool indices; empty if it found no solution
     * @param proven whether it proved the teams best or, with none, the model infeasible
     */
    public record Solution(List<int[]> teams, boolean proven) {}

    private final MPModelProto.Builder model = MPModelProto.newBuilder().setMaximize(true);
    private final List<Instance> instances = new ArrayList<>();
    private final List<Integer> firstVariables = new ArrayList<>();

    /** One task. */
    public PlainModel(Instance instance) {
        add(instance);
    }

    /** Tasks on one pool, which include nobody, with a row for each expert's capacity. */
    public PlainModel(List<Instance> tasks) {
        Map<Integer, MPConstraintProto.Builder> capacities = new HashMap<>();
        for (Instance instance : tasks) {
            int first = add(instance);
            for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
                capacities
                        .computeIfAbsent(
                                instance.expert(candidate),
                                expert -> atMost(instance.problem().pool().capacity(expert)))
                        .addVarIndex(first + candidate)
                        .addCoefficient(1);
            }
        }
        capacities.values().forEach(model::addConstraint);
    }

    public Solution solve(Backend backend, long timeLimitMs) {
        MPSolutionResponse response = MPSolver.solveWithProto(MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(backend.type)
                .setSolverSpecificParameters(backend.parameters)
                .setSolverTimeLimitSeconds(timeLimitMs / 1e3)
                .build());
        MPSolverResponseStatus status = response.getStatus();
        if (status.name().contains("INVALID") || status == MPSolverResponseStatus.MPSOLVER_SOLVER_TYPE_UNAVAILABLE) {
            throw new IllegalStateException(backend + " refused the model: " + status + " " + response.getStatusStr());
        }
        boolean solved =
                status == MPSolverResponseStatus.MPSOLVER_OPTIMAL || status == MPSolverResponseStatus.MPSOLVER_FEASIBLE;
        List<int[]> teams = new ArrayList<>();
        for (int at = 0; solved && at < instances.size(); at++) {
            int first = firstVariables.get(at);
            teams.add(instances
                    .get(at)
                    .team(IntStream.range(0, instances.get(at).candidateCount())
                            .filter(candidate -> response.getVariableValue(first + candidate) > 0.5)
                            .toArray()));
        }
        return new Solution(
                teams,
                status == MPSolverResponseStatus.MPSOLVER_OPTIMAL
                        || status == MPSolverResponseStatus.MPSOLVER_INFEASIBLE);
    }

    /** Returns the variable of the instance's first candidate; the others follow it. */
    private int add(Instance instance) {
        if (instance.takesDiameter()) {
            throw new BadInputException("unsupported", "the plain model cannot express the objective diameter-cost");
        }
        int first = model.getVariableCount();
        instances.add(instance);
        firstVariables.add(first);
        MPConstraintProto.Builder size = atMost(instance.sizeLimit());
        MPConstraintProto.Builder budget = atMost(instance.feeLimit());
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            int chosen = variable(-instance.cost(candidate), 0);
            size.addVarIndex(chosen).addCoefficient(1);
            budget.addVarIndex(chosen).addCoefficient(instance.fee(candidate));
        }
        if (instance.sizeLimit() < Integer.MAX_VALUE) {
            model.addConstraint(size);
        }
        if (Double.isFinite(instance.feeLimit())) {
            model.addConstraint(budget);
        }
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            MPConstraintProto.Builder row = atMost(0)
                    .addVarIndex(variable(instance.prize(skill), instance.isRequired(skill) ? 1 : 0))
                    .addCoefficient(1);
            for (int holder : instance.holdersOf(skill)) {
                row.addVarIndex(first + holder).addCoefficient(-1);
            }
            model.addConstraint(row);
        }
        for (int a = 0; a < instance.candidateCount() && instance.sumsPairs(); a++) {
            for (int b = 0; b < a; b++) {
                int both = variable(-instance.pair(a, b), 0);
                model.addConstraint(atMost(1)
                        .addAllVarIndex(List.of(first + a, first + b, both))
                        .addAllCoefficient(List.of(1.0, 1.0, -1.0)));
            }
        }
        return first;
    }

    private int variable(double worth, int least) {
        model.addVariable(MPVariableProto.newBuilder()
                .setLowerBound(least)
                .setUpperBound(1)
                .setIsInteger(true)
                .setObjectiveCoefficient(worth));
        return model.getVariableCount() - 1;
    }

    private static MPConstraintProto.Builder atMost(double limit) {
        return MPConstraintProto.newBuilder().setUpperBound(limit);
    }
}

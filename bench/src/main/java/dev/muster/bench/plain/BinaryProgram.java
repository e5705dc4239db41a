package dev.muster.bench.plain;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariableProto;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A linear objective to maximise over 0-1 variables, under linear rows. Variables are numbered from 0. */
final class BinaryProgram {
    static {
        Loader.loadNativeLibraries();
    }

    /**
     * What a solver found.
     *
     * @param ones the variables that are 1, or null with no solution
     * @param proven whether the solution is the best or, with none, the program infeasible
     */
    record Assignment(@Nullable BitSet ones, boolean proven) {}

    /** A weighted sum of variables, which binds once it is given its limits. */
    final class Row {
        private final MPConstraintProto.Builder terms = MPConstraintProto.newBuilder();

        Row plus(int variable, double coefficient) {
            terms.addVarIndex(variable).addCoefficient(coefficient);
            return this;
        }

        void atMost(double most) {
            between(Double.NEGATIVE_INFINITY, most);
        }

        void between(double least, double most) {
            model.addConstraint(terms.setLowerBound(least).setUpperBound(most));
        }
    }

    private final MPModelProto.Builder model = MPModelProto.newBuilder().setMaximize(true);

    int variableCount() {
        return model.getVariableCount();
    }

    int variable(double worth) {
        return variable(worth, false);
    }

    int variable(double worth, boolean mustBeOne) {
        model.addVariable(MPVariableProto.newBuilder()
                .setLowerBound(mustBeOne ? 1 : 0)
                .setUpperBound(1)
                .setIsInteger(true)
                .setObjectiveCoefficient(worth));
        return model.getVariableCount() - 1;
    }

    Row row() {
        return new Row();
    }

    /** Subtracts the cost when both variables are 1. */
    void chargeForBoth(int a, int b, double cost) {
        int both = variable(-cost);
        row().plus(a, 1).plus(b, 1).plus(both, -1).atMost(1);
    }

    double worthOf(BitSet ones) {
        return ones.stream()
                .mapToDouble(variable -> model.getVariable(variable).getObjectiveCoefficient())
                .sum();
    }

    Assignment solve(GeneralSolver backend, long timeLimitMs, int threads) {
        MPSolutionResponse response = MPSolver.solveWithProto(backend.request(threads)
                .setModel(model)
                .setSolverTimeLimitSeconds(timeLimitMs / 1e3)
                .build());
        MPSolverResponseStatus status = response.getStatus();
        if (status.name().contains("INVALID") || status == MPSolverResponseStatus.MPSOLVER_SOLVER_TYPE_UNAVAILABLE) {
            throw new IllegalStateException(backend + " refused the model: " + status + " " + response.getStatusStr());
        }
        boolean optimal = status == MPSolverResponseStatus.MPSOLVER_OPTIMAL;
        if (!optimal && status != MPSolverResponseStatus.MPSOLVER_FEASIBLE) {
            return new Assignment(null, status == MPSolverResponseStatus.MPSOLVER_INFEASIBLE);
        }
        BitSet ones = new BitSet();
        for (int variable = 0; variable < variableCount(); variable++) {
            ones.set(variable, response.getVariableValue(variable) > 0.5);
        }
        return new Assignment(ones, optimal);
    }
}

package dev.muster.worker.qubo;

import dev.muster.core.BadInputException;
import dev.muster.core.Matcher;
import dev.muster.core.Solver;
import dev.muster.core.SolverName;

/** The table of this module's solvers. */
public final class QuboSolvers {
    private QuboSolvers() {}

    public static Matcher matcher() {
        return new Matcher(QuboSolvers::named);
    }

    public static Solver named(SolverName name) {
        return switch (name) {
            case AUTO -> ExactSolvers.AUTO;
            case EXACT -> ExactSolvers.EXACT;
            case QUBO, ANNEAL, GREEDY, TOPK, GNN, GNN_SIM, GNN_RAND, GNN_WARM, GNN_POOL, PORTFOLIO ->
                throw new BadInputException("unsupported", "solver " + name + " does not run on a QUBO worker");
        };
    }
}

package dev.muster.worker.qubo;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Solver;
import dev.muster.core.SolverName;
import dev.muster.core.heuristic.Greedy;
import dev.muster.core.heuristic.TopK;
import dev.muster.core.qubo.Qubo;
import dev.muster.core.qubo.QuboSolver;
import dev.muster.core.qubo.QuboSolver.Minimum;
import dev.muster.core.qubo.TabuSearch;
import dev.muster.worker.qubo.cpsat.ExactSolvers;
import dev.muster.worker.qubo.cpsat.QuboProver;

/** The table of this module's solvers. */
public final class QuboSolvers {
    private static final Solver QUBO = QuboSolver.refinedBy(QuboProver::refine);

    private QuboSolvers() {}

    public static Matcher matcher() {
        return new Matcher(QuboSolvers::named);
    }

    public static Solver named(SolverName name) {
        return switch (name) {
            case AUTO -> ExactSolvers.AUTO;
            case EXACT -> ExactSolvers.EXACT;
            case QUBO -> QUBO;
            case ANNEAL -> QuboSolver.ANNEAL;
            case GREEDY -> new Greedy();
            case TOPK -> new TopK();
            case GNN, GNN_SIM, GNN_RAND, GNN_WARM, GNN_POOL, PORTFOLIO ->
                throw new BadInputException("unsupported", "solver " + name + " does not run on a QUBO worker");
        };
    }

    /** Minimises any QUBO with {@code anneal}, or with {@code qubo}, which may also prove the minimum. */
    public static Minimum minimise(Qubo qubo, SolverName name, long seed, long timeLimitMs) {
        Control control = Control.within(timeLimitMs);
        if (name == SolverName.ANNEAL) {
            return new Minimum(TabuSearch.minimise(qubo, seed, control), false);
        }
        if (name != SolverName.QUBO) {
            throw new BadInputException("unsupported", "solver " + name + " cannot take a QUBO; use anneal or qubo");
        }
        boolean[] start = TabuSearch.minimise(qubo, seed, control.share(0.5));
        return QuboProver.refine(qubo, start, (double) timeLimitMs, seed, control);
    }
}

package dev.muster.worker.qubo;

import dev.muster.core.Solver;
import dev.muster.core.search.ExactSolver;

final class ExactSolvers {
    static final Solver EXACT = new ExactSolver();
    static final Solver AUTO = EXACT;

    private ExactSolvers() {}
}

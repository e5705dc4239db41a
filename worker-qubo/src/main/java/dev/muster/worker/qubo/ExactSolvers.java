package dev.muster.worker.qubo;

import dev.muster.core.search.EscortedProver;
import dev.muster.core.search.ExactSolver;
import dev.muster.core.search.Prover;
import dev.muster.core.search.TieredProver;

/** The exact solvers, with CP-SAT behind the searches in Java. */
final class ExactSolvers {
    private static final Prover PROVER = new TieredProver(new CpSatProver());

    static final ExactSolver EXACT = new ExactSolver(PROVER);
    static final ExactSolver AUTO = new ExactSolver(new EscortedProver(PROVER));

    private ExactSolvers() {}
}

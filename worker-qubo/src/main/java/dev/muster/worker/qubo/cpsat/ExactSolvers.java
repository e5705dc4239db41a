package dev.muster.worker.qubo.cpsat;

import dev.muster.core.proof.ExactSolver;
import dev.muster.core.proof.Prover;
import dev.muster.core.proof.ProverWithLocalSearch;
import dev.muster.core.proof.TieredProver;

/** The exact solvers, with CP-SAT behind the searches in Java. */
public final class ExactSolvers {
    private static final Prover PROVER = new TieredProver(new CpSatProver());

    public static final ExactSolver EXACT = new ExactSolver(PROVER);
    public static final ExactSolver AUTO = new ExactSolver(new ProverWithLocalSearch(PROVER));

    private ExactSolvers() {}
}

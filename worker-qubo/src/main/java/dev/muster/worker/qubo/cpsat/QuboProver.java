package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.CpSolverResponse;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.SatParameters;
import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.PenaltyTerm;
import dev.muster.core.qubo.Qubo;
import dev.muster.core.qubo.QuboSolver.Minimum;
import java.util.List;
import java.util.function.Consumer;

/**
 * Has CP-SAT improve on a start and prove the QUBO's minimum.
 *
 * <p>A proof changes no team, and on a large QUBO it never comes. So CP-SAT gets a fixed amount of work, in its own
 * deterministic units and in proportion to the time limit, and twice as much again whenever it finds a better point.
 */
public final class QuboProver {
    /** CP-SAT's deterministic seconds for each millisecond of the time limit. One takes 5 to 10 real seconds. */
    private static final double WORK_PER_MS = 2e-5;

    /** Loading a model cannot be interrupted, and takes about a second for this many pairs. */
    private static final long MOST_PAIRS = 1_000_000;

    private final Qubo terms;
    private final List<PenaltyTerm> constraints;
    private final long seed;
    private final Control control;

    private QuboProver(Qubo terms, List<PenaltyTerm> constraints, long seed, Control control) {
        this.terms = terms;
        this.constraints = constraints;
        this.seed = seed;
        this.control = control;
    }

    public static Minimum refine(
            Formulation formulation, boolean[] start, double budgetMs, Control control, Consumer<boolean[]> onBetter) {
        Instance instance = formulation.instance();
        long candidates = instance.candidateCount();
        if (control.shouldStop() || (instance.sumsPairs() && candidates * (candidates - 1) / 2 > MOST_PAIRS)) {
            return new Minimum(start, false);
        }
        long seed = instance.problem().options().seed();
        return new QuboProver(formulation.objective(), formulation.constraints(), seed, control)
                .run(start, budgetMs, onBetter);
    }

    public static Minimum refine(Qubo qubo, boolean[] start, double budgetMs, long seed, Control control) {
        return qubo.pairCount() > MOST_PAIRS
                ? new Minimum(start, false)
                : new QuboProver(qubo, List.of(), seed, control).run(start, budgetMs, point -> {});
    }

    private Minimum run(boolean[] start, double budgetMs, Consumer<boolean[]> onBetter) {
        boolean[] best = start;
        for (double work = budgetMs * WORK_PER_MS; !control.shouldStop(); work *= 2) {
            QuboModel model = new QuboModel(terms, constraints, best, control);
            if (control.shouldStop()) {
                break;
            }
            CpSolverResponse response = CpSatRunner.solve(model.model(), control, seed, tuning(work), null);
            if (response.getSolutionCount() == 0) {
                break;
            }
            boolean[] found = model.point(bit -> response.getSolution(bit.getIndex()) == 1);
            boolean better = energy(found) < energy(best);
            if (better) {
                best = found;
                onBetter.accept(best);
            }
            boolean solved = response.getStatus() == CpSolverStatus.OPTIMAL;
            if (solved || !better) {
                return new Minimum(best, solved && model.proves(found));
            }
        }
        return new Minimum(best, false);
    }

    /** With a good start and a model that is already reduced, CP-SAT's own presolve costs more than the search. */
    private static Consumer<SatParameters.Builder> tuning(double work) {
        return parameters -> parameters
                .setMaxDeterministicTime(work)
                .setCpModelPresolve(false)
                .setCpModelProbingLevel(0)
                .setSymmetryLevel(0);
    }

    private double energy(boolean[] y) {
        double energy = terms.energy(y);
        for (PenaltyTerm constraint : constraints) {
            energy += constraint.penalty(constraint.excess(y));
        }
        return energy;
    }
}

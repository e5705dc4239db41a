package dev.muster.core.qubo;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Penalties;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Scorer;
import dev.muster.core.Solver;
import dev.muster.core.search.Instance;
import dev.muster.core.search.Mend;
import dev.muster.core.search.Presolve;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a team by minimising its QUBO, once for each choice of penalties that the request allows.
 *
 * <p>It never claims a proof or a bound: the penalties charge for covering a skill three times, so the QUBO's minimum
 * need not be a best team.
 */
public final class QuboSolver implements Solver {
    /** The solver {@code anneal}: tabu search alone. */
    public static final QuboSolver ANNEAL = new QuboSolver(null);

    /** A point and whether it is a proven minimum of the QUBO. */
    @SuppressWarnings("ArrayRecordComponent") // Passed on once and never compared.
    public record Minimum(boolean[] point, boolean proven) {}

    /** Goes on from where tabu search ended. */
    @FunctionalInterface
    public interface Refiner {
        /**
         * Returns a point that is no worse than {@code start}.
         *
         * @param budgetMs this formulation's share of the time limit, which unlike the clock is the same on each run
         * @param onBetter hears of each point of less energy
         */
        Minimum refine(
                Formulation formulation,
                boolean[] start,
                double budgetMs,
                Control control,
                Consumer<boolean[]> onBetter);
    }

    private final @Nullable Refiner refiner;

    private QuboSolver(@Nullable Refiner refiner) {
        this.refiner = refiner;
    }

    /** Gives tabu search at most half the time, and the refiner the rest. */
    public static QuboSolver refinedBy(Refiner refiner) {
        return new QuboSolver(refiner);
    }

    @Override
    public Answer solve(Problem problem, Control control) {
        Instance instance = Presolve.asRequested(problem);
        if (instance.isInfeasible()) {
            return Answer.of(null);
        }
        List<Penalties> choices = Formulation.choices(problem.options().penalties());
        double budgetMs = (double) problem.options().timeLimitMs() / choices.size();
        Best best = new Best(problem, control);
        for (int at = 0; at < choices.size() && (at == 0 || !control.shouldStop()); at++) {
            Formulation formulation = Formulation.of(instance, choices.get(at));
            Report report = Report.NONE.withPenalties(formulation.penalties());
            // A team met on the way may beat the minimum's, but it is not the method's own answer.
            Consumer<boolean[]> onBetter =
                    problem.options().polish() ? point -> best.offer(formulation.team(point), report) : point -> {};
            Minimum minimum = minimise(formulation, budgetMs, control.share(1.0 / (choices.size() - at)), onBetter);
            int[] team = formulation.team(minimum.point());
            int[] repaired = choices.size() == 1 ? null : Mend.repair(problem, team, control);
            best.offer(
                    repaired == null ? team : repaired,
                    minimum.proven()
                            ? report.withNote("the QUBO's minimum is proven, which is no proof about the team")
                            : report);
        }
        return best.answer;
    }

    private Minimum minimise(Formulation formulation, double budgetMs, Control control, Consumer<boolean[]> onBetter) {
        long seed = formulation.instance().problem().options().seed();
        if (refiner == null) {
            return new Minimum(TabuSearch.minimise(formulation, seed, control, onBetter), false);
        }
        boolean[] start = TabuSearch.minimise(formulation, seed, control.share(0.5), onBetter);
        return refiner.refine(formulation, start, budgetMs, control, onBetter);
    }

    /** The most valuable team that meets the constraints or, until there is one, the latest for the matcher to mend. */
    private static final class Best {
        private final Problem problem;
        private final Control control;
        private Answer answer = Answer.of(null);
        private double value = Double.NEGATIVE_INFINITY;

        Best(Problem problem, Control control) {
            this.problem = problem;
            this.control = control;
        }

        synchronized void offer(int[] team, Report report) {
            double offered = Scorer.isFeasible(problem, team)
                    ? Scorer.score(problem, team).value()
                    : Double.NEGATIVE_INFINITY;
            if (offered > value) {
                control.improved(team, Double.POSITIVE_INFINITY);
            } else if (offered < value || isSettledTie(team)) {
                return;
            }
            value = offered;
            answer = Answer.of(team).with(report);
        }

        /** Of two feasible teams of equal value, the later stands unless it is larger. */
        private boolean isSettledTie(int[] team) {
            int[] kept = answer.team();
            return kept != null && value > Double.NEGATIVE_INFINITY && kept.length < team.length;
        }
    }
}

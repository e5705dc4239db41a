package dev.muster.core.qubo;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Penalties;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Solver;
import dev.muster.core.Team;
import dev.muster.core.heuristic.Repair;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a team by minimising its QUBO, once for each choice of penalties that the request allows.
 *
 * <p>It never claims a proof or a bound: the penalties charge for covering a skill three times, so the QUBO's minimum
 * need not be a best team. A best team is then among the points of low energy, so with derived penalties the answer is
 * the most valuable team that the search met. With any others and no polish, it is the minimum's, as in the paper.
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
        boolean keepsSamples =
                problem.options().polish() || problem.options().penalties().equals(Penalties.DERIVED);
        Best best = new Best(problem, control);
        for (int at = 0; at < choices.size() && (at == 0 || !control.shouldStop()); at++) {
            Formulation formulation = Formulation.of(instance, choices.get(at));
            Report report = Report.NONE.withPenalties(formulation.penalties());
            Consumer<boolean[]> onBetter =
                    keepsSamples ? point -> best.offer(formulation.team(point), report) : point -> {};
            Minimum minimum = minimise(formulation, budgetMs, control.share(1.0 / (choices.size() - at)), onBetter);
            int[] team = formulation.team(minimum.point());
            int[] repaired = choices.size() == 1 ? null : Repair.repair(problem, team, control);
            best.offer(repaired == null ? team : repaired, report);
            if (minimum.proven() && best.answer.report().equals(report)) {
                best.answer = best.answer.with(
                        report.withNote("the QUBO's minimum is proven, which is no proof about the team"));
            }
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
        private static final Comparator<Team> ORDER = Comparator.comparingDouble(Team::value)
                .thenComparingDouble(Team::coverage)
                .thenComparingInt(team -> -team.members().size());

        private final Problem problem;
        private final Control control;
        private Answer answer = Answer.of(null);
        private @Nullable Team kept;

        Best(Problem problem, Control control) {
            this.problem = problem;
            this.control = control;
        }

        void offer(int[] members, Report report) {
            Team team = Scorer.isFeasible(problem, members) ? Scorer.score(problem, members) : null;
            if (kept == null || (team != null && ORDER.compare(team, kept) > 0)) {
                kept = team;
                answer = Answer.of(members).with(report);
                if (team != null) {
                    control.improved(members, Double.POSITIVE_INFINITY);
                }
            }
        }
    }
}

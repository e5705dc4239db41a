package dev.muster.bench.paper;

import dev.muster.core.Objective;
import dev.muster.core.Result;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One solver's run over the tasks of one set and objective.
 *
 * @param transfer whether the solver had learnt from other tasks of the set
 * @param outcomes one for each task that some team can meet; never empty
 * @param seconds the whole run, on all cores
 */
record Trial(String set, Objective objective, boolean transfer, String solver, List<Outcome> outcomes, double seconds) {

    /** A result beside its task's best value. Without a team, it counts as 0 throughout. */
    record Outcome(Result result, double optimum) {
        double value() {
            return of(Team::value);
        }

        double coverage() {
            return of(Team::coverage);
        }

        double size() {
            return of(team -> team.members().size());
        }

        boolean isOptimal() {
            return result.team() != null && value() >= Amounts.floor(optimum);
        }

        /** The value over the optimum. An optimum of 0 or less has no scale, so it is either reached or not. */
        double ratio() {
            if (optimum > 0) {
                return value() / optimum;
            }
            return isOptimal() ? 1 : 0;
        }

        private double of(ToDoubleFunction<Team> figure) {
            Team team = result.team();
            return team == null ? 0 : figure.applyAsDouble(team);
        }
    }

    double mean(ToDoubleFunction<Outcome> figure) {
        return outcomes.stream().mapToDouble(figure).average().orElseThrow();
    }

    double ratio() {
        return mean(Outcome::ratio);
    }

    double optimalShare() {
        return mean(outcome -> outcome.isOptimal() ? 1 : 0);
    }

    double meanMs() {
        return mean(outcome -> outcome.result().solveMs());
    }

    List<Outcome> failures() {
        return outcomes.stream()
                .filter(outcome -> outcome.result().team() == null)
                .toList();
    }

    /** Whether the solver found no team at all, as when it cannot run here. */
    boolean failed() {
        return failures().size() == outcomes.size();
    }
}

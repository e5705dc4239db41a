package dev.muster.bench.paper;

import dev.muster.core.Objective;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Some trials, in the order in which they ran, and the ways to slice them. */
record Findings(List<Trial> trials) {
    Findings where(Predicate<Trial> wanted) {
        return new Findings(trials.stream().filter(wanted).toList());
    }

    Findings ofSet(String set) {
        return where(trial -> trial.set().equals(set));
    }

    Findings ofSolver(String solver) {
        return where(trial -> trial.solver().equals(solver));
    }

    Findings ofObjective(Objective objective) {
        return where(trial -> trial.objective() == objective);
    }

    Findings ofTransfer(boolean transfer) {
        return where(trial -> trial.transfer() == transfer);
    }

    boolean isEmpty() {
        return trials.isEmpty();
    }

    List<String> sets() {
        return distinct(Trial::set);
    }

    List<String> solvers() {
        return distinct(Trial::solver);
    }

    List<Objective> objectives() {
        return distinct(Trial::objective);
    }

    /** Each trial counts the same. */
    double mean(ToDoubleFunction<Trial> figure) {
        return trials.stream().mapToDouble(figure).average().orElse(Double.NaN);
    }

    double worstRatio() {
        return trials.stream().mapToDouble(Trial::ratio).min().orElse(Double.NaN);
    }

    double tasksPerSecond() {
        return mean(trial -> trial.outcomes().size()) / mean(Trial::seconds);
    }

    private <T> List<T> distinct(Function<Trial, T> key) {
        return trials.stream().map(key).distinct().toList();
    }
}

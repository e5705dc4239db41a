package dev.muster.core.explain;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.problem.Constraint;
import dev.muster.core.problem.Scorer;
import dev.muster.core.proof.ExactSolver;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Says why a task is infeasible: a set of its constraints that conflict and that would not without any one of them,
 * and the smallest change of one limit, or the one constraint to drop, that makes the whole task feasible.
 */
public final class Conflict {
    /** The proof may have used up the time limit, and a reason is still worth this much. */
    private static final long LEAST_MS = 1000;

    /** One of a constraint's parts. The option {@code k} is a part with no constraint. */
    private record Part(@Nullable Constraint constraint, int position, String name) {}

    private final Problem problem;
    private final Task task;
    private final Control control;
    private final List<Part> all = new ArrayList<>();
    private boolean outOfTime;

    private Conflict(Problem problem, Control control) {
        this.problem = problem;
        this.control = control;
        task = problem.task();
        for (Constraint constraint : Constraint.values()) {
            List<String> names = constraint.parts(task);
            for (int position = 0; position < names.size(); position++) {
                all.add(new Part(constraint, position, names.get(position)));
            }
        }
        if (problem.objective() == Objective.MAX_K_COVER) {
            all.add(new Part(null, 0, "k " + problem.options().k()));
        }
    }

    /** The problem must be infeasible. */
    public static String describe(Problem problem, Control control) {
        long leftMs = TimeUnit.NANOSECONDS.toMillis(control.remainingNanos());
        return new Conflict(problem, Control.within(Math.max(leftMs, LEAST_MS), control::isCancelled)).describe();
    }

    private String describe() {
        List<Part> conflict = minimalConflict();
        String cause = conflict.size() == 1 && conflict.get(0).constraint() == Constraint.REQUIRED
                ? "nobody in the pool has the required skill "
                        + quote(task.required().get(conflict.get(0).position()))
                : "these constraints conflict: "
                        + conflict.stream().map(Part::name).collect(joining(", "));
        if (outOfTime) {
            return cause + " (time ran out before the list was cut down)";
        }
        String remedy = higherBudget(conflict)
                .or(this::largerTeam)
                .or(() -> oneFewer(conflict))
                .orElse("no single change is enough");
        return cause + "; " + (outOfTime ? "time ran out before a change that helps was found" : remedy);
    }

    /** Drops runs of constraints while the rest still conflict, long runs first, since most of many are innocent. */
    private List<Part> minimalConflict() {
        List<Part> conflict = all;
        for (int run = Integer.highestOneBit(all.size()); run > 0; run /= 2) {
            for (int from = 0; from < conflict.size() && !outOfTime; ) {
                List<Part> rest = new ArrayList<>(conflict);
                rest.subList(from, Math.min(rest.size(), from + run)).clear();
                Answer answer = solve(keeping(rest), Objective.MAX_K_COVER, k(rest));
                if (answer.team() == null && answer.proven()) {
                    conflict = rest;
                } else {
                    from += run;
                }
            }
        }
        return conflict;
    }

    private Optional<String> higherBudget(List<Part> conflict) {
        if (conflict.stream().noneMatch(part -> part.constraint() == Constraint.BUDGET)) {
            return Optional.empty();
        }
        Task unlimited =
                task.toBuilder().budget(null).maxSize(problem.sizeLimit()).build();
        int[] cheapest = solve(unlimited, Objective.LINEAR_COST, 0).team();
        if (cheapest == null) {
            return Optional.empty();
        }
        double fees = Scorer.fees(problem.pool(), cheapest);
        double shown = Amounts.clean(fees, fees);
        return Optional.of(
                needs() + " a budget of at least " + Amounts.text(Amounts.ceiling(shown) >= fees ? shown : fees));
    }

    private Optional<String> largerTeam() {
        Task unlimited = task.toBuilder().maxSize(null).build();
        int[] team = problem.sizeLimit() == Integer.MAX_VALUE
                ? null
                : solve(unlimited, Objective.MAX_K_COVER, Integer.MAX_VALUE).team();
        if (team == null) {
            return Optional.empty();
        }
        int size = team.length;
        while (size > problem.sizeLimit() + 1
                && solve(unlimited, Objective.MAX_K_COVER, size - 1).team() != null) {
            size--;
        }
        Integer maxSize = task.maxSize();
        String names = maxSize == null || maxSize >= size ? "k" : k(all) < size ? "maxSize and k" : "maxSize";
        return Optional.of(needs() + " a " + names + " of at least " + size);
    }

    /** A constraint whose going is enough is part of every conflict, so of this one. */
    private Optional<String> oneFewer(List<Part> conflict) {
        for (Part part : conflict) {
            List<Part> rest = new ArrayList<>(all);
            rest.remove(part);
            if (solve(keeping(rest), Objective.MAX_K_COVER, k(rest)).team() != null) {
                return Optional.of("the task is feasible without " + part.name());
            }
        }
        return Optional.empty();
    }

    private String needs() {
        if (task.include().isEmpty()) {
            return "required skills need";
        }
        return task.required().isEmpty() ? "included experts need" : "required skills and included experts need";
    }

    private Task keeping(List<Part> parts) {
        Task kept = task;
        for (Constraint constraint : Constraint.values()) {
            BitSet positions = new BitSet();
            parts.stream()
                    .filter(part -> part.constraint() == constraint)
                    .forEach(part -> positions.set(part.position()));
            kept = constraint.keeping(kept, positions::get);
        }
        return kept;
    }

    private int k(List<Part> parts) {
        return parts.stream().anyMatch(part -> part.constraint() == null)
                ? problem.options().k()
                : Integer.MAX_VALUE;
    }

    /** Finds a team with no prizes: any team for max-k-cover, else the cheapest. */
    private Answer solve(Task relaxed, Objective objective, int k) {
        List<String> skills = relaxed.required().isEmpty() ? relaxed.skills().subList(0, 1) : relaxed.required();
        Task bare = relaxed.toBuilder().skills(skills).weights(Map.of()).build();
        Options options = Options.builder().objective(objective).lambda(0).k(k).build();
        Answer answer = outOfTime
                ? Answer.of(null)
                : new ExactSolver().solve(Problem.of(problem.pool(), bare, options), control);
        outOfTime |= !answer.proven() || control.shouldStop();
        return answer;
    }
}

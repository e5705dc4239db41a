package dev.muster.core;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.search.ExactSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Says why a task is infeasible: a set of its constraints that conflict and that would not without any one of them,
 * and the smallest change of one limit, or the one constraint to drop, that makes the whole task feasible.
 */
final class Conflict {
    /** The proof may have used up the time limit, and a reason is still worth this much. */
    private static final long LEAST_MS = 1000;

    private enum Kind {
        EXCLUDE,
        INCLUDE,
        REQUIRED,
        BUDGET,
        MAX_SIZE,
        K
    }

    /** The subject is a skill, an expert id or the limit as text. */
    private record Constraint(Kind kind, String subject) {
        @Override
        public String toString() {
            return switch (kind) {
                case EXCLUDE -> "exclude " + quote(subject);
                case INCLUDE -> "include " + quote(subject);
                case REQUIRED -> "required " + quote(subject);
                case BUDGET -> "budget " + subject;
                case MAX_SIZE -> "maxSize " + subject;
                case K -> "k " + subject;
            };
        }
    }

    private final Problem problem;
    private final Task task;
    private final Control control;
    private final List<Constraint> all = new ArrayList<>();
    private boolean outOfTime;

    private Conflict(Problem problem, Control control) {
        this.problem = problem;
        this.control = control;
        task = problem.task();
        task.exclude().forEach(id -> all.add(new Constraint(Kind.EXCLUDE, id)));
        task.include().forEach(id -> all.add(new Constraint(Kind.INCLUDE, id)));
        task.required().forEach(skill -> all.add(new Constraint(Kind.REQUIRED, skill)));
        Optional.ofNullable(task.budget())
                .ifPresent(budget -> all.add(new Constraint(Kind.BUDGET, Amounts.text(budget))));
        Optional.ofNullable(task.maxSize()).ifPresent(size -> all.add(new Constraint(Kind.MAX_SIZE, size.toString())));
        if (problem.objective() == Objective.MAX_K_COVER) {
            all.add(new Constraint(Kind.K, Integer.toString(problem.options().k())));
        }
    }

    /** The problem must be infeasible. */
    static String describe(Problem problem, Control control) {
        return new Conflict(problem, control.atLeast(LEAST_MS)).describe();
    }

    private String describe() {
        List<Constraint> conflict = minimalConflict();
        String cause = conflict.size() == 1 && conflict.get(0).kind() == Kind.REQUIRED
                ? "nobody in the pool has the required skill "
                        + quote(conflict.get(0).subject())
                : "these constraints conflict: "
                        + conflict.stream().map(Constraint::toString).collect(joining(", "));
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
    private List<Constraint> minimalConflict() {
        List<Constraint> conflict = all;
        for (int run = Integer.highestOneBit(all.size()); run > 0; run /= 2) {
            for (int from = 0; from < conflict.size() && !outOfTime; ) {
                List<Constraint> rest = new ArrayList<>(conflict);
                rest.subList(from, Math.min(rest.size(), from + run)).clear();
                Answer answer = solve(rest, Objective.MAX_K_COVER, null);
                if (answer.team() == null && answer.proven()) {
                    conflict = rest;
                } else {
                    from += run;
                }
            }
        }
        return conflict;
    }

    private Optional<String> higherBudget(List<Constraint> conflict) {
        List<Constraint> budget = ofKinds(conflict, Kind.BUDGET);
        int[] cheapest = budget.isEmpty()
                ? null
                : solve(without(all, budget), Objective.LINEAR_COST, null).team();
        if (cheapest == null) {
            return Optional.empty();
        }
        double fees = Scorer.fees(problem.pool(), cheapest);
        double shown = Amounts.clean(fees, fees);
        return Optional.of(
                needs() + " a budget of at least " + Amounts.text(Amounts.ceiling(shown) >= fees ? shown : fees));
    }

    private Optional<String> largerTeam() {
        List<Constraint> limits = ofKinds(all, Kind.MAX_SIZE, Kind.K);
        List<Constraint> rest = without(all, limits);
        int[] team = limits.isEmpty()
                ? null
                : solve(rest, Objective.MAX_K_COVER, null).team();
        if (team == null) {
            return Optional.empty();
        }
        int size = team.length;
        while (size > problem.sizeLimit() + 1
                && solve(rest, Objective.MAX_K_COVER, size - 1).team() != null) {
            size--;
        }
        int least = size;
        String names = limits.stream()
                .filter(limit -> Integer.parseInt(limit.subject()) < least)
                .map(limit -> limit.kind() == Kind.K ? "k" : "maxSize")
                .collect(joining(" and "));
        return Optional.of(needs() + " a " + names + " of at least " + least);
    }

    /** A constraint whose going is enough is part of every conflict, so of this one. */
    private Optional<String> oneFewer(List<Constraint> conflict) {
        return ofKinds(conflict, Kind.EXCLUDE, Kind.INCLUDE, Kind.REQUIRED).stream()
                .filter(constraint -> solve(without(all, List.of(constraint)), Objective.MAX_K_COVER, null)
                                .team()
                        != null)
                .findFirst()
                .map(constraint -> "the task is feasible without " + constraint);
    }

    private String needs() {
        if (task.include().isEmpty()) {
            return "required skills need";
        }
        return task.required().isEmpty() ? "included experts need" : "required skills and included experts need";
    }

    /** Finds a team under these constraints alone, with no prizes: any team for max-k-cover, else the cheapest. */
    private Answer solve(List<Constraint> constraints, Objective objective, @Nullable Integer size) {
        List<String> required = subjects(constraints, Kind.REQUIRED);
        Task relaxed = Task.builder(
                        task.id(), required.isEmpty() ? task.skills().subList(0, 1) : required)
                .required(required)
                .include(subjects(constraints, Kind.INCLUDE))
                .exclude(subjects(constraints, Kind.EXCLUDE))
                .budget(ofKinds(constraints, Kind.BUDGET).isEmpty() ? null : task.budget())
                .maxSize(ofKinds(constraints, Kind.MAX_SIZE, Kind.K).stream()
                        .map(limit -> Integer.valueOf(limit.subject()))
                        .min(Integer::compare)
                        .orElse(size))
                .build();
        Options options = Options.builder()
                .objective(objective)
                .lambda(0)
                .k(Integer.MAX_VALUE)
                .build();
        Answer answer = outOfTime
                ? Answer.of(null)
                : new ExactSolver().solve(Problem.of(problem.pool(), relaxed, options), control);
        outOfTime |= !answer.proven() || control.shouldStop();
        return answer;
    }

    private static List<String> subjects(List<Constraint> constraints, Kind kind) {
        return ofKinds(constraints, kind).stream().map(Constraint::subject).toList();
    }

    private static List<Constraint> ofKinds(List<Constraint> constraints, Kind... kinds) {
        List<Kind> wanted = List.of(kinds);
        return constraints.stream()
                .filter(constraint -> wanted.contains(constraint.kind()))
                .toList();
    }

    private static List<Constraint> without(List<Constraint> constraints, List<Constraint> dropped) {
        return constraints.stream()
                .filter(constraint -> !dropped.contains(constraint))
                .toList();
    }
}

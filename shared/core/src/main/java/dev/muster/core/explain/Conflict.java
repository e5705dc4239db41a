package dev.muster.core.explain;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Control;
import dev.muster.core.Explanation.Funnel;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import dev.muster.core.problem.Constraint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Says why a task is infeasible: a set of its constraints that conflict and that would not without any one of them,
 * then the smallest change that {@link Remedy helps}, and the funnel of each need in the set that has too few takers.
 */
public final class Conflict {
    /** A worker may have given the proof only a short budget. A reason gets this much, if the time limit has room for it. */
    private static final long LEAST_MS = 1000;

    private static final int MOST_FUNNELS = 3;

    /** One of a constraint's parts or, with no constraint, one of the two conditions that come from outside the task. */
    record Part(@Nullable Constraint constraint, int position, String name) {
        private static final int K = 0;
        private static final int AVAILABILITY = 1;

        boolean isK() {
            return constraint == null && position == K;
        }

        boolean isAvailability() {
            return constraint == null && position == AVAILABILITY;
        }
    }

    private final Problem problem;
    private final Task task;
    private final Trials trials;
    private final int k;
    private final List<Part> all = new ArrayList<>();

    private Conflict(Problem problem, Control control) {
        this.problem = problem;
        task = Trials.bare(problem.task());
        trials = new Trials(problem, control);
        for (Constraint constraint : Constraint.values()) {
            List<String> names = constraint.parts(task);
            for (int position = 0; position < names.size(); position++) {
                all.add(new Part(constraint, position, names.get(position)));
            }
        }
        k = problem.objective() == Objective.MAX_K_COVER ? problem.options().k() : Integer.MAX_VALUE;
        if (problem.objective() == Objective.MAX_K_COVER) {
            all.add(new Part(null, Part.K, "k " + k));
        }
        if (problem.availability() != null) {
            all.add(new Part(
                    null,
                    Part.AVAILABILITY,
                    "being free " + problem.demand().days() + (task.load() == null ? "" : " for load " + task.load())));
        }
    }

    /** The problem must be infeasible. */
    public static String describe(Problem problem, Control control) {
        long leftMs = TimeUnit.NANOSECONDS.toMillis(control.remainingNanos());
        return new Conflict(
                        problem,
                        Control.within(
                                Math.max(
                                        leftMs,
                                        Math.min(
                                                LEAST_MS,
                                                problem.options().timeLimitMs() - (long) control.elapsedMs())),
                                control::isCancelled))
                .describe();
    }

    private String describe() {
        List<Part> conflict = minimalConflict();
        String cause = cause(conflict);
        if (trials.isOutOfTime()) {
            return cause + " (time ran out before the list was cut down)";
        }
        String remedy = new Remedy(problem, task, k, trials).find(conflict).orElse("no single change is enough");
        return cause + "; " + (trials.isOutOfTime() ? "time ran out before a change that helps was found" : remedy)
                + shortages(conflict) + busyExperts(conflict);
    }

    private String cause(List<Part> conflict) {
        Part first = conflict.get(0);
        if (conflict.size() == 1 && first.constraint() == Constraint.REQUIRED) {
            return "nobody in the pool has the required skill "
                    + quote(task.required().get(first.position()))
                    + Notes.didYouMean(problem.pool(), task.required().get(first.position()));
        }
        if (conflict.size() == 1
                && (first.constraint() == Constraint.ROLES || first.constraint() == Constraint.RULES)) {
            return "too few experts fit " + first.name();
        }
        return "these constraints conflict: "
                + conflict.stream().map(Part::name).collect(joining(", "));
    }

    /** Drops runs of constraints while the rest still conflict, long runs first, since most of many are innocent. */
    private List<Part> minimalConflict() {
        List<Part> conflict = all;
        for (int run = Integer.highestOneBit(all.size()); run > 0; run /= 2) {
            for (int from = 0; from < conflict.size() && !trials.isOutOfTime(); ) {
                List<Part> rest = new ArrayList<>(conflict);
                rest.subList(from, Math.min(rest.size(), from + run)).clear();
                int most = rest.stream().anyMatch(Part::isK) ? k : Integer.MAX_VALUE;
                int[] team = rest.stream().anyMatch(Part::isAvailability)
                        ? trials.anyTeam(keeping(rest), most)
                        : trials.anyTeamIfAllFree(keeping(rest), most);
                if (team == null && !trials.isOutOfTime()) {
                    conflict = rest;
                } else {
                    from += run;
                }
            }
        }
        return conflict;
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

    private String busyExperts(List<Part> conflict) {
        if (conflict.stream().noneMatch(Part::isAvailability)) {
            return "";
        }
        String overload = BusyExperts.loadAboveEveryone(problem);
        return overload != null
                ? "; " + overload
                : BusyExperts.among(Problem.of(problem.pool(), task, problem.options(), problem.schedule())).stream()
                        .limit(MOST_FUNNELS)
                        .map(busy -> "; " + busy.reason())
                        .collect(joining());
    }

    private String shortages(List<Part> conflict) {
        return conflict.stream()
                .<String>mapMulti((part, sink) -> {
                    Funnel funnel = funnel(part);
                    if (funnel != null && Funnels.isShort(funnel)) {
                        sink.accept("; for " + part.name() + ": " + funnel.text());
                    }
                })
                .limit(MOST_FUNNELS)
                .collect(joining());
    }

    private @Nullable Funnel funnel(Part part) {
        if (part.constraint() == Constraint.ROLES) {
            Role role = task.roles().get(part.position());
            return Funnels.of(problem, role.profile(), role.count());
        }
        if (part.constraint() == Constraint.RULES && task.rules().get(part.position()) instanceof Rule.Count count) {
            return Funnels.of(problem, count.profile(), count.least());
        }
        if (part.constraint() == Constraint.REQUIRED
                && !(task.levels().isEmpty() && task.where().isEmpty())) {
            return Funnels.ofSkill(
                    problem, problem.task().skills().indexOf(task.required().get(part.position())));
        }
        return null;
    }
}

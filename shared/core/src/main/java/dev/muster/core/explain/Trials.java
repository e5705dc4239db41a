package dev.muster.core.explain;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Filter;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Need;
import dev.muster.core.proof.ExactSolver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tries variants of an infeasible task for any team at all, until time runs out. */
final class Trials {
    /** Stands in where a variant would otherwise ask for nothing, which no task may. It is never required. */
    private static final String ANY_SKILL = "-";

    private record Seats(Profile profile, int count, Map<String, Filter> where) {}

    private final Map<Seats, Boolean> shortages = new HashMap<>();
    private final Pool pool;
    private final Schedule schedule;
    private final Control control;
    private boolean outOfTime;

    Trials(Problem problem, Control control) {
        pool = problem.pool();
        schedule = problem.schedule();
        this.control = control;
    }

    /** The task without what only a team's value depends on. */
    static Task bare(Task task) {
        Map<String, Double> levels = new LinkedHashMap<>(task.levels());
        levels.keySet().retainAll(new HashSet<>(task.required()));
        return task.toBuilder()
                .skills(task.required().isEmpty() ? List.of(ANY_SKILL) : task.required())
                .weights(Map.of())
                .levels(levels)
                .roles(task.roles().stream().filter(role -> !role.optional()).toList())
                .prefer(List.of())
                .build();
    }

    /** Once true, a trial that found no team proves nothing. */
    boolean isOutOfTime() {
        return outOfTime;
    }

    /** Some team of at most {@code k} members, or null. */
    int @Nullable [] anyTeam(Task task, int k) {
        return solve(
                task,
                schedule,
                Options.builder().objective(Objective.MAX_K_COVER).k(k));
    }

    /** The same if everyone were free. */
    int @Nullable [] anyTeamIfAllFree(Task task, int k) {
        return solve(
                BusyExperts.undated(task),
                BusyExperts.unbooked(schedule),
                Options.builder().objective(Objective.MAX_K_COVER).k(k));
    }

    /** The team of the least fees, or null. */
    int @Nullable [] cheapestTeam(Task task) {
        return solve(task, schedule, Options.builder().objective(Objective.LINEAR_COST));
    }

    /** Whether too few fit the role even if all are free. Most variants share their roles, so the answers are kept. */
    private boolean isShort(Role role, Map<String, Filter> where) {
        return shortages.computeIfAbsent(new Seats(role.profile(), role.count(), where), seats -> {
            Need admitted = Need.of(pool, new Profile(List.of(), Map.of(), where, null));
            return Need.of(pool, seats.profile(), admitted::isMetBy, 1).isMetByFewerThan(seats.count());
        });
    }

    private int @Nullable [] solve(Task task, Schedule among, Options.Builder options) {
        // Members who are kept on from a booking need not pass the filters.
        Map<String, Filter> where = among.kept().isEmpty() ? task.where() : Map.of();
        if (outOfTime || task.roles().stream().anyMatch(role -> !role.optional() && isShort(role, where))) {
            return null;
        }
        Problem problem = Problem.of(pool, bare(task), options.lambda(0).build(), among);
        if (problem.staffing().isStructured() && !problem.objective().countsFees()) {
            Instance sample = Presolve.sample(problem);
            int[] team = sample.isHopeless()
                    ? null
                    : new ExactSolver().best(sample, control).team();
            if (team != null || sample.isHopeless()) {
                return team;
            }
        }
        Answer answer = new ExactSolver().solve(problem, control);
        outOfTime = !answer.proven() || control.shouldStop();
        return answer.team();
    }
}

package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one task: a job without its id and pool version.
 *
 * @param team the best team so far; null while none that meets the constraints is known
 * @param optimal true only with a proof about the team objective, and about any alternatives and frontier
 * @param bound no team has a greater value, where such a number is known
 * @param solver the solver that found the team
 * @param reason explains {@link Status#INFEASIBLE} and {@link Status#FAILED}
 * @param alternatives the best distinct teams, best first
 * @param frontier the cheapest team for each level of coverage, by rising coverage
 * @param unstaffed whether an allocation left this optional task out, with the empty team
 */
public record Result(
        String taskId,
        Status status,
        @Nullable Team team,
        boolean optimal,
        @Nullable Double bound,
        SolverName solver,
        double solveMs,
        @Nullable String reason,
        List<Team> alternatives,
        List<Team> frontier,
        @Nullable Explanation explanation,
        Report report,
        boolean unstaffed) {
    /** A result of a task that was not left out. */
    public Result(
            String taskId,
            Status status,
            @Nullable Team team,
            boolean optimal,
            @Nullable Double bound,
            SolverName solver,
            double solveMs,
            @Nullable String reason,
            List<Team> alternatives,
            List<Team> frontier,
            @Nullable Explanation explanation,
            Report report) {
        this(
                taskId,
                status,
                team,
                optimal,
                bound,
                solver,
                solveMs,
                reason,
                alternatives,
                frontier,
                explanation,
                report,
                false);
    }

    /** A task that has no team: it is queued, has just started, or ended for the given reason. */
    public static Result without(String taskId, Status status, SolverName solver, @Nullable String reason) {
        return new Result(
                taskId, status, null, false, null, solver, 0, reason, List.of(), List.of(), null, Report.NONE);
    }

    /** The same team under another status, as when a running job is cancelled. */
    public Result withStatus(Status newStatus, @Nullable String newReason) {
        return new Result(
                taskId,
                newStatus,
                team,
                optimal,
                bound,
                solver,
                solveMs,
                newReason,
                alternatives,
                frontier,
                explanation,
                report,
                unstaffed);
    }

    public Result withSolveMs(double totalMs) {
        return new Result(
                taskId,
                status,
                team,
                optimal,
                bound,
                solver,
                totalMs,
                reason,
                alternatives,
                frontier,
                explanation,
                report,
                unstaffed);
    }

    public Result withBound(@Nullable Double newBound) {
        return new Result(
                taskId,
                status,
                team,
                optimal,
                newBound,
                solver,
                solveMs,
                reason,
                alternatives,
                frontier,
                explanation,
                report,
                unstaffed);
    }
}

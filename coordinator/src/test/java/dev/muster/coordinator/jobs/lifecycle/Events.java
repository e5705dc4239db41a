package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.core.Goal;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import java.util.List;
import java.util.stream.IntStream;

/** Short ways to make events. Task n is called tn, and a team's one member is named after its value. */
public final class Events {
    public static final long START = 1_000_000;
    public static final long TIME_LIMIT_MS = 1000;
    public static final long EXPIRY_MS = 10_000;

    private Events() {}

    public static Accepted accepted(String id, Kind kind, int count) {
        return header(id, kind, SolverName.AUTO, count, START, null, true);
    }

    public static Accepted header(
            String id, Kind kind, SolverName solver, int count, long time, String fingerprint, boolean complete) {
        return header(id, kind, solver, count, time, fingerprint, complete, Goal.VALUE);
    }

    public static Accepted header(
            String id,
            Kind kind,
            SolverName solver,
            int count,
            long time,
            String fingerprint,
            boolean complete,
            Goal goal) {
        return new Accepted(
                id,
                kind,
                "pool",
                solver,
                "t0",
                count,
                TIME_LIMIT_MS,
                time,
                time + EXPIRY_MS,
                fingerprint,
                complete,
                "me",
                goal,
                false,
                null);
    }

    public static JobEvent queued(String id, int first, int count) {
        return new JobEvent.Queued(
                id,
                null,
                first,
                IntStream.range(first, first + count)
                        .mapToObj(index -> "t" + index)
                        .toList());
    }

    public static JobEvent improved(String id, JobLine... lines) {
        return new JobEvent.Improved(id, null, List.of(lines));
    }

    public static JobEvent ended(String id, JobLine... lines) {
        return new JobEvent.Ended(id, null, List.of(lines));
    }

    public static JobEvent cancelled(String id) {
        return new JobEvent.Stopped(id, Status.CANCELLED, null);
    }

    public static JobLine team(int index, Status status, double value) {
        return line(index, result(index, status, value, false, null, SolverName.EXACT));
    }

    public static JobLine noTeam(int index, Status status, SolverName solver) {
        return line(index, Result.without("t" + index, status, solver, status == Status.FAILED ? "broken" : null));
    }

    public static JobLine line(int index, Result result) {
        return JobLine.of(index, new Job("job" + index, result, 7L));
    }

    public static Result result(
            int index, Status status, double value, boolean optimal, Double bound, SolverName solver) {
        Team team = new Team(List.of("worth " + (int) value), value, 1, 1, List.of("java"), List.of());
        return new Result(
                "t" + index, status, team, optimal, bound, solver, 0, null, List.of(), List.of(), null, Report.NONE);
    }
}

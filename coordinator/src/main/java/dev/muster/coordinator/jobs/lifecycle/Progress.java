package dev.muster.coordinator.jobs.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Goal;
import dev.muster.core.Result;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a task that has started and not ended.
 *
 * @param best the best team that any worker has told of, under the tightest bound
 * @param startedAt when the first worker started, or {@link #NOT_STARTED} if the only news so far is a refusal
 * @param racersDone a bit for each kind of worker that has finished its part of a race
 */
public record Progress(Job best, long startedAt, int racersDone) {
    static final long NOT_STARTED = Long.MAX_VALUE;
    private static final int ALL_RACERS = bit(Worker.QUBO) | bit(Worker.GNN);

    /** On a tie the earlier team stays. */
    Progress with(Goal goal, Job news, long newsStartedAt) {
        int newer = compareVersions(news);
        if (newer != 0) {
            return new Progress(newer > 0 ? news : best, Math.min(startedAt, newsStartedAt), racersDone);
        }
        Job better = isBetter(goal, best.result(), news.result()) || isTie(goal, best, news) ? best : news;
        Double bound = best.result().bound();
        Double newBound = news.result().bound();
        if (bound == null || (newBound != null && newBound < bound)) {
            bound = newBound;
        }
        return new Progress(withBound(better, bound), Math.min(startedAt, newsStartedAt), racersDone);
    }

    /**
     * Positive if the news is of a search on a later pool or calendar, where the team held may no longer exist, and
     * negative if on an earlier one. Two kinds of worker race on whatever each of them started with.
     */
    int compareVersions(Job news) {
        boolean rivals = (best.result().solver().worker() == Worker.GNN)
                != (news.result().solver().worker() == Worker.GNN);
        return rivals
                ? 0
                : compareVersions(
                        news.poolVersion(), news.calendarVersion(), best.poolVersion(), best.calendarVersion());
    }

    /** Zero if either was not solved on any pool. */
    static int compareVersions(
            @Nullable Long pool, @Nullable Long calendar, @Nullable Long otherPool, @Nullable Long otherCalendar) {
        if (pool == null || otherPool == null) {
            return 0;
        }
        return pool.equals(otherPool)
                ? Long.compare(requireNonNullElse(calendar, 0L), requireNonNullElse(otherCalendar, 0L))
                : pool.compareTo(otherPool);
    }

    Progress withoutRacer(Worker racer) {
        return new Progress(best, startedAt, racersDone | bit(racer));
    }

    boolean isRaceOver() {
        return racersDone == ALL_RACERS;
    }

    public Job as(Status status, @Nullable String reason) {
        return best.withResult(best.result().withStatus(status, reason));
    }

    static boolean isBetter(Goal goal, Result result, Result than) {
        Team team = result.team();
        Team other = than.team();
        return team != null && (other == null || goal.order().compare(team, other) > 0);
    }

    /** The same team again is no tie, as a racer's result adds the explanation and the report. */
    private static boolean isTie(Goal goal, Job held, Job news) {
        Team team = held.result().team();
        return team != null
                && !isBetter(goal, news.result(), held.result())
                && !team.equals(news.result().team());
    }

    private static Job withBound(Job job, @Nullable Double bound) {
        Result result = job.result();
        Team team = result.team();
        if (team == null || bound == null) {
            return job;
        }
        return job.withResult(result.withBound(Math.max(bound, team.value())));
    }

    private static int bit(Worker racer) {
        return racer == Worker.QUBO ? 1 : 2;
    }

    public void write(DataOutput out) throws IOException {
        Binary.writeBytes(out, FeedLines.json(best));
        out.writeLong(startedAt);
        out.writeByte(racersDone);
    }

    public static Progress read(DataInput in) throws IOException {
        return new Progress(FeedLines.job(Binary.readBytes(in)), in.readLong(), in.readByte());
    }
}

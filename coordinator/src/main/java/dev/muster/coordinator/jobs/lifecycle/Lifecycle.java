package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.core.Allocation;
import dev.muster.core.Goal;
import dev.muster.core.Result;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.JobLine;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of a run. It reads no clock and does no I/O, so every coordinator that replays the log comes to
 * the same state.
 *
 * <pre>
 * A task:  queued ──Improved, Raced──→ running ──Improved, Raced──→ running, with a better team
 *          queued, running ──Ended──────────────────────────────→ the result's status
 *          queued, running ──Raced: a proof, or the last racer──→ done, infeasible or failed
 *          queued, running ──Stopped────────────────────────────→ cancelled or failed, with the best team so far
 * </pre>
 *
 * A run ends with its last task. Nothing changes a task that has ended, so repeated events do no harm.
 */
public final class Lifecycle {
    /** Racers use their whole time limit, so their results need a moment more to arrive. */
    static final long RACE_GRACE_MS = 300;

    private final Run run;
    private final TaskRecords records;
    private final long time;

    private Lifecycle(Run run, TaskRecords records, long time) {
        this.run = run;
        this.records = records;
        this.time = time;
    }

    /** Changes the run by one event, whose timestamp in the log is {@code time}. */
    public static void apply(Run run, JobEvent event, long time, TaskRecords records) {
        if (event instanceof JobEvent.Accepted accepted) {
            // The first claim stands, and only the body that made it can complete it.
            if (!run.isAccepted() && accepted.complete() && isOwn(run, accepted.fingerprint())) {
                run.header = accepted;
            }
        } else if (!run.hasEnded()) {
            new Lifecycle(run, records, time).advance(event);
        }
    }

    private static boolean isOwn(Run run, @Nullable String fingerprint) {
        return Objects.equals(run.header.fingerprint(), fingerprint);
    }

    private void advance(JobEvent event) {
        if (event instanceof JobEvent.Queued queued && isOwn(run, queued.fingerprint())) {
            records.addTaskIds(queued.first(), queued.taskIds());
        } else if (event instanceof JobEvent.Improved improved && isOwn(run, improved.fingerprint())) {
            forEachOpen(improved.jobs(), line -> hold(line.index(), heard(line)));
        } else if (event instanceof JobEvent.Raced raced && isOwn(run, raced.fingerprint())) {
            forEachOpen(raced.jobs(), line -> race(line, heard(line).withoutRacer(raced.racer())));
        } else if (event instanceof JobEvent.Ended ended && isOwn(run, ended.fingerprint())) {
            forEachOpen(ended.jobs(), this::settle);
        } else if (event instanceof JobEvent.Allocated allocated && isOwn(run, allocated.fingerprint())) {
            allocate(allocated.job());
        } else if (event instanceof JobEvent.Stopped stopped && stopped.status().isFinal()) {
            stop(stopped.status(), stopped.reason());
        }
        if (!run.hasEnded() && run.unanswered() == 0) {
            close(run.totals.count(Status.CANCELLED) > 0 ? Status.CANCELLED : Status.DONE, null);
        }
    }

    private void forEachOpen(List<JobLine> lines, Consumer<JobLine> action) {
        for (JobLine line : lines) {
            if (run.header.kind() != Kind.ALLOCATION && isOpen(line.index())) {
                run.status = Status.RUNNING;
                action.accept(line);
            }
        }
    }

    private boolean isOpen(int index) {
        return index >= 0 && index < run.header.count() && !run.ended.get(index);
    }

    /** The task's progress with this news. A GNN worker that refuses the task does not start the clock. */
    private Progress heard(JobLine line) {
        Job job = line.job();
        Result result = job.result();
        boolean refused = result.status() == Status.FAILED && result.solver().worker() == Worker.GNN;
        long startedAt = refused ? Progress.NOT_STARTED : time - (long) result.solveMs();
        return run.running.get(line.index())
                ? records.progress(line.index()).with(goal(), job, startedAt)
                : new Progress(job, startedAt, 0);
    }

    private void hold(int index, Progress progress) {
        Progress before = run.running.get(index) ? records.progress(index) : null;
        records.putProgress(index, progress);
        run.running.set(index);
        if (run.isRace() && progress.startedAt() < (before == null ? Progress.NOT_STARTED : before.startedAt())) {
            records.endRaceAt(progress.startedAt() + run.header.timeLimitMs() + RACE_GRACE_MS, index);
        }
        if (run.isSingle()) {
            JobLine line = JobLine.of(index, progress.as(Status.RUNNING, null));
            run.job = line.json();
            if ((before == null || before.compareVersions(progress.best()) > 0)
                    ? line.hasTeam()
                    : Progress.isBetter(
                            goal(), progress.best().result(), before.best().result())) {
                records.append(run.feedLength++, line);
            }
        }
    }

    private void race(JobLine line, Progress progress) {
        if (line.optimal() || line.status() == Status.INFEASIBLE) {
            end(line);
        } else if (line.status() == Status.CANCELLED || progress.isRaceOver()) {
            endWithBest(
                    line.index(), progress, line.status(), line.job().result().reason());
        } else {
            hold(line.index(), progress);
        }
    }

    /** A final result stands as it is, unless a client may already have seen a better team. */
    private void settle(JobLine line) {
        if (!line.status().isFinal()) {
            return;
        }
        if (run.running.get(line.index())
                && !isDecidedAtItsTurn(line.status())
                && !line.optimal()
                && line.status() != Status.INFEASIBLE) {
            Progress progress = records.progress(line.index());
            Result result = line.job().result();
            if (progress.compareVersions(line.job()) <= 0
                    && !isChosenByPrices(result)
                    && (Progress.isBetter(goal(), progress.best().result(), result) || result.team() == null)) {
                boolean hasTeam = progress.best().result().team() != null;
                endWithBest(
                        line.index(),
                        hasTeam ? progress : progress.with(goal(), line.job(), time),
                        result.status(),
                        result.reason());
                return;
            }
        }
        end(line);
    }

    /** A race that found a team is done, however its racers fared. */
    private void endWithBest(int index, Progress progress, Status status, @Nullable String reason) {
        boolean won = run.isRace()
                && status != Status.CANCELLED
                && progress.best().result().team() != null;
        end(JobLine.of(index, won ? progress.as(Status.DONE, null) : progress.as(status, reason)));
    }

    private void end(JobLine line) {
        run.ended.set(line.index());
        run.totals.add(line);
        run.booked |= line.isBooked();
        records.append(run.feedLength++, line);
        if (run.running.get(line.index())) {
            run.running.clear(line.index());
            records.removeProgress(line.index());
        }
        if (run.isSingle()) {
            run.job = line.json();
            close(line.status(), null);
        }
    }

    private void stop(Status status, @Nullable String reason) {
        switch (run.header.kind()) {
            case JOB, TRAINING -> stopTask(run.singleTaskId(), 0, status, reason);
            case BATCH -> {
                records.forEachTask((taskId, index) -> stopTask(taskId, index, status, reason));
                close(status, reason);
            }
            case ALLOCATION -> allocate(new AllocationJob(run.id(), Allocation.without(status, reason), null));
        }
    }

    private void stopTask(String taskId, int index, Status status, @Nullable String reason) {
        if (isOpen(index) && run.running.get(index)) {
            endWithBest(index, records.progress(index), status, reason);
        } else if (isOpen(index)) {
            end(JobLine.of(index, run.blank(index, taskId, status, reason)));
        }
    }

    private void allocate(AllocationJob news) {
        if (run.header.kind() != Kind.ALLOCATION) {
            return;
        }
        Allocation told = news.allocation();
        AllocationJob held = records.allocation();
        AllocationJob best = news;
        if (held != null
                && !isDecidedAtItsTurn(told.status())
                && !told.optimal()
                && told.teams().stream().noneMatch(Lifecycle::isChosenByPrices)
                && Progress.compareVersions(
                                news.poolVersion(), news.calendarVersion(), held.poolVersion(), held.calendarVersion())
                        <= 0
                && isBetter(held.allocation(), told)) {
            best = held.withAllocation(restated(held.allocation(), told));
        }
        records.putAllocation(best);
        run.status = Status.RUNNING;
        if (told.status().isFinal()) {
            List<Job> teams = best.teams().toList();
            for (int index = 0; index < teams.size(); index++) {
                end(JobLine.of(index, teams.get(index)));
            }
            close(told.status(), told.reason());
        }
    }

    private boolean isBetter(Allocation allocation, Allocation than) {
        return !allocation.teams().isEmpty()
                && (than.teams().isEmpty() || goal().order().compare(asOneTeam(allocation), asOneTeam(than)) > 0);
    }

    /** An allocation sums each step of the goal over its teams. */
    private static Team asOneTeam(Allocation allocation) {
        List<Team> teams = allocation.teams().stream()
                .map(Result::team)
                .filter(Objects::nonNull)
                .toList();
        return new Team(
                teams.stream().flatMap(team -> team.members().stream()).toList(),
                allocation.value(),
                teams.stream().mapToDouble(Team::cost).sum(),
                0,
                List.of(),
                List.of(),
                List.of(),
                Map.of(),
                teams.stream().mapToDouble(Team::penalty).sum());
    }

    /** A better team from earlier on may have been taken since, and was never booked. */
    private boolean isDecidedAtItsTurn(Status status) {
        return run.header.books() && status.isFinal() && status != Status.CANCELLED;
    }

    /** Foresight gives up value on purpose, so an earlier team of more value is no better. Only it gives exact a model. */
    private static boolean isChosenByPrices(Result result) {
        return result.team() != null
                && result.solver().isExact()
                && result.report().model() != null;
    }

    private Goal goal() {
        return run.header.goal();
    }

    /** The teams of {@code held} under the status of {@code told}. */
    private static Allocation restated(Allocation held, Allocation told) {
        return new Allocation(
                told.status(),
                held.value(),
                held.bound(),
                false,
                Math.max(held.solveMs(), told.solveMs()),
                told.reason(),
                held.teams().stream()
                        .map(team -> team.withStatus(told.status(), null))
                        .toList());
    }

    private void close(Status status, @Nullable String reason) {
        run.status = status;
        run.reason = reason;
        run.endedAt = time;
    }
}

package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.core.Goal;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.Request;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where one job, batch, allocation or training stands. Only {@link Lifecycle} changes it, and never once it has been
 * handed out.
 */
public final class Run {
    Accepted header;

    /** The tasks that have their final result. */
    BitSet ended = new BitSet();

    /** The tasks that have a {@link Progress}. */
    BitSet running = new BitSet();

    final Totals totals = new Totals();
    Status status = Status.QUEUED;

    @Nullable
    String reason;

    boolean booked;
    long endedAt;
    int feedLength;

    /** A single job as JSON, kept here so that reading it takes one look-up. Empty until a worker has spoken. */
    byte[] job = {};

    public Run(Accepted header) {
        this.header = header;
    }

    public Run copy() {
        Run copy = new Run(header);
        copy.ended.or(ended);
        copy.running.or(running);
        copy.totals.add(totals);
        copy.status = status;
        copy.reason = reason;
        copy.booked = booked;
        copy.endedAt = endedAt;
        copy.feedLength = feedLength;
        copy.job = job;
        return copy;
    }

    public Accepted header() {
        return header;
    }

    public String id() {
        return header.id();
    }

    /** False while the run is only claimed, and some of its requests may not be in Kafka. */
    public boolean isAccepted() {
        return header.complete();
    }

    /** Whether it is a job or a training, and so has one result. */
    public boolean isSingle() {
        return header.kind() == Kind.JOB || header.kind() == Kind.TRAINING;
    }

    public Status status() {
        return status;
    }

    public boolean hasEnded() {
        return status.isFinal();
    }

    /** Why a whole batch or allocation failed. */
    public @Nullable String reason() {
        return reason;
    }

    /** Epoch milliseconds; meaningless before the end. */
    public long endedAt() {
        return endedAt;
    }

    /** Whether a final result of it names a booking. */
    public boolean isBooked() {
        return booked;
    }

    public Totals totals() {
        return totals;
    }

    /** How many of its tasks have the status. */
    public int count(Status wanted) {
        if (wanted.isFinal()) {
            return totals.count(wanted);
        }
        int started =
                header.kind() == Kind.ALLOCATION && status == Status.RUNNING ? unanswered() : running.cardinality();
        return wanted == Status.RUNNING ? started : unanswered() - started;
    }

    /** Whether every task that has not ended has been started. */
    public boolean hasStartedAll() {
        return running.cardinality() == unanswered();
    }

    /** Whether the task has started and not ended. */
    public boolean isRunning(int index) {
        return running.get(index);
    }

    public boolean hasEnded(int index) {
        return ended.get(index);
    }

    /** The length of its feed: each better team and the final one of a single job, or else the final results. */
    public int feedLength() {
        return feedLength;
    }

    /** A single job as JSON. */
    public byte[] job() {
        return job.length > 0 ? job : FeedLines.json(blank(0, singleTaskId(), Status.QUEUED, null));
    }

    /** The heap that its {@link #job} takes. */
    public int jobBytes() {
        return job.length;
    }

    int unanswered() {
        return hasEnded() ? 0 : header.count() - ended.cardinality();
    }

    public boolean isRace() {
        return header.solver() == SolverName.PORTFOLIO;
    }

    String singleTaskId() {
        return Objects.requireNonNullElse(header.taskId(), "");
    }

    /** One of its jobs, with no team. */
    public Job blank(int index, String taskId, Status jobStatus, @Nullable String why) {
        return new Job(
                isSingle() ? id() : Request.jobId(id(), index),
                Result.without(taskId, jobStatus, header.solver(), why),
                null);
    }

    public void write(DataOutput out) throws IOException {
        Binary.writeText(out, header.id());
        Binary.writeText(out, header.kind().name());
        Binary.writeText(out, header.pool());
        Binary.writeText(out, header.solver().name());
        Binary.writeOptionalText(out, header.taskId());
        out.writeInt(header.count());
        out.writeLong(header.timeLimitMs());
        out.writeLong(header.acceptedAt());
        out.writeLong(header.expiresAt());
        Binary.writeOptionalText(out, header.fingerprint());
        out.writeBoolean(header.complete());
        Binary.writeText(out, header.origin());
        Binary.writeText(out, header.goal().name());
        out.writeBoolean(header.books());
        Binary.writeOptionalText(out, header.replacesIn());
        out.writeBoolean(booked);
        Binary.writeBits(out, ended);
        Binary.writeBits(out, running);
        totals.write(out);
        Binary.writeText(out, status.name());
        Binary.writeOptionalText(out, reason);
        out.writeLong(endedAt);
        out.writeInt(feedLength);
        Binary.writeBytes(out, job);
    }

    public static Run read(DataInput in) throws IOException {
        Run run = new Run(new Accepted(
                Binary.readText(in),
                Kind.valueOf(Binary.readText(in)),
                Binary.readText(in),
                SolverName.valueOf(Binary.readText(in)),
                Binary.readOptionalText(in),
                in.readInt(),
                in.readLong(),
                in.readLong(),
                in.readLong(),
                Binary.readOptionalText(in),
                in.readBoolean(),
                Binary.readText(in),
                Goal.valueOf(Binary.readText(in)),
                in.readBoolean(),
                Binary.readOptionalText(in)));
        run.booked = in.readBoolean();
        run.ended = Binary.readBits(in);
        run.running = Binary.readBits(in);
        run.totals.read(in);
        run.status = Status.valueOf(Binary.readText(in));
        run.reason = Binary.readOptionalText(in);
        run.endedAt = in.readLong();
        run.feedLength = in.readInt();
        run.job = Binary.readBytes(in);
        return run;
    }
}

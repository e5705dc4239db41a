package dev.muster.coordinator.jobs.lifecycle;

import dev.muster.messaging.protocol.JobEvent.Kind;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The accepted work that has not ended, over all coordinators. The two are limited apart, so that a huge batch cannot
 * shut out single jobs.
 *
 * @param jobs single jobs, allocations and trainings
 * @param batchTasks tasks of batches
 */
public record Backlog(long jobs, long batchTasks) {
    public static final Backlog NONE = new Backlog(0, 0);

    public static Backlog of(Run run) {
        if (!run.isAccepted() || run.hasEnded()) {
            return NONE;
        }
        return run.header.kind() == Kind.BATCH ? new Backlog(0, run.unanswered()) : new Backlog(1, 0);
    }

    public Backlog plus(Backlog other) {
        return new Backlog(jobs + other.jobs, batchTasks + other.batchTasks);
    }

    public Backlog minus(Backlog other) {
        return new Backlog(jobs - other.jobs, batchTasks - other.batchTasks);
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(jobs);
        out.writeLong(batchTasks);
    }

    public static Backlog read(DataInput in) throws IOException {
        return new Backlog(in.readLong(), in.readLong());
    }
}

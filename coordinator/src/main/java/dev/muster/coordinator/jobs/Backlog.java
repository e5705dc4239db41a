package dev.muster.coordinator.jobs;

import dev.muster.messaging.JobEvent.Kind;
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
    static final Backlog NONE = new Backlog(0, 0);

    static Backlog of(Run run) {
        if (!run.isAccepted() || run.hasEnded()) {
            return NONE;
        }
        return run.header.kind() == Kind.BATCH ? new Backlog(0, run.unanswered()) : new Backlog(1, 0);
    }

    Backlog plus(Backlog other) {
        return new Backlog(jobs + other.jobs, batchTasks + other.batchTasks);
    }

    Backlog minus(Backlog other) {
        return new Backlog(jobs - other.jobs, batchTasks - other.batchTasks);
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(jobs);
        out.writeLong(batchTasks);
    }

    static Backlog read(DataInput in) throws IOException {
        return new Backlog(in.readLong(), in.readLong());
    }
}

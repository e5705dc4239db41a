package dev.muster.messaging.protocol;

import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Goal;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.formats.AllocationJob;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A record of the jobs topic. All events of one id share a partition, and of two final results for a task the one with
 * the lower offset stands. Any event may come twice, and a worker's may come before the acceptance.
 */
public sealed interface JobEvent {
    /** The id of the job, batch, allocation or training. */
    String id();

    /** What was accepted. */
    enum Kind {
        JOB,
        BATCH,
        ALLOCATION,
        TRAINING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A coordinator took the work. Times are milliseconds since 1970.
     *
     * @param count the number of tasks
     * @param complete false for the claim on the id that comes before any request; true once Kafka has every request
     * @param books whether the work changes bookings
     * @param replacesIn the booking of which it replaces a member
     * @param origin the coordinator process that wrote it
     * @param goal says which of two teams is the better
     */
    record Accepted(
            String id,
            Kind kind,
            String pool,
            SolverName solver,
            @Nullable String taskId,
            int count,
            long timeLimitMs,
            long acceptedAt,
            long expiresAt,
            @Nullable String fingerprint,
            boolean complete,
            String origin,
            Goal goal,
            boolean books,
            @Nullable String replacesIn)
            implements JobEvent {}

    /** The ids of consecutive tasks, so that they can be ended with no worker. */
    record Queued(String id, @Nullable String fingerprint, int first, List<String> taskIds) implements JobEvent {}

    /** Whatever has not ended by this offset is cancelled or has failed. */
    record Stopped(String id, Status status, @Nullable String reason) implements JobEvent {}

    /** Tasks have started, or have better teams. */
    record Improved(String id, @Nullable String fingerprint, List<JobLine> jobs) implements JobEvent {}

    /** One racer of a portfolio has finished. Its results are not final, as the other's may be better. */
    record Raced(String id, @Nullable String fingerprint, Worker racer, List<JobLine> jobs) implements JobEvent {}

    /** Final results. */
    record Ended(String id, @Nullable String fingerprint, List<JobLine> jobs) implements JobEvent {}

    /** The state of an allocation, which is final if its status is. */
    record Allocated(@Nullable String fingerprint, AllocationJob job) implements JobEvent {
        public Allocated(String id, @Nullable String fingerprint, long poolVersion, Allocation allocation) {
            this(fingerprint, new AllocationJob(id, allocation, poolVersion));
        }

        @Override
        public String id() {
            return job.id();
        }

        public Allocation allocation() {
            return job.allocation();
        }
    }

    /**
     * Reads an event. Its job lines share the given bytes.
     *
     * @throws BadInputException if the bytes are no event that this release knows
     */
    static JobEvent decode(byte[] message) {
        return EventCodec.decode(message);
    }

    /** The same, and much faster for a record that has an {@link Outline}. */
    static JobEvent decode(byte[] message, byte @Nullable [] outline) {
        JobEvent outlined = outline == null ? null : Outline.read(outline, message);
        return outlined == null ? decode(message) : outlined;
    }

    /** A record's value, and its {@link Outline} if it has one. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Encoded(byte[] message, byte @Nullable [] outline) {}

    default Encoded encodeWithOutline() {
        return this instanceof Ended ended ? EventCodec.outlined(ended) : new Encoded(encode(), null);
    }

    default byte[] encode() {
        return EventCodec.encode(this);
    }
}

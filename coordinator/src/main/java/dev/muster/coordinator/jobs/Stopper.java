package dev.muster.coordinator.jobs;

import static java.util.Objects.requireNonNullElse;

import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Status;
import dev.muster.formats.Job;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Withdrawal;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Ends a run that no worker has ended. */
final class Stopper {
    private Stopper() {}

    /** A replacement is first barred in the log of bookings. If it has been made by then, its job is done after all. */
    static CompletableFuture<?> stop(Cluster cluster, Run run, Status status, @Nullable String reason) {
        JobEvent.Accepted header = run.header();
        JobEvent stopped = new JobEvent.Stopped(run.id(), status, reason);
        String booking = header.replacesIn();
        if (booking == null) {
            return cluster.publisher().send(stopped);
        }
        Withdrawal withdrawal = new Withdrawal(
                Booking.replacementOf(run.id(), header.acceptedAt()), status, reason, header.expiresAt());
        return cluster.bookings()
                .change(header.pool(), new Change.Withdraw(booking, withdrawal))
                .thenCompose(decision -> {
                    if (!decision.repeated()) {
                        return cluster.publisher().send(stopped);
                    }
                    Job done =
                            decision.bookings().get(0).replacedJob(run.id(), requireNonNullElse(header.taskId(), ""));
                    return cluster.publisher()
                            .send(new JobEvent.Ended(run.id(), header.fingerprint(), List.of(JobLine.of(0, done))));
                });
    }
}

package dev.muster.messaging.protocol;

import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What every request of one job, batch or allocation has in common. Times are milliseconds since 1970.
 *
 * @param minPoolVersion the lowest version of the pool that a worker may use
 * @param expiresAt work that has not started by then fails
 * @param fingerprint opaque, and repeated in the workers' events
 * @param minCalendarVersion the lowest version of the pool's calendar that a worker may use
 * @param holdMs for how long the teams are to be held; 0 to book nobody
 */
public record Ticket(
        String id,
        String pool,
        long minPoolVersion,
        long acceptedAt,
        long expiresAt,
        Options options,
        @Nullable String fingerprint,
        long minCalendarVersion,
        long holdMs) {
    /** Work that started before its expiry may use its time limit, and this much more for a worker's death. */
    public static final long OVERRUN_MS = 60_000;

    private static final long LONGEST_HOLD_MS = Duration.ofDays(30).toMillis();

    /** For work that books nobody, and takes any calendar. */
    public Ticket(
            String id,
            String pool,
            long minPoolVersion,
            long acceptedAt,
            long expiresAt,
            Options options,
            @Nullable String fingerprint) {
        this(id, pool, minPoolVersion, acceptedAt, expiresAt, options, fingerprint, 0, 0);
    }

    /** Refuses a hold that is too long. */
    public static void checkHold(long holdMs) {
        if (holdMs > LONGEST_HOLD_MS) {
            throw new BadInputException(
                    "invalid-value",
                    "holdMs must be at most " + LONGEST_HOLD_MS + ", which is 30 days, but is " + holdMs);
        }
    }

    /** Refuses a hold that this kind of work or this solver cannot make. */
    public static void checkHold(long holdMs, boolean jobOrAllocation, SolverName solver) {
        checkHold(holdMs);
        if (holdMs > 0 && !jobOrAllocation) {
            throw new BadInputException("unsupported", "holdMs is for single jobs and allocations");
        }
        if (holdMs > 0 && solver.worker() != Worker.QUBO) {
            throw new BadInputException("unsupported", "holdMs does not work with solver " + solver + "; use auto");
        }
    }

    public boolean holds() {
        return holdMs > 0;
    }

    /** The bookings among which its tasks are solved. */
    public Schedule schedule(Calendar calendar) {
        Schedule schedule = Schedule.of(calendar, acceptedAt);
        return holds() ? schedule.holding(Set.of()) : schedule;
    }

    public Ticket withOptions(Options newOptions) {
        return new Ticket(
                id, pool, minPoolVersion, acceptedAt, expiresAt, newOptions, fingerprint, minCalendarVersion, holdMs);
    }
}

package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.calendar.Calendar;
import dev.muster.formats.Job;
import dev.muster.messaging.protocol.Ticket;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A team that is, or was, booked for a task. Times are the log's, in milliseconds since 1970.
 *
 * @param expiresAt when the hold ends or ended; 0 once it has been confirmed
 * @param version the calendar's version that its latest change made
 * @param replaced the members who have been replaced, oldest first
 */
public record Booking(
        String id,
        Terms terms,
        Lineup lineup,
        State state,
        long createdAt,
        long expiresAt,
        long changedAt,
        long version,
        List<Replacement> replaced) {
    /** A hold becomes confirmed, released or expired, and a confirmed booking released. Nothing else changes. */
    public enum State {
        HELD,
        CONFIRMED,
        RELEASED,
        EXPIRED;

        /** Whether it takes its members' time. */
        public boolean isActive() {
            return this == HELD || this == CONFIRMED;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The job makes a second delivery of the same replacement known. */
    public record Replacement(String expert, String job) {}

    public Booking {
        requireNonNull(id);
        requireNonNull(terms);
        requireNonNull(lineup);
        requireNonNull(state);
        replaced = List.copyOf(replaced);
    }

    /** The same for every delivery of a request, so that none books twice. */
    public static String idOf(Ticket ticket, int index) {
        return UUID.nameUUIDFromBytes((ticket.id() + " " + ticket.acceptedAt() + " " + index).getBytes(UTF_8))
                .toString();
    }

    /** Names a replacement by its job, whose id may be used again while the booking lasts. */
    public static String replacementOf(String jobId, long acceptedAt) {
        return jobId + " " + acceptedAt;
    }

    public static BadInputException unknown(String id) {
        return new BadInputException("unknown-booking", "there is no booking " + quote(id));
    }

    /** Refuses to change a booking that is over. */
    public void requireActive() {
        if (state == State.EXPIRED) {
            throw new BadInputException(
                    "hold-expired", "the hold " + quote(id) + " expired at " + Instant.ofEpochMilli(expiresAt));
        }
        if (state == State.RELEASED) {
            throw new BadInputException("booking-released", "booking " + quote(id) + " has been released");
        }
    }

    /** Refuses to replace the expert at this time. */
    public void requireReplaceable(String expert, long time) {
        requireActive();
        if (TimeUnit.DAYS.toMillis(terms.lastDay() + 1L) <= time) {
            throw new BadInputException(
                    "invalid-value", "booking " + quote(id) + " ended on " + LocalDate.ofEpochDay(terms.lastDay()));
        }
        if (!lineup.members().contains(expert)) {
            throw new BadInputException(
                    "unknown-expert", "expert " + quote(expert) + " is not a member of booking " + quote(id));
        }
    }

    public boolean wasReplacedBy(String job) {
        return replaced.stream().anyMatch(replacement -> replacement.job().equals(job));
    }

    /** The same for a job of which only the id is known. */
    public boolean wasReplacedUnder(String jobId) {
        return replaced.stream().anyMatch(replacement -> replacement.job().startsWith(jobId + " "));
    }

    /** The calendar with this booking's load taken off. */
    public Calendar takenOff(Calendar calendar) {
        return terms.plus(calendar, lineup, -1);
    }

    /** The job of a replacement that was made, for whoever cannot score the team. */
    public Job replacedJob(String jobId, String taskId) {
        return new Job(
                jobId,
                Result.without(
                        taskId, Status.DONE, SolverName.AUTO, "the member has been replaced; the booking has the team"),
                null,
                version,
                id);
    }

    Booking withState(State newState, long time, long newVersion) {
        return new Booking(
                id,
                terms,
                lineup,
                newState,
                createdAt,
                newState == State.CONFIRMED ? 0 : expiresAt,
                time,
                newVersion,
                replaced);
    }

    Booking withLineup(Lineup newLineup, Replacement replacement, long time, long newVersion) {
        return new Booking(
                id,
                terms,
                newLineup,
                state,
                createdAt,
                expiresAt,
                time,
                newVersion,
                Stream.concat(replaced.stream(), Stream.of(replacement)).toList());
    }

    Booking restored(long poolVersion, long newVersion) {
        return new Booking(
                id, terms.on(poolVersion), lineup, state, createdAt, expiresAt, changedAt, newVersion, replaced);
    }

    /** From when nobody needs it any more; {@link Long#MAX_VALUE} for one that is held or has no last day. */
    long overAt() {
        if (!state.isActive()) {
            return changedAt;
        }
        return state == State.HELD || terms.days().isOpen()
                ? Long.MAX_VALUE
                : Math.max(changedAt, TimeUnit.DAYS.toMillis(terms.lastDay() + 1L));
    }
}

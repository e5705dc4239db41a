package dev.muster.messaging.bookings;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.calendar.Availability;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Demand;
import dev.muster.core.calendar.Schedule;
import dev.muster.formats.documents.OptionsJson;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.protocol.Messages;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a booking is for, which never changes. The task and the options stay as JSON, which is small and seldom read.
 *
 * @param firstDay counted as in {@link Days}
 * @param acceptedAt when the request for the task was accepted
 * @param poolVersion the roster that it was made on, which tells whether it is older than a deletion of the pool
 * @param job the job or allocation whose result must name the booking; null if it was booked directly
 * @param fingerprint of a direct request with an idempotency key
 */
public record Terms(
        String taskJson,
        String optionsJson,
        int firstDay,
        int lastDay,
        int load,
        long acceptedAt,
        long poolVersion,
        @Nullable String job,
        @Nullable String fingerprint) {
    public Terms {
        requireNonNull(taskJson);
        optionsJson = optionsJson.intern();
        if (load < 1 || lastDay < firstDay || lastDay > Days.OPEN) {
            throw new IllegalArgumentException("a booking needs a load and days");
        }
    }

    /** For a task that was accepted at this time, which is its start unless it has a {@code from}. */
    public static Terms of(
            Task task,
            Options options,
            long acceptedAt,
            long poolVersion,
            @Nullable String job,
            @Nullable String fingerprint) {
        Demand demand = demand(task, acceptedAt);
        return new Terms(
                Json.text(generator -> TaskJson.write(generator, task)),
                Json.text(generator -> OptionsJson.write(generator, options)),
                demand.days().first(),
                demand.days().last(),
                demand.load(),
                acceptedAt,
                poolVersion,
                job,
                fingerprint);
    }

    /** Refuses a task that ended before the day of this time. */
    public static void requireNotEnded(Task task, long time) {
        LocalDate to = task.to();
        if (to != null && to.isBefore(Schedule.of(Calendar.EMPTY, time).today())) {
            throw new BadInputException(
                    "invalid-value", "task " + quote(task.id()) + " cannot be booked, as its to, " + to + ", is past");
        }
    }

    public Days days() {
        return new Days(firstDay, lastDay);
    }

    /** The days that one member is booked for. */
    public Days days(Lineup lineup, String member) {
        return new Days(Math.min(lastDay, lineup.joined().getOrDefault(member, firstDay)), lastDay);
    }

    /** The same terms for the days from this one on. */
    public Terms from(int day) {
        if (day <= firstDay) {
            return this;
        }
        Task task = task();
        Task rest = task.from() == null
                ? task
                : task.toBuilder().from(LocalDate.ofEpochDay(day)).build();
        return new Terms(
                Json.text(generator -> TaskJson.write(generator, rest)),
                optionsJson,
                day,
                lastDay,
                load,
                acceptedAt,
                poolVersion,
                job,
                fingerprint);
    }

    Terms on(long otherPoolVersion) {
        return new Terms(
                taskJson, optionsJson, firstDay, lastDay, load, acceptedAt, otherPoolVersion, job, fingerprint);
    }

    public Task task() {
        return Json.read(
                taskJson.getBytes(UTF_8), Messages.NO_LIMITS, parser -> TaskJson.read(parser, Messages.NO_LIMITS));
    }

    public Options options() {
        return Json.read(
                optionsJson.getBytes(UTF_8),
                Messages.NO_LIMITS,
                parser -> OptionsJson.read(parser, Messages.NO_LIMITS));
    }

    /** The schedule in which the task has the days that it was booked for. */
    public Schedule schedule(Calendar calendar, Set<String> kept) {
        return new Schedule(calendar, LocalDate.ofEpochDay(firstDay), true, kept);
    }

    /** Who of the pool is free for these terms. */
    public Availability availability(Pool pool, Calendar calendar) {
        return new Availability(pool, calendar.on(pool), demand(task(), TimeUnit.DAYS.toMillis(firstDay)));
    }

    /** Those of the members who are in the pool, and free for these terms. */
    public List<String> free(List<String> members, Pool pool, Calendar calendar) {
        Availability free = availability(pool, calendar);
        return members.stream()
                .filter(member -> pool.indexOf(member) >= 0 && free.test(pool.indexOf(member)))
                .toList();
    }

    public Calendar addedTo(Calendar calendar, List<String> members) {
        return calendar.plus(members, days(), load);
    }

    public Calendar takenOff(Calendar calendar, List<String> members) {
        return calendar.minus(members, days(), load);
    }

    /** The calendar with the lineup's load added, or taken off if the sign is negative. */
    public Calendar plus(Calendar calendar, Lineup lineup, int sign) {
        if (lineup.joined().isEmpty()) {
            return calendar.plus(lineup.members(), days(), sign * load);
        }
        Calendar sum = calendar;
        for (String member : lineup.members()) {
            sum = sum.plus(List.of(member), days(lineup, member), sign * load);
        }
        return sum;
    }

    private static Demand demand(Task task, long acceptedAt) {
        return Schedule.of(Calendar.EMPTY, acceptedAt)
                .holding(Set.of())
                .demand(task.from(), task.to(), task.load(), task.maxAwayDays());
    }
}

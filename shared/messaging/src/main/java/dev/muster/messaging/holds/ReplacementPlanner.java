package dev.muster.messaging.holds;

import dev.muster.core.BadInputException;
import dev.muster.core.Pool;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.pool.Skills;
import dev.muster.formats.Job;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.bookings.Withdrawal;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Messages;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans a booking's team without one member. Every way for its job to end goes through the log first. */
final class ReplacementPlanner {

    private final Ticket ticket;
    private final String leaver;
    private final StoredPool stored;
    private final Pool pool;
    private final CalendarVersion planned;
    private final QuickSolver solver;
    private final Request.Replace request;

    ReplacementPlanner(Request.Replace request, StoredPool stored, CalendarVersion planned, QuickSolver solver) {
        this.request = request;
        this.ticket = request.ticket();
        this.leaver = request.expert();
        this.stored = stored;
        this.pool = stored.pool();
        this.planned = planned;
        this.solver = solver;
    }

    static String job(Request.Replace request) {
        return Booking.replacementOf(request.ticket().id(), request.ticket().acceptedAt());
    }

    /** Gives this answer once the log has barred the replacement, which a deposed owner might still write. */
    static Step withdraw(Request.Replace request, JobEvent.Ended answer) {
        Result result = answer.jobs().get(0).job().result();
        String reason = result.reason() == null ? null : Messages.shortened(result.reason());
        Withdrawal withdrawal = new Withdrawal(
                job(request), result.status(), reason, request.ticket().expiresAt());
        return new Step.Write(new Change.Withdraw(request.booking(), withdrawal), null, decision -> answer);
    }

    /** The answer for a replacement that an earlier delivery made. */
    static Step repeat(Request.Replace request, Booking booking, @Nullable StoredPool stored, long budgetMs) {
        Job job = booking.replacedJob(request.ticket().id(), "");
        try {
            if (stored != null) {
                Result result = new QuickSolver(stored.pool(), null, budgetMs).describe(booking);
                job = new Job(job.id(), result, stored.version(), booking.version(), booking.id());
            }
        } catch (BadInputException rosterChanged) {
            // It is done all the same.
        }
        return new Step.Answer(HoldPlanner.ended(request.ticket(), job));
    }

    Step plan(@Nullable Booking booking) {
        if (booking == null) {
            throw Booking.unknown(request.booking());
        }
        booking.requireReplaceable(leaver, ticket.acceptedAt());
        Terms rest = booking.terms()
                .from(Days.number(
                        Schedule.of(Calendar.EMPTY, ticket.acceptedAt()).today()));
        Calendar others = booking.takenOff(planned.calendar());
        Schedule schedule = rest.schedule(others, Set.copyOf(staying(booking)));
        Result result = solver.insist(gap(booking, rest.task()), QuickSolver.single(rest.options()), schedule);
        Team team = result.team();
        if (team == null || result.status() != Status.DONE) {
            return new Step.Answer(
                    HoldPlanner.ended(ticket, new Job(ticket.id(), result, stored.version(), planned.shown(), null)));
        }
        Lineup lineup = filled(booking, team, rest.firstDay());
        return new Step.Write(
                new Change.Replace(
                        booking.id(),
                        booking.replaced().size(),
                        new Booking.Replacement(leaver, job(request)),
                        lineup,
                        lineup.capacities(pool),
                        ticket.expiresAt()),
                booking.terms().plus(others, lineup, 1),
                decision -> HoldPlanner.ended(
                        ticket,
                        new Job(ticket.id(), result, stored.version(), decision.calendarVersion(), booking.id())));
    }

    /** The members who stay when one is replaced, but for any who have left the pool and so cannot be solved with. */
    private List<String> staying(Booking booking) {
        return booking.lineup().members().stream()
                .filter(member -> !member.equals(leaver) && pool.indexOf(member) >= 0)
                .toList();
    }

    /** The task of filling the leaver's place: every seat that was filled, and every skill that the team had. */
    private Task gap(Booking booking, Task task) {
        Lineup lineup = booking.lineup();
        List<String> staying = staying(booking);
        int absent = lineup.members().size() - 1 - staying.size();
        List<String> required = new ArrayList<>(task.skills());
        required.removeAll(lineup.missing());
        int leaverIndex = pool.indexOf(leaver);
        if (absent > 0 && leaverIndex >= 0) {
            // What an absent member brought is no longer known, so only the leaver's own skills are asked for.
            required.removeIf(skill -> !pool.has(leaverIndex, pool.skillNumber(Skills.key(skill))));
        }
        List<Role> roles = new ArrayList<>();
        for (Role role : task.roles()) {
            int filled = (int) lineup.seats().stream()
                    .filter(seat -> seat.role().equals(role.id())
                            && (seat.expert().equals(leaver) || staying.contains(seat.expert())))
                    .count();
            if (filled > 0) {
                roles.add(new Role(role.id(), role.profile(), filled, false, role.weight()));
            } else if (lineup.seats().stream().noneMatch(seat -> seat.role().equals(role.id()))) {
                roles.add(new Role(role.id(), role.profile(), role.count(), true, role.weight()));
            }
        }
        Set<String> excluded = new LinkedHashSet<>(task.exclude());
        booking.replaced().forEach(earlier -> excluded.add(earlier.expert()));
        excluded.add(leaver);
        staying.forEach(excluded::remove);
        Integer maxSize = task.maxSize();
        return task.toBuilder()
                .include(staying)
                .exclude(List.copyOf(excluded))
                .required(required)
                .roles(roles)
                .maxSize(
                        maxSize == null
                                ? null
                                : Math.max(maxSize, lineup.members().size()) - absent)
                .build();
    }

    /** The booking's lineup with the team that solves its {@link #gap}. */
    private Lineup filled(Booking booking, Team team, int firstDay) {
        Lineup old = booking.lineup();
        List<String> absent = old.members().stream()
                .filter(member -> !member.equals(leaver) && pool.indexOf(member) < 0)
                .toList();
        Map<String, Integer> joined = new HashMap<>(old.joined());
        joined.remove(leaver);
        if (firstDay > booking.terms().firstDay()) {
            team.members().stream()
                    .filter(member -> !old.members().contains(member))
                    .forEach(member -> joined.put(member, firstDay));
        }
        return new Lineup(
                Stream.concat(team.members().stream(), absent.stream()).toList(),
                Stream.concat(
                                team.seats().stream(),
                                old.seats().stream().filter(seat -> absent.contains(seat.expert())))
                        .toList(),
                team.missing().stream().filter(old.missing()::contains).toList(),
                joined);
    }
}

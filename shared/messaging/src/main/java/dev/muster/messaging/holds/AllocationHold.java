package dev.muster.messaging.holds;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.numbers.Amounts;
import dev.muster.formats.AllocationJob;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Decision;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds all the teams of an allocation that was solved on a snapshot, or none of them. */
final class AllocationHold {
    private final Request.Allocate request;
    private final Ticket ticket;
    private final StoredPool stored;
    private final CalendarVersion planned;
    private final QuickSolver solver;
    private final List<Result> teams = new ArrayList<>();
    private final Map<Integer, Terms> terms = new TreeMap<>();
    private final Map<String, Integer> teamsOfExpert = new HashMap<>();
    private Calendar calendar;

    AllocationHold(Request.Allocate request, StoredPool stored, CalendarVersion planned, QuickSolver solver) {
        this.request = request;
        this.ticket = request.ticket();
        this.stored = stored;
        this.planned = planned;
        this.solver = solver;
        calendar = planned.calendar();
    }

    Step plan(Function<String, @Nullable Booking> bookings) {
        AllocationJob plan = request.history().plan();
        if (plan == null) {
            return new Step.Postpone(request);
        }
        teams.addAll(plan.allocation().teams());
        Map<Integer, Booking> earlier = new TreeMap<>();
        for (int task = 0; task < teams.size(); task++) {
            Booking booking = bookings.apply(Booking.idOf(ticket, task));
            if (booking != null) {
                earlier.put(task, booking);
            }
        }
        if (!earlier.isEmpty()) {
            return repeat(plan, earlier);
        }
        Map<Integer, List<String>> broken = reserveWhoIsFree(Objects.equals(plan.poolVersion(), stored.version()));
        for (Map.Entry<Integer, List<String>> team : broken.entrySet()) {
            repair(team.getKey(), team.getValue());
        }
        Map<Integer, String> ids = new TreeMap<>();
        List<Change.Draft> drafts = new ArrayList<>();
        terms.forEach((task, itsTerms) -> {
            Team team = requireNonNull(teams.get(task).team());
            if (!team.members().isEmpty()) {
                ids.put(task, Booking.idOf(ticket, task));
                drafts.add(Change.Draft.of(Booking.idOf(ticket, task), itsTerms, team, stored.pool()));
            }
        });
        Allocation allocation = broken.isEmpty() ? plan.allocation() : revised(plan.allocation());
        if (drafts.isEmpty()) {
            return new Step.Answer(event(allocation, planned.shown(), ids));
        }
        return new Step.Write(
                new Change.Book(drafts, ticket.holdMs()),
                calendar,
                decision -> event(allocation, decision.calendarVersion(), ids));
    }

    /** Every team first keeps who is still free, so that no repair takes them. Gives those of each team to repair. */
    private Map<Integer, List<String>> reserveWhoIsFree(boolean sameRoster) {
        Map<Integer, List<String>> broken = new TreeMap<>();
        for (int task = 0; task < teams.size(); task++) {
            List<String> members = QuickSolver.members(teams.get(task));
            if (!members.isEmpty()) {
                Terms itsTerms = Terms.of(
                        request.tasks().get(task),
                        ticket.options(),
                        ticket.acceptedAt(),
                        stored.version(),
                        ticket.id(),
                        null);
                terms.put(task, itsTerms);
                List<String> free = itsTerms.free(members, stored.pool(), calendar);
                reserve(itsTerms, free, 1);
                if (free.size() < members.size() || !sameRoster) {
                    broken.put(task, free);
                }
            }
        }
        return broken;
    }

    private void repair(int position, List<String> free) {
        Terms itsTerms = requireNonNull(terms.get(position));
        reserve(itsTerms, free, -1);
        Task task = request.tasks().get(position);
        if (request.maxLoad() > 0) {
            Set<String> excluded = new LinkedHashSet<>(task.exclude());
            List<String> included = task.include();
            teamsOfExpert.forEach((expert, count) -> {
                if (count >= request.maxLoad() && !included.contains(expert)) {
                    excluded.add(expert);
                }
            });
            task = task.toBuilder().exclude(List.copyOf(excluded)).build();
        }
        Result result = solver.around(free, task, ticket.options(), ticket.schedule(calendar));
        if (result.team() == null && !task.optional()) {
            throw new BadInputException(
                    Decision.NOT_FREE,
                    "nothing is held: members for task " + quote(task.id())
                            + " were taken while the allocation was solved, and no others are free; send it again");
        }
        teams.set(position, result.team() == null ? unstaffed(task) : result);
        reserve(itsTerms, QuickSolver.members(result), 1);
    }

    private void reserve(Terms itsTerms, List<String> members, int sign) {
        calendar = sign > 0 ? itsTerms.addedTo(calendar, members) : itsTerms.takenOff(calendar, members);
        members.forEach(member -> teamsOfExpert.merge(member, sign, Integer::sum));
    }

    /** The answer for bookings that an earlier delivery made, perhaps from another plan. */
    private Step repeat(AllocationJob plan, Map<Integer, Booking> earlier) {
        Map<Integer, String> ids = new TreeMap<>();
        for (int task = 0; task < teams.size(); task++) {
            Booking booking = earlier.get(task);
            List<String> members = QuickSolver.members(teams.get(task));
            if (booking != null) {
                ids.put(task, booking.id());
            }
            if (booking != null
                    && !Lineup.of(requireNonNull(teams.get(task).team())).equals(booking.lineup())) {
                teams.set(task, solver.describe(booking));
            } else if (booking == null && !members.isEmpty()) {
                teams.set(task, unstaffed(request.tasks().get(task)));
            }
        }
        Allocation allocation =
                teams.equals(plan.allocation().teams()) ? plan.allocation() : revised(plan.allocation());
        return new Step.Answer(event(allocation, planned.shown(), ids));
    }

    private Allocation revised(Allocation old) {
        double value = teams.stream()
                .mapToDouble(result -> requireNonNull(result.team()).value())
                .sum();
        return new Allocation(
                old.status(),
                Amounts.clean(value, Math.abs(value)),
                null,
                false,
                old.solveMs(),
                old.reason(),
                List.copyOf(teams));
    }

    private JobEvent event(Allocation allocation, @Nullable Long calendarVersion, Map<Integer, String> ids) {
        return new JobEvent.Allocated(
                ticket.fingerprint(),
                new AllocationJob(ticket.id(), allocation, stored.version(), calendarVersion, ids));
    }

    private static Result unstaffed(Task task) {
        Map<String, Integer> open = new LinkedHashMap<>();
        task.roles().forEach(role -> open.put(role.id(), role.count()));
        Team nobody = new Team(List.of(), 0, 0, 0, List.of(), task.skills(), List.of(), open, 0);
        return new Result(
                task.id(),
                Status.DONE,
                nobody,
                false,
                null,
                SolverName.AUTO,
                0,
                null,
                List.of(),
                List.of(),
                null,
                Report.NONE,
                task.optional());
    }
}

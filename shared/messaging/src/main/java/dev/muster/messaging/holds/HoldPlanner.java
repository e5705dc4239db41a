package dev.muster.messaging.holds;

import dev.muster.core.Allocation;
import dev.muster.core.BadInputException;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Schedule;
import dev.muster.formats.Job;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans one hold on the calendar at its turn. It does no I/O. */
final class HoldPlanner {
    private final Request request;
    private final Ticket ticket;
    private final StoredPool stored;
    private final CalendarVersion planned;
    private final Function<String, @Nullable Booking> bookings;
    private final QuickSolver solver;
    private final LastResult last;

    HoldPlanner(
            Request request,
            StoredPool stored,
            CalendarVersion planned,
            Function<String, @Nullable Booking> bookings,
            LastResult last,
            QuickSolver solver) {
        this.last = last;
        this.request = request;
        this.ticket = request.ticket();
        this.stored = stored;
        this.planned = planned;
        this.bookings = bookings;
        this.solver = solver;
    }

    /** The event that ends the request with no team. */
    static JobEvent without(Request request, Status status, @Nullable String reason) {
        Ticket ticket = request.ticket();
        if (request instanceof Request.Allocate) {
            return new JobEvent.Allocated(ticket.id(), ticket.fingerprint(), 0, Allocation.without(status, reason));
        }
        String taskId = request.tasks().isEmpty() ? "" : request.tasks().get(0).id();
        return ended(
                ticket,
                new Job(
                        ticket.id(),
                        Result.without(taskId, status, ticket.options().solver(), reason),
                        null));
    }

    Step plan() {
        if (!ticket.holds()) {
            throw new BadInputException("missing-field", "a request in the topic " + Topic.HOLDS + " needs holdMs");
        }
        request.tasks().forEach(task -> Terms.requireNotEnded(task, ticket.acceptedAt()));
        if (request instanceof Request.Allocate allocate) {
            return new AllocationHold(allocate, stored, planned, solver).plan(bookings);
        }
        return hold(request.tasks().get(0));
    }

    private Step hold(Task task) {
        String id = Booking.idOf(ticket, 0);
        Booking earlier = bookings.apply(id);
        if (earlier != null) {
            return new Step.Answer(ended(solver.describe(earlier), planned.shown(), id));
        }
        Terms terms = Terms.of(task, ticket.options(), ticket.acceptedAt(), stored.version(), ticket.id(), null);
        Schedule schedule = ticket.schedule(planned.calendar()).withPrices(solver.prices());
        Job proposal = request.history().best();
        Result result;
        if (proposal != null) {
            result = revised(proposal, task, terms, schedule);
        } else if (ticket.options().solver().isExact()) {
            result = last.orSolve(stored, task, ticket.options(), schedule, solver);
            if (!solver.isSettled(result) && ticket.options().timeLimitMs() > solver.budgetMs()) {
                return new Step.Postpone(request.withHistory(new History(0, solver.budgetMs(), null)));
            }
        } else {
            return new Step.Postpone(request);
        }
        Team team = result.team();
        if (team == null || team.members().isEmpty() || result.status() != Status.DONE) {
            return new Step.Answer(ended(result, planned.shown(), null));
        }
        return new Step.Write(
                new Change.Book(List.of(Change.Draft.of(id, terms, team, stored.pool())), ticket.holdMs()),
                terms.addedTo(planned.calendar(), team.members()),
                decision -> ended(result, decision.calendarVersion(), id));
    }

    /** A team that was solved on a snapshot, with a replacement for each member who has been taken since. */
    private Result revised(Job proposal, Task task, Terms terms, Schedule schedule) {
        List<String> members = QuickSolver.members(proposal.result());
        List<String> free = terms.free(members, stored.pool(), planned.calendar());
        if (free.size() == members.size() && Objects.equals(proposal.poolVersion(), stored.version())) {
            return proposal.result();
        }
        Result result = solver.around(free, task, ticket.options(), schedule);
        return result.withSolveMs(
                Math.rint((result.solveMs() + proposal.result().solveMs()) * 1e3) / 1e3);
    }

    private JobEvent ended(Result result, @Nullable Long calendarVersion, @Nullable String booking) {
        return ended(ticket, new Job(ticket.id(), result, stored.version(), calendarVersion, booking));
    }

    static JobEvent.Ended ended(Ticket ticket, Job job) {
        return new JobEvent.Ended(ticket.id(), ticket.fingerprint(), List.of(JobLine.of(0, job)));
    }
}

package dev.muster.messaging.holds;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Lineups;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The exact search on one version of a pool, for no longer than the short budget. */
record QuickSolver(Pool pool, @Nullable Prices prices, long budgetMs) {
    private static final Matcher EXACT = Matcher.exact();

    /** Whether more time could not change the result. */
    boolean isSettled(Result result) {
        // A team that is best at these prices is seldom optimal, and the search stops early only with a proof.
        boolean bestAtPrices = prices != null && result.team() != null && result.solveMs() < budgetMs;
        return result.optimal() || bestAtPrices || result.status() == Status.INFEASIBLE;
    }

    static List<String> members(Result result) {
        return result.team() == null ? List.of() : result.team().members();
    }

    Result solve(Task task, Options options, Schedule schedule) {
        Options exact = options.solver().isExact()
                ? options
                : options.toBuilder().solver(SolverName.AUTO).build();
        Problem problem = Problem.of(pool, task, exact, schedule.withPrices(prices));
        return EXACT.match(problem, Control.within(Math.min(budgetMs, options.timeLimitMs())));
    }

    /** For work that has no long lane to go to: with no team yet, it gets ten budgets more. */
    Result insist(Task task, Options options, Schedule schedule) {
        Result result = solve(task, options, schedule);
        return result.team() != null || isSettled(result)
                ? result
                : new QuickSolver(pool, prices, 10 * budgetMs).solve(task, options, schedule);
    }

    /** A team with these members if one can be found, and else any. It is never called optimal. */
    Result around(List<String> kept, Task task, Options options, Schedule schedule) {
        List<String> included =
                Stream.concat(task.include().stream(), kept.stream()).distinct().toList();
        Result result = solve(task.toBuilder().include(included).build(), single(options), schedule);
        return unproven(result.team() != null ? result : insist(task, single(options), schedule));
    }

    /** The job of a booking that an earlier delivery made, whose own answer may have been lost. */
    Result describe(Booking booking) {
        List<String> members = booking.lineup().members();
        Task task =
                Lineups.fixed(booking.terms().task(), members, booking.lineup().seats());
        Options options = single(booking.terms().options()).toBuilder()
                .foresight(prices != null)
                .build();
        Result result = insist(task, options, booking.terms().schedule(Calendar.EMPTY, Set.copyOf(members)));
        if (result.team() == null) {
            throw new BadInputException(
                    "invalid-value", "the roster has changed, and the team that was held no longer suits the task");
        }
        return unproven(result);
    }

    static Options single(Options options) {
        return options.toBuilder().alternatives(0).frontier(false).build();
    }

    /** A proof or bound under other constraints than the request's says nothing about it. */
    private static Result unproven(Result result) {
        return result.team() == null
                ? result
                : new Result(
                        result.taskId(),
                        result.status(),
                        result.team(),
                        false,
                        null,
                        result.solver(),
                        result.solveMs(),
                        result.reason(),
                        List.of(),
                        List.of(),
                        result.explanation(),
                        result.report());
    }
}

package dev.muster.bench.calendar;

import static java.util.Objects.requireNonNull;

import dev.muster.bench.data.MadeUpBookings;
import dev.muster.bench.data.MadeUpMarket;
import dev.muster.bench.timing.Rounds;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Schedule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;

/** The same dated tasks on an empty calendar and on a full one, in turns. */
final class BookedSolving {
    private static final Options OPTIONS = Options.builder().timeLimitMs(60_000).build();
    private static final int WARM_UPS = 6;

    /** Solving again with everyone who is busy excluded by name is slow, so only this many tasks are. */
    private static final int CHECKED = 20;

    private final Pool pool;
    private final List<Task> tasks;
    /** By expert, kept apart from the calendar under test. */
    private final BitSet[] busyDays;

    private BookedSolving(int experts, int count) {
        MadeUpMarket market = new MadeUpMarket(2000, 0);
        SplittableRandom random = new SplittableRandom(1);
        pool = market.pool(experts).build();
        tasks = market.tasks(count, 4, 8)
                .map(task -> MadeUpBookings.dated(task, random))
                .toList();
        busyDays = new BitSet[experts];
        Arrays.setAll(busyDays, expert -> new BitSet());
    }

    static void run(int experts, int bookings, int tasks, ObjDoubleConsumer<String> figures) throws Exception {
        BookedSolving trial = new BookedSolving(experts, tasks);
        Calendar full = MadeUpBookings.book(
                experts,
                bookings,
                (task, team) -> team.forEach(id -> trial.busyDays[trial.pool.indexOf(id)].or(daysOf(task))));
        double[][] micros =
                Rounds.medians(WARM_UPS, List.of(() -> new double[] {trial.microseconds(Calendar.EMPTY)}, () ->
                        new double[] {trial.microseconds(full)}));
        figures.accept("experts who are free for a task, %", 100 * trial.check(full));
        figures.accept("a dated task on an empty calendar, µs", micros[0][0]);
        figures.accept("among " + bookings + " bookings, µs", micros[1][0]);
        figures.accept("full / empty", micros[1][0] / micros[0][0]);
    }

    private double microseconds(Calendar calendar) {
        long start = System.nanoTime();
        tasks.forEach(task -> solve(task, calendar));
        return (System.nanoTime() - start) / 1e3 / tasks.size();
    }

    /** Returns the share of the experts who are free for a task. */
    private double check(Calendar calendar) {
        List<Task> checked = tasks.subList(0, Math.min(CHECKED, tasks.size()));
        double free = 0;
        for (Task task : checked) {
            BitSet days = daysOf(task);
            List<String> busy = pool.indices()
                    .filter(expert -> busyDays[expert].intersects(days))
                    .mapToObj(pool::id)
                    .toList();
            Result found = solve(task, calendar);
            Result expected = solve(task.toBuilder().exclude(busy).build(), Calendar.EMPTY);
            if (requireNonNull(found.team()).value()
                            != requireNonNull(expected.team()).value()
                    || found.team().members().stream().anyMatch(busy::contains)) {
                throw new IllegalStateException(task.id() + " gave " + found + ", where the best is " + expected);
            }
            free += 1 - (double) busy.size() / pool.size();
        }
        return free / checked.size();
    }

    private Result solve(Task task, Calendar calendar) {
        Problem problem = Problem.of(pool, task, OPTIONS, Schedule.of(calendar, System.currentTimeMillis()));
        Result result = Matcher.exact().match(problem, Control.within(OPTIONS.timeLimitMs()));
        if (!result.optimal()) {
            throw new IllegalStateException(task.id() + " was not proven: " + result);
        }
        return result;
    }

    private static BitSet daysOf(Task task) {
        int first = Days.number(MadeUpBookings.FIRST_DAY);
        BitSet days = new BitSet();
        days.set(Days.number(requireNonNull(task.from())) - first, Days.number(requireNonNull(task.to())) - first + 1);
        return days;
    }
}

package dev.muster.worker.qubo;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Allocation;
import dev.muster.core.Amounts;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.worker.qubo.Bookings.Offer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds teams for many tasks with the greatest total value and no expert past their capacity.
 *
 * <p>It starts from first come, first served. Then, for each {@link Contest}: {@link Pricing} gives a bound and better
 * plans, {@link JointModel} combines their teams and tries for a proof where the contest is small enough, and
 * {@link Poaching} improves the plan for the rest of the time.
 */
public final class Allocator {
    private static final int MOST_TASKS_TO_COMBINE = 400;
    private static final long MOST_VARIABLES_TO_PROVE = 20_000;
    /** Only the whole model can tell an infeasible allocation from a hard one, so it is worth a larger one. */
    private static final long MOST_VARIABLES_TO_PLACE = 500_000;

    private static final int MOST_TASKS_NAMED = 10;
    private static final long NANOS_BETWEEN_REPORTS = TimeUnit.SECONDS.toNanos(1);

    private final List<Problem> problems;
    private final Control control;
    private final Consumer<Allocation> progress;
    private final Bookings bookings;
    private final List<Contest> contests;
    /** By task: its answer if it had the pool to itself. */
    private final Answer[] alone;

    private long lastReportNanos = -NANOS_BETWEEN_REPORTS;

    private Allocator(List<Problem> problems, int maxLoad, Control control, Consumer<Allocation> progress) {
        this.problems = problems;
        this.control = control.listening(null);
        this.progress = progress;
        bookings = new Bookings(problems, maxLoad);
        contests = Contest.split(bookings);
        alone = new Answer[problems.size()];
    }

    /**
     * Improves the allocation until it is proven best or the control says to stop.
     *
     * @param problems on one pool, with the same options
     * @param maxLoad the most teams for any one expert, whatever their capacity
     * @param progress hears of better allocations, at most once a second
     */
    public static Allocation allocate(
            List<Problem> problems, int maxLoad, Control control, Consumer<Allocation> progress) {
        if (problems.isEmpty()) {
            return new Allocation(Status.DONE, 0, 0.0, true, 0, null, List.of());
        }
        Allocation.check(problems.get(0).options());
        return new Allocator(problems, maxLoad, control, progress).run();
    }

    private Allocation run() {
        String impossible = overbooked();
        for (int task = 0; task < problems.size() && impossible == null; task++) {
            impossible = start(task);
        }
        if (impossible != null) {
            return Allocation.without(Status.INFEASIBLE, impossible);
        }
        for (Contest contest : contests) {
            contest.keepIfBetter();
            contest.lowerBound(Arrays.stream(contest.tasks)
                    .mapToDouble(task -> alone[task].bound())
                    .sum());
            contest.onBetter(this::report);
        }
        report();
        List<Contest> open =
                contests.stream().filter(contest -> !contest.isProven()).toList();
        double tasksLeft =
                open.stream().mapToInt(contest -> contest.tasks.length).sum();
        for (Contest contest : open) {
            if (!improve(contest, control.share(contest.tasks.length / tasksLeft))) {
                return Allocation.without(
                        Status.INFEASIBLE,
                        "there is too little capacity for the required skills of "
                                + named(JointModel.conflict(contest, control)));
            }
            tasksLeft -= contest.tasks.length;
        }
        boolean cancelled = control.isCancelled() && !contests.stream().allMatch(Contest::isProven);
        if (contests.stream().allMatch(Contest::isComplete)) {
            return allocation(cancelled ? Status.CANCELLED : Status.DONE);
        }
        return cancelled
                ? Allocation.without(Status.CANCELLED, null)
                : Allocation.without(
                        Status.FAILED,
                        "found no allocation that covers every task's required skills, though one may exist; raise timeLimitMs");
    }

    private @Nullable String overbooked() {
        for (int expert = 0; expert < bookings.capacity.length; expert++) {
            if (bookings.capacity[expert] < 0) {
                String id = problems.get(0).pool().id(expert);
                List<Problem> including = problems.stream()
                        .filter(problem -> problem.task().include().contains(id))
                        .toList();
                return "expert " + quote(id) + " may join " + (including.size() + bookings.capacity[expert])
                        + " teams and is included by " + named(including)
                        + "; they need a capacity and maxLoad of at least " + including.size();
            }
        }
        return null;
    }

    /** Books the task on arrival. Returns the reason if it would be infeasible even alone. */
    private @Nullable String start(int task) {
        alone[task] = bookings.search(task, expert -> 0, control);
        Offer best = bookings.offer(task, alone[task].team());
        if (best == null && alone[task].proven()) {
            Problem problem = problems.get(task);
            return "task " + quote(problem.task().id()) + " is infeasible: "
                    + Matcher.finish(problem, alone[task], control).reason();
        }
        if (best == null || !bookings.bookThoseWithRoom(task, best)) {
            bookings.rebook(task, 0, control);
        }
        return null;
    }

    /** Returns false if the contest is proven infeasible. */
    private boolean improve(Contest contest, Control time) {
        SplittableRandom random = new SplittableRandom(problems.get(0).options().seed());
        boolean combines = contest.tasks.length <= MOST_TASKS_TO_COMBINE;
        Pricing pricing = new Pricing(contest, random, combines);
        Poaching poaching = new Poaching(contest, random);
        if (combines) {
            pricing.run(time.share(0.3));
        } else {
            pricing.auction(time.share(0.6));
            contest.lowerBound(pricing.relax(time.share(0.5)));
        }
        if (isOpen(contest, time)) {
            pricing.plan(time);
            poaching.run(20, time.share(0.1));
        }
        if (combines && isOpen(contest, time)) {
            JointModel.combine(contest, pricing.offers(), time.share(0.4));
        }
        if (isOpen(contest, time)
                && JointModel.fits(contest, contest.isComplete() ? MOST_VARIABLES_TO_PROVE : MOST_VARIABLES_TO_PLACE)
                && !JointModel.prove(contest, time.share(0.8))) {
            return false;
        }
        poaching.run(Long.MAX_VALUE, time);
        return true;
    }

    private static boolean isOpen(Contest contest, Control time) {
        return !contest.isProven() && !time.shouldStop();
    }

    private void report() {
        if (control.elapsedNanos() - lastReportNanos >= NANOS_BETWEEN_REPORTS
                && contests.stream().allMatch(Contest::isComplete)) {
            progress.accept(allocation(Status.RUNNING));
            lastReportNanos = control.elapsedNanos();
        }
    }

    private Allocation allocation(Status status) {
        Result[] teams = new Result[problems.size()];
        for (Contest contest : contests) {
            for (int position = 0; position < contest.tasks.length; position++) {
                int task = contest.tasks[position];
                teams[task] =
                        result(task, requireNonNull(contest.planned(position))).withStatus(status, null);
            }
        }
        double value = contests.stream().mapToDouble(Contest::value).sum();
        double bound = contests.stream().mapToDouble(Contest::bound).sum();
        return new Allocation(
                status,
                Amounts.clean(value, Math.abs(value)),
                Double.isFinite(bound) ? Amounts.clean(bound, Math.abs(bound)) : null,
                contests.stream().allMatch(Contest::isProven),
                control.elapsedMs(),
                null,
                List.of(teams));
    }

    /** A team's own {@code optimal} and {@code bound} compare it with the best that its task could get alone. */
    private Result result(int task, Offer offer) {
        Offer best = bookings.offer(task, alone[task].team());
        boolean lostNothing = alone[task].proven() && best != null && offer.value() >= best.value();
        return Matcher.finish(problems.get(task), Answer.of(offer.team(), lostNothing, alone[task].bound()), control)
                .withSolveMs(0);
    }

    private static String named(List<Problem> tasks) {
        String ids = tasks.stream()
                .limit(MOST_TASKS_NAMED)
                .map(problem -> quote(problem.task().id()))
                .collect(joining(", "));
        return (tasks.size() == 1 ? "task " : "tasks ")
                + ids
                + (tasks.size() > MOST_TASKS_NAMED ? " and " + (tasks.size() - MOST_TASKS_NAMED) + " more" : "");
    }
}

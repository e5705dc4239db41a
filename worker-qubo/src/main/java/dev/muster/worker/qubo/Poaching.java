package dev.muster.worker.qubo;

import dev.muster.core.Control;
import dev.muster.worker.qubo.Bookings.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Local search on an allocation. One task takes the team that it likes best at about the going prices, even from other
 * tasks; those may do the same in turn, and the last take what is left. The chain is undone if the total fell.
 */
final class Poaching {
    private static final int LONGEST_CHAIN = 6;

    private record Change(int task, @Nullable Offer before) {}

    private final Contest contest;
    private final Bookings bookings;
    private final SplittableRandom random;
    private final List<Change> changes = new ArrayList<>();

    Poaching(Contest contest, SplittableRandom random) {
        this.contest = contest;
        this.random = random;
        bookings = contest.bookings;
    }

    /** Starts from the contest's plan, and tries this many chains for each task unless told to stop first. */
    void run(long chainsForEachTask, Control control) {
        contest.bookPlan();
        for (long sweep = 0; sweep < chainsForEachTask && !contest.isProven() && !control.shouldStop(); sweep++) {
            for (int position = 0; position < contest.tasks.length && !control.shouldStop(); position++) {
                chain(contest.tasks[position], control);
            }
            contest.keepIfBetter();
        }
    }

    private void chain(int first, Control control) {
        changes.clear();
        vacate(first);
        int poachers = 1 + random.nextInt(LONGEST_CHAIN);
        for (int next = 0; next < changes.size(); next++) {
            if (next < poachers) {
                poach(changes.get(next).task(), control);
            } else {
                bookings.rebook(changes.get(next).task(), 0, control);
            }
        }
        int placed = 0;
        double gained = 0;
        for (Change change : changes) {
            Offer before = change.before();
            Offer after = bookings.held(change.task());
            placed += (after == null ? 0 : 1) - (before == null ? 0 : 1);
            gained += (after == null ? 0 : after.value()) - (before == null ? 0 : before.value());
        }
        if (placed < 0 || (placed == 0 && gained < 0)) {
            changes.forEach(change -> bookings.book(change.task(), null));
            changes.forEach(change -> bookings.book(change.task(), change.before()));
        }
    }

    private void poach(int task, Control control) {
        long salt = random.nextLong();
        Offer offer = bookings.offer(
                task,
                bookings.search(task, expert -> askingPrice(expert, salt), control)
                        .team());
        for (int expert : offer == null ? new int[0] : offer.hired()) {
            if (bookings.isFull(expert)) {
                List<Integer> employers = bookings.employers(expert);
                vacate(employers.get(random.nextInt(employers.size())));
            }
        }
        bookings.book(task, offer);
    }

    /** Nothing for an expert with room; else their price, give or take, unless a task of this chain has just won them. */
    private double askingPrice(int expert, long salt) {
        if (!bookings.isFull(expert)) {
            return 0;
        }
        if (bookings.capacity[expert] == 0) {
            return Double.POSITIVE_INFINITY;
        }
        for (int at = 0; at < changes.size(); at++) {
            Offer won = bookings.held(changes.get(at).task());
            if (won != null && Arrays.binarySearch(won.hired(), expert) >= 0) {
                return Double.POSITIVE_INFINITY;
            }
        }
        double noise = (((expert ^ salt) * 0x9E3779B97F4A7C15L) >>> 40) * 0x1p-24;
        return (bookings.prices[expert] + 1e-9) * (0.7 + 0.5 * noise);
    }

    private void vacate(int task) {
        changes.add(new Change(task, bookings.held(task)));
        bookings.book(task, null);
    }
}

package dev.muster.worker.qubo.allocation;

import dev.muster.core.Control;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Local search on an allocation. One task takes the team that it likes best at about the going prices, even from other
 * tasks; those may do the same in turn, and the last take what is left. The chain is undone if the total fell.
 */
final class EjectionChains {
    private static final int LONGEST_CHAIN = 6;

    private record Change(int task, @Nullable Offer before) {}

    private final TaskGroup group;
    private final Assignment assignment;
    private final SplittableRandom random;
    private final List<Change> changes = new ArrayList<>();

    EjectionChains(TaskGroup group, SplittableRandom random) {
        this.group = group;
        this.random = random;
        assignment = group.assignment;
    }

    /** Starts from the group's plan, and tries this many chains for each task unless told to stop first. */
    void run(long chainsForEachTask, Control control) {
        group.assignPlan();
        for (long sweep = 0; sweep < chainsForEachTask && !group.isProven() && !control.shouldStop(); sweep++) {
            for (int position = 0; position < group.tasks.length && !control.shouldStop(); position++) {
                chain(group.tasks[position], control);
            }
            group.keepIfBetter();
        }
    }

    private void chain(int first, Control control) {
        changes.clear();
        vacate(first);
        int ejectors = 1 + random.nextInt(LONGEST_CHAIN);
        for (int next = 0; next < changes.size(); next++) {
            if (next < ejectors) {
                takeFromOthers(changes.get(next).task(), control);
            } else {
                assignment.reassign(changes.get(next).task(), 0, control);
            }
        }
        int placed = 0;
        double gained = 0;
        for (Change change : changes) {
            Offer before = change.before();
            Offer after = assignment.held(change.task());
            placed += (after == null ? 0 : 1) - (before == null ? 0 : 1);
            gained += (after == null ? 0 : after.value()) - (before == null ? 0 : before.value());
        }
        if (placed < 0 || (placed == 0 && gained < 0)) {
            changes.forEach(change -> assignment.assign(change.task(), null));
            changes.forEach(change -> assignment.assign(change.task(), change.before()));
        }
    }

    private void takeFromOthers(int task, Control control) {
        long salt = random.nextLong();
        Offer offer = assignment.offer(
                task,
                assignment
                        .search(task, expert -> askingPrice(task, expert, salt), control)
                        .team());
        for (int expert : offer == null ? new int[0] : offer.hired()) {
            for (int slot = assignment.tightSlot(task, expert); slot >= 0; slot = assignment.tightSlot(task, expert)) {
                int tight = slot;
                List<Integer> employers = assignment.employers(expert).stream()
                        .filter(other -> assignment.capacities.takes(other, tight))
                        .toList();
                vacate(employers.get(random.nextInt(employers.size())));
            }
        }
        assignment.assign(task, offer);
    }

    /** Nothing for an expert with room; else their price, give or take, unless a task of this chain has just won them. */
    private double askingPrice(int task, int expert, long salt) {
        if (!assignment.isFull(task, expert)) {
            return 0;
        }
        if (!assignment.couldTake(task, expert)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int at = 0; at < changes.size(); at++) {
            Offer won = assignment.held(changes.get(at).task());
            if (won != null && Arrays.binarySearch(won.hired(), expert) >= 0) {
                return Double.POSITIVE_INFINITY;
            }
        }
        double noise = (((expert ^ salt) * 0x9E3779B97F4A7C15L) >>> 40) * 0x1p-24;
        return (assignment.price(task, expert) + 1e-9) * (0.7 + 0.5 * noise);
    }

    private void vacate(int task) {
        changes.add(new Change(task, assignment.held(task)));
        assignment.assign(task, null);
    }
}

package dev.muster.core.calendar;

import dev.muster.core.Pool;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each expert's booked load on each day. Immutable: a change copies two small arrays for each expert that it touches
 * and shares the rest, so a solver keeps its snapshot for nothing. It takes up to 16 bytes for each member of a booking.
 */
public final class Calendar {
    public static final Calendar EMPTY = new Calendar(new ExpertNumbers(), new int[0][][][], 0, BusyRanks.NONE);

    private static final int BITS = 6;
    private static final int WIDTH = 1 << BITS;

    private final ExpertNumbers numbers;
    /** The {@link Steps} of each expert, in a tree of three levels by their number. A missing branch is null. */
    private final int[][][][] tree;

    private final int bookedExperts;

    /**
     * What readers have learnt. It stays true as load is added, so a fuller calendar starts from it, and what that one
     * learns stays its own. Racing readers may lose each other's part, which costs only time.
     */
    volatile BusyRanks busy;

    private Calendar(ExpertNumbers numbers, int[][][][] tree, int bookedExperts, BusyRanks busy) {
        this.busy = busy;
        this.numbers = numbers;
        this.tree = tree;
        this.bookedExperts = bookedExperts;
    }

    public boolean isEmpty() {
        return bookedExperts == 0;
    }

    /** With the load added for each of these experts on each of these days, whether or not they have room for it. */
    public Calendar plus(List<String> experts, Days days, int load) {
        // Starting afresh keeps the shared empty calendar from collecting ids.
        ExpertNumbers known = isEmpty() ? new ExpertNumbers() : numbers;
        int[][][][] changed = isEmpty() ? EMPTY.tree : tree.clone();
        int booked = bookedExperts;
        for (String expert : experts) {
            int number = known.of(expert);
            int top = number >> (2 * BITS);
            if (top >= changed.length) {
                changed = Arrays.copyOf(changed, top + 1);
            }
            int[] before = steps(changed, number);
            int[] after = Steps.plus(before, days, load);
            int middle = (number >> BITS) & (WIDTH - 1);
            int[][][] branch = changed[top] == null ? new int[WIDTH][][] : changed[top].clone();
            branch[middle] = branch[middle] == null ? new int[WIDTH][] : branch[middle].clone();
            branch[middle][number & (WIDTH - 1)] = after;
            changed[top] = branch;
            booked += Integer.signum(after.length) - Integer.signum(before.length);
        }
        return booked == 0 ? EMPTY : new Calendar(known, changed, booked, load > 0 ? busy : BusyRanks.NONE);
    }

    /** Without a load that {@link #plus} added. */
    public Calendar minus(List<String> experts, Days days, int load) {
        return plus(experts, days, -load);
    }

    /** The first stretch that meets these days in which the expert's load is above {@code most}, which is at least 0. */
    public @Nullable Days firstAbove(String expert, Days days, int most) {
        return Steps.firstAbove(steps(numbers.find(expert)), days, most);
    }

    /** The same loads by the pool's indices. */
    public BookedLoads on(Pool pool) {
        return new BookedLoads(this, pool, numbers, isEmpty() ? null : numbers.byIndex(pool));
    }

    int[] steps(int number) {
        return steps(tree, number);
    }

    private static int[] steps(int[][][][] tree, int number) {
        int top = number >> (2 * BITS);
        int[][][] branch = top < tree.length ? tree[top] : null;
        int[][] leaf = branch == null ? null : branch[(number >> BITS) & (WIDTH - 1)];
        int[] steps = leaf == null ? null : leaf[number & (WIDTH - 1)];
        return steps == null ? Steps.NONE : steps;
    }
}

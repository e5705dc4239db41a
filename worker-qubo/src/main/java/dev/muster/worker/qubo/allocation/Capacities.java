package dev.muster.worker.qubo.allocation;

import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.calendar.BookedLoads;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Demand;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks of an allocation may take of each expert.
 *
 * <p>The days are cut into slots, in each of which the same tasks run. A task takes its load of every slot that it
 * spans, so tasks compete only on the days that they share. One more slot counts teams, where {@code maxLoad} limits them.
 */
final class Capacities {
    private final Pool pool;
    private final BookedLoads booked;
    private final int maxLoad;
    private final List<Days> periods;
    /** Whether one slot holds both limits, as it can when every task takes 1 on the same days. */
    private final boolean merged;

    private final int slotCount;
    // By task: the slots that it takes of, rising, and how much of each.
    private final int[][] slots;
    private final int[][] amounts;
    /** By pool index, once needed. */
    private final int[] @Nullable [] rooms;

    Capacities(List<Problem> problems, int maxLoad) {
        Problem first = problems.get(0);
        pool = first.pool();
        booked = first.schedule().calendar().on(pool);
        this.maxLoad = maxLoad;
        List<Demand> demands = problems.stream().map(Problem::demand).toList();
        periods = periods(demands, first.schedule().calendar().isEmpty());
        merged = periods.size() == 1 && demands.stream().allMatch(demand -> demand.load() == 1);
        slotCount = periods.size() + (!merged && maxLoad < problems.size() ? 1 : 0);
        slots = new int[problems.size()][];
        amounts = new int[problems.size()][];
        rooms = new int[pool.indexLimit()][];
        for (int task = 0; task < slots.length; task++) {
            Demand demand = demands.get(task);
            slots[task] = IntStream.range(0, slotCount)
                    .filter(slot -> slot == periods.size() || periods.get(slot).overlaps(demand.days()))
                    .toArray();
            amounts[task] = Arrays.stream(slots[task])
                    .map(slot -> slot == periods.size() ? 1 : demand.load())
                    .toArray();
            for (int expert : Assignment.setAside(problems.get(task))) {
                add(room(expert), task, -1);
            }
        }
    }

    int slotCount() {
        return slotCount;
    }

    int[] slots(int task) {
        return slots[task];
    }

    /** Beside {@link #slots}. */
    int[] amounts(int task) {
        return amounts[task];
    }

    /** Whether every task takes 1 on the same days, so that a capacity is a number of teams. */
    boolean countsTeams() {
        return merged;
    }

    /** By slot: the expert's capacity, less bookings and the tasks that must have them. Negative if those are too many. */
    int[] room(int expert) {
        if (rooms[expert] == null) {
            int[] room = new int[slotCount];
            Arrays.setAll(
                    room,
                    slot -> slot == periods.size()
                            ? maxLoad
                            : Math.max(0, pool.capacity(expert) - booked.peak(expert, periods.get(slot))));
            room[0] = merged ? Math.min(room[0], maxLoad) : room[0];
            rooms[expert] = room;
        }
        return rooms[expert];
    }

    /** Null for the slot that counts teams. */
    @Nullable
    Days days(int slot) {
        return slot == periods.size() ? null : periods.get(slot);
    }

    boolean takes(int task, int slot) {
        return Arrays.binarySearch(slots[task], slot) >= 0;
    }

    /** A slot in which the task does not fit into this room, or -1. */
    int tightSlot(int[] room, int task) {
        int[] own = slots[task];
        for (int at = 0; at < own.length; at++) {
            if (room[own[at]] < amounts[task][at]) {
                return own[at];
            }
        }
        return -1;
    }

    /** Adds what the task takes, so many times, to an array by slot. */
    void add(int[] bySlot, int task, int times) {
        for (int at = 0; at < slots[task].length; at++) {
            long sum = bySlot[slots[task][at]] + (long) times * amounts[task][at];
            bySlot[slots[task][at]] = (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, sum));
        }
    }

    /** With no bookings, a period matters only if neither neighbour has all its tasks and more. */
    private static List<Days> periods(List<Demand> demands, boolean unbooked) {
        Set<Integer> starts =
                demands.stream().map(demand -> demand.days().first()).collect(Collectors.toSet());
        Set<Integer> ends =
                demands.stream().map(demand -> demand.days().last() + 1).collect(Collectors.toSet());
        int[] edges = Stream.concat(starts.stream(), ends.stream())
                .mapToInt(Integer::intValue)
                .sorted()
                .distinct()
                .toArray();
        return IntStream.range(1, edges.length)
                .filter(at -> !unbooked || (starts.contains(edges[at - 1]) && ends.contains(edges[at])))
                .mapToObj(at -> new Days(edges[at - 1], edges[at] - 1))
                .toList();
    }
}

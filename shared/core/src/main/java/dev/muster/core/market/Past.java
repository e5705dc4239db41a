package dev.muster.core.market;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.core.problem.Likeness;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Dated tasks as a picture of demand: what is asked for, and the rhythm in which requests come. A part of the past has
 * fewer tasks and the same rhythm, so that it keeps the pool as busy.
 */
public final class Past {
    public static final int FEWEST_TASKS = 30;

    /** A request that makes up more of the past than this, and came often, is taken to go on coming as it is. */
    private static final double STANDING_SHARE = 0.02;

    private static final int STANDING_COUNT = 5;

    /** One part to learn from, and one to judge on. */
    public record Split(Past fitted, Past heldOut) {}

    /** By first day. */
    private final List<Task> tasks;
    /** The days on which tasks came, rising from 0, and the days after which that pattern starts again. */
    private final int[] starts;

    private final double span;
    private final Set<Likeness> standing;

    private Past(List<Task> tasks, int[] starts, double span, Set<Likeness> standing) {
        this.tasks = tasks;
        this.starts = starts;
        this.span = span;
        this.standing = standing;
    }

    /** Refuses tasks that prices cannot be learned from, with the reason. */
    public static void check(List<Task> tasks) {
        requireDates(tasks);
        if (tasks.size() < FEWEST_TASKS) {
            throw new BadInputException(
                    "invalid-value",
                    "prices are learned from at least " + FEWEST_TASKS + " past tasks, and there are " + tasks.size());
        }
        LocalDate first = tasks.get(0).from();
        if (tasks.stream().allMatch(task -> Objects.equals(task.from(), first))) {
            throw new BadInputException(
                    "invalid-value",
                    "every task starts on " + first + ", which does not show how often tasks come; give the tasks of"
                            + " a longer time");
        }
    }

    /** The tasks by their first day, and else in their order. Refuses one that lacks a date. */
    public static List<Task> inOrder(List<Task> tasks) {
        requireDates(tasks);
        return tasks.stream()
                .sorted(Comparator.comparing(task -> requireNonNull(task.from())))
                .toList();
    }

    public static Past of(List<Task> unsorted) {
        check(unsorted);
        List<Task> tasks = inOrder(unsorted);
        long first = Arrival.of(tasks.get(0)).day();
        int[] starts = tasks.stream()
                .mapToInt(task -> (int) (Arrival.of(task).day() - first))
                .toArray();
        long daysWithTasks = Arrays.stream(starts).distinct().count();
        double span = starts[starts.length - 1] * (double) daysWithTasks / (daysWithTasks - 1);
        Map<Likeness, Integer> counts = counts(tasks);
        counts.values().removeIf(count -> count < STANDING_COUNT || count <= STANDING_SHARE * tasks.size());
        return new Past(tasks, starts, span, Set.copyOf(counts.keySet()));
    }

    public List<Task> tasks() {
        return tasks;
    }

    public double tasksADay() {
        return starts.length / span;
    }

    /** How many tasks are under way on an average day, if all are staffed. */
    public double tasksAtOnce() {
        return tasksADay() * tasks.stream().mapToInt(Arrival::days).average().orElseThrow();
    }

    /**
     * Holds out the latest requests. Copies of a rare request stay on one side, since prices that merely remember it
     * would look better than they are.
     */
    public Split split(double shareHeldOut) {
        Map<Likeness, Integer> counts = counts(tasks);
        Map<Likeness, Boolean> isFitted = new HashMap<>();
        double room = (1 - shareHeldOut)
                * counts.entrySet().stream()
                        .filter(entry -> !standing.contains(entry.getKey()))
                        .mapToInt(Map.Entry::getValue)
                        .sum();
        List<Task> fitted = new ArrayList<>();
        List<Task> heldOut = new ArrayList<>();
        for (int at = 0; at < tasks.size(); at++) {
            Likeness likeness = tasks.get(at).likeness();
            Boolean side = standing.contains(likeness)
                    ? Boolean.valueOf(at < (1 - shareHeldOut) * tasks.size())
                    : isFitted.get(likeness);
            if (side == null) {
                side = room > 0;
                room -= requireNonNull(counts.get(likeness));
                isFitted.put(likeness, side);
            }
            (side ? fitted : heldOut).add(tasks.get(at));
        }
        if (fitted.isEmpty() || heldOut.isEmpty()) {
            int cut = (int) ((1 - shareHeldOut) * tasks.size());
            fitted = tasks.subList(0, cut);
            heldOut = tasks.subList(cut, tasks.size());
        }
        return new Split(new Past(fitted, starts, span, standing), new Past(heldOut, starts, span, standing));
    }

    /** The same demand on this share of the experts: only that share of the tasks comes. */
    public Past thinned(double share) {
        int kept = Math.max(1, (int) Math.round(starts.length * share));
        int[] fewer = IntStream.range(0, kept)
                .map(at -> starts[(int) ((long) at * starts.length / kept)])
                .toArray();
        // Those whom a task insists on are mostly not among the few.
        List<Task> open = tasks.stream()
                .map(task -> task.include().isEmpty()
                        ? task
                        : task.toBuilder().include(List.of()).build())
                .toList();
        return new Past(open, fewer, span, standing);
    }

    /** So many tasks like these, in which each skill of a rare request is replaced with this chance. */
    public Past varied(int count, double chance, SplittableRandom random) {
        Variations variations = new Variations(tasks, random);
        List<Task> varied = new ArrayList<>();
        for (int at = 0; at < count; at++) {
            Task task = tasks.get(count >= tasks.size() ? at % tasks.size() : random.nextInt(tasks.size()));
            varied.add(standing.contains(task.likeness()) ? task : variations.of(task, chance));
        }
        return new Past(varied, starts, span, standing);
    }

    /** Tasks drawn at random, in the past's rhythm from some day of it: this many after the calendar has filled. */
    public Arrivals stream(int counted, SplittableRandom random) {
        int warmUp = (int) Math.min(10L * counted, Math.round(tasksAtOnce()));
        int offset = random.nextInt(starts.length);
        List<Arrival> arrivals = new ArrayList<>();
        for (long at = offset; arrivals.size() < warmUp + counted; at++) {
            long rounds = at / starts.length;
            double day = starts[(int) (at % starts.length)] + Math.floor(rounds * span);
            arrivals.add(new Arrival(tasks.get(random.nextInt(tasks.size())), (long) day));
        }
        return new Arrivals(arrivals, warmUp, 1 / tasksADay());
    }

    private static Map<Likeness, Integer> counts(List<Task> tasks) {
        Map<Likeness, Integer> counts = new HashMap<>();
        tasks.forEach(task -> counts.merge(task.likeness(), 1, Integer::sum));
        return counts;
    }

    private static void requireDates(List<Task> tasks) {
        for (Task task : tasks) {
            if (task.from() == null || task.to() == null) {
                throw new BadInputException(
                        "missing-field",
                        "task " + quote(task.id()) + " has no " + (task.from() == null ? "from" : "to")
                                + "; prices are learned from tasks with both dates");
            }
        }
    }
}

package dev.muster.core.market;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Task;
import dev.muster.core.calendar.Days;

/** A task that starts on this day, which in a resampled stream is not its own. It keeps its length. */
public record Arrival(Task task, long day) {
    /** The task on its own dates. */
    public static Arrival of(Task task) {
        return new Arrival(task, Days.number(requireNonNull(task.from())));
    }

    /** How long a dated task lasts. */
    static int days(Task task) {
        return Days.number(requireNonNull(task.to())) - Days.number(requireNonNull(task.from())) + 1;
    }

    static int load(Task task) {
        return requireNonNullElse(task.load(), 1);
    }

    static double loadDays(Task task) {
        return (double) load(task) * days(task);
    }
}

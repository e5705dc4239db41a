package dev.muster.core.calendar;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Consecutive days, counted from 1970-01-01. Both ends are included. */
public record Days(int first, int last) {
    /** The last day of what lasts until it is released. The day after it is still a number. */
    public static final int OPEN = Integer.MAX_VALUE - 1;

    public static Days of(LocalDate from, @Nullable LocalDate to) {
        return new Days(number(from), to == null ? OPEN : number(to));
    }

    public static int number(LocalDate day) {
        return Math.toIntExact(day.toEpochDay());
    }

    public boolean isOpen() {
        return last == OPEN;
    }

    public boolean overlaps(Days other) {
        return first <= other.last && other.first <= last;
    }

    /** As many days from another start. */
    public Days startingOn(int day) {
        return new Days(day, isOpen() ? OPEN : day + (last - first));
    }

    /** As in "from 2027-03-01 to 2027-03-31". */
    @Override
    public String toString() {
        if (first == last) {
            return "on " + LocalDate.ofEpochDay(first);
        }
        return "from " + LocalDate.ofEpochDay(first)
                + (isOpen() ? " until released" : " to " + LocalDate.ofEpochDay(last));
    }
}

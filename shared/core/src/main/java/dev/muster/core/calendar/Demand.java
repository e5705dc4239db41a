package dev.muster.core.calendar;

/**
 * What a task takes of each member.
 *
 * @param load on each of the days
 * @param maxAwayDays {@link #ANY_ABSENCE} unless the task gives both of its dates
 * @param stated false for a task with no dates, load or hold, which takes an unbooked expert whatever their capacity
 */
public record Demand(Days days, int load, int maxAwayDays, boolean stated) {
    public static final int ANY_ABSENCE = Integer.MAX_VALUE;

    /** The load times the days, which is what a price is paid for. */
    public double loadDays() {
        return load * (days.last() + 1.0 - days.first());
    }

    public Demand startingOn(int day) {
        return new Demand(days.startingOn(day), load, maxAwayDays, stated);
    }
}

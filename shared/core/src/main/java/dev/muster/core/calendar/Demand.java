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

    public Demand startingOn(int day) {
        return new Demand(days.startingOn(day), load, maxAwayDays, stated);
    }
}

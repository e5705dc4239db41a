package dev.muster.core.market;

import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.prices.Prices;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Books tasks in the order of their first days, each with its best team at fixed prices. In that order an expert's load
 * is greatest on a task's first day, so one number for each expert stands in for a calendar.
 */
public final class Replay {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Booked(long freeFrom, int[] team, int load) {}

    private final Market market;
    private final Prices prices;
    /** By pool index: the capacity that is left today. */
    private final int[] room;
    /** By pool index: the load times the days of the tasks that count. */
    private final double[] work;

    private final PriorityQueue<Booked> booked = new PriorityQueue<>(Comparator.comparingLong(Booked::freeFrom));
    private double value;
    private int staffed;

    public Replay(Market market, Prices prices) {
        this.market = market;
        this.prices = prices;
        Pool pool = market.pool();
        room = new int[pool.indexLimit()];
        pool.indices().forEach(expert -> room[expert] = pool.capacity(expert));
        work = new double[room.length];
    }

    /** Books the task's team. It counts towards the totals. */
    public void book(Arrival arrival) {
        book(arrival, true, null);
    }

    /** The same, and tells {@code contributions} what each member whom the task fills up has added. */
    void book(Arrival arrival, boolean counts, @Nullable Contributions contributions) {
        while (!booked.isEmpty() && booked.element().freeFrom() <= arrival.day()) {
            Booked ended = booked.remove();
            for (int member : ended.team()) {
                room[member] += ended.load();
            }
        }
        Task task = arrival.task();
        int load = Arrival.load(task);
        Problem problem = market.problem(task, prices);
        Market.Choice choice = market.choose(problem, prices, expert -> room[expert] < load);
        if (choice.team().length == 0) {
            return;
        }
        for (int member : choice.team()) {
            if (counts && contributions != null && room[member] - load < load) {
                Market.Choice without =
                        market.choose(problem, prices, expert -> room[expert] < load || expert == member);
                contributions.add(member, task, choice.surplus() - without.surplus());
            }
        }
        for (int member : choice.team()) {
            room[member] -= load;
            work[member] += counts ? Arrival.loadDays(task) : 0;
        }
        booked.add(new Booked(arrival.day() + Arrival.days(task), choice.team(), load));
        value += counts ? choice.value() : 0;
        staffed += counts ? 1 : 0;
    }

    /** The sum of the teams' values. */
    public double value() {
        return value;
    }

    /** How many tasks got at least one member. */
    public int staffed() {
        return staffed;
    }

    /** For each expert who has any capacity, the days that they worked, as a share of full time. */
    public double[] workloads() {
        Pool pool = market.pool();
        return pool.indices()
                .filter(expert -> pool.capacity(expert) > 0)
                .mapToDouble(expert -> work[expert] / pool.capacity(expert))
                .toArray();
    }
}

package dev.muster.core.market;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.Prices;
import java.util.List;
import java.util.SplittableRandom;

/** What no way of booking some tasks could beat, even one that knew them all in advance and could refuse any. */
public final class Hindsight {
    private Hindsight() {}

    /**
     * A Lagrangian bound on the total value; infinite if time ran out. Capacity is checked only on days that are as far
     * apart as the shortest task is long. Any prices for those days give a bound, and good ones a tight one.
     */
    public static double bound(Market market, List<Task> unsorted, SplittableRandom random, Control control) {
        List<Task> tasks = Past.inOrder(unsorted);
        int apart = tasks.stream().mapToInt(Arrival::days).min().orElseThrow();
        long first = Arrival.of(tasks.get(0)).day() + apart - 1;
        long last = tasks.stream()
                .mapToLong(task -> Arrival.of(task).day() + Arrival.days(task) - 1)
                .max()
                .orElseThrow();
        long checks = (last - first) / apart + 1;
        double days = (double) checks * apart;
        double[] duals = Duals.of(market, tasks, tasks.size() / days, random, control.share(0.5));
        Market relaxed = market.relaxed();
        double priced = bound(relaxed, tasks, duals, first, apart, control);
        Pool pool = market.pool();
        Prices prices = Prices.of("", duals);
        priced += days
                * pool.indices()
                        .mapToDouble(expert -> prices.of(expert) * pool.capacity(expert))
                        .sum();
        return Math.min(priced, bound(relaxed, tasks, new double[duals.length], first, apart, control));
    }

    /** The sum of each task's best surplus, when it pays for the checked days that it covers. */
    private static double bound(
            Market market, List<Task> tasks, double[] duals, long first, int apart, Control control) {
        Prices prices = Prices.of("", duals);
        Prices free = PriceModel.FREE.on(market.pool(), "");
        double sum = 0;
        for (Task task : tasks) {
            if (control.shouldStop()) {
                return Double.POSITIVE_INFINITY;
            }
            long from = Arrival.of(task).day() - first;
            long covered = Math.floorDiv(from + Arrival.days(task) - 1, apart) - Math.floorDiv(from - 1, apart);
            double paidFor = (double) covered * apart * Arrival.load(task);
            Problem problem = market.problem(task, free);
            if (problem != null) {
                Answer best = market.search(problem, expert -> prices.of(expert) * paidFor);
                sum += best.team() == null && best.proven() ? 0 : Math.max(0, best.bound());
            }
        }
        return sum;
    }
}

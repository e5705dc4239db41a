package dev.muster.core.market;

import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.prices.Prices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Lagrangian multipliers of the experts' capacities, by subgradient steps: the prices at which nobody would be asked for
 * more than they can give, if work could be spread evenly over the days.
 */
public final class Duals {
    private static final int ROUNDS = 100;
    private static final int MOST_TASKS_A_ROUND = 300;
    private static final double FIRST_STEP = 0.12;
    private static final double LAST_STEP = 0.004;
    /** Everyone wants the cheapest expert at first, and that must not price them out for good. */
    private static final double MOST_EXCESS = 3;

    /** A task that stands for all its copies. */
    private record Request(Task task, double share) {}

    private Duals() {}

    /** By pool index. */
    public static double[] of(Market market, Past past, SplittableRandom random, Control control) {
        return of(market, past.tasks(), past.tasksADay(), random, control);
    }

    static double[] of(Market asked, List<Task> tasks, double tasksADay, SplittableRandom random, Control control) {
        Market market = asked.relaxed();
        Pool pool = market.pool();
        List<Request> requests = requests(tasks);
        double[] prices = new double[pool.indexLimit()];
        double[] mean = new double[prices.length];
        double unit = 0;
        double budget = control.remainingNanos();
        int averaged = 0;
        for (int round = 0; round < ROUNDS && !control.shouldStop(); round++) {
            Prices now = Prices.of("", prices.clone());
            double[] load = new double[prices.length];
            double value = 0;
            int count = Math.min(requests.size(), MOST_TASKS_A_ROUND);
            for (int at = 0; at < count && !control.shouldStop(); at++) {
                Request request = count == requests.size()
                        ? requests.get(at)
                        : new Request(tasks.get(random.nextInt(tasks.size())), 1.0 / count);
                Market.Choice choice = market.choose(market.problem(request.task(), now), now, expert -> false);
                double asks = choice.surplus() > 0 ? tasksADay * request.share() : 0;
                for (int member : choice.team()) {
                    load[member] += asks * Arrival.loadDays(request.task());
                }
                value += tasksADay * request.share() * Math.max(0, choice.value());
            }
            unit = round > 0
                    ? unit
                    : value / Math.max(Double.MIN_NORMAL, Arrays.stream(load).sum());
            // The clock counts only once half the time is gone, so a run with time to spare is repeatable.
            double progress = Math.max((double) round / ROUNDS, 1 - 2.0 * control.remainingNanos() / budget);
            double step = unit * FIRST_STEP * Math.pow(LAST_STEP / FIRST_STEP, progress);
            averaged = progress < 0.75 ? 1 : averaged + 1;
            for (int expert : pool.indices().toArray()) {
                double excess = Math.min(MOST_EXCESS, load[expert] / Math.max(1, pool.capacity(expert)) - 1);
                prices[expert] = Math.max(0, prices[expert] + step * excess);
                mean[expert] += (prices[expert] - mean[expert]) / averaged;
            }
        }
        return mean;
    }

    private static List<Request> requests(List<Task> tasks) {
        Map<Object, Request> requests = new LinkedHashMap<>();
        for (Task task : tasks) {
            requests.merge(
                    List.of(task.likeness(), Arrival.days(task)),
                    new Request(task, 1.0 / tasks.size()),
                    (first, next) -> new Request(first.task(), first.share() + next.share()));
        }
        return List.copyOf(requests.values());
    }
}

package dev.muster.core.market;

import dev.muster.core.Control;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.prices.Prices;
import org.jspecify.annotations.Nullable;

/**
 * What each expert's last unit of capacity earned in a replay: how much worse the tasks that took it would have done
 * without them. For each day, that is what a booking which fills the expert denies to later tasks, and so their right
 * price given everyone else's. The theory of loss networks calls it the implied cost.
 */
public final class Contributions {
    private final Pool pool;
    private final Prices prices;
    // By pool index, over the tasks that filled the expert up.
    private final double[] advantage;
    private final double[] days;
    private final double[] daysFull;

    private Contributions(Pool pool, Prices prices) {
        this.pool = pool;
        this.prices = prices;
        advantage = new double[pool.indexLimit()];
        days = new double[advantage.length];
        daysFull = new double[advantage.length];
    }

    /** A better price for each expert than the one that they had, by pool index; null if time ran out too soon. */
    public static double @Nullable [] impliedPrices(Market market, Prices prices, Arrivals stream, Control control) {
        Contributions contributions = new Contributions(market.pool(), prices);
        Replay replay = new Replay(market, prices);
        int next = 0;
        for (; next < stream.size() && !control.shouldStop(); next++) {
            replay.book(stream.get(next), next >= stream.warmUp(), contributions);
        }
        return stream.isEnough(next) ? contributions.implied(stream.daysCounted(next)) : null;
    }

    void add(int expert, Task task, double gain) {
        advantage[expert] += gain / Arrival.load(task);
        days[expert] += Arrival.days(task);
        daysFull[expert] += Arrival.loadDays(task) / pool.capacity(expert);
    }

    /** One Newton step towards the price that equals the advantage earned for each day with room. */
    private double[] implied(double span) {
        double[] implied = new double[advantage.length];
        pool.indices().forEach(expert -> {
            double earned = advantage[expert] + prices.of(expert) * days[expert];
            implied[expert] = Math.max(0, earned / (span - daysFull[expert] + days[expert]));
        });
        return implied;
    }
}

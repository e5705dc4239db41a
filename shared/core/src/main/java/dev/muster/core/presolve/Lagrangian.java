package dev.muster.core.presolve;

import dev.muster.core.Control;
import dev.muster.core.numbers.Ranking;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A lower bound on an instance's loss from a price on each skill, for instances too wide for a simplex.
 *
 * <p>At any prices, a team loses at least their sum, less what the best candidates within the budget, or within the size
 * limit, collect beyond their cost. The prices climb by the volume algorithm of Barahona and Anbil.
 * Pair costs, roles and rules are left out.
 */
public final class Lagrangian {

    private static final int PATIENCE = 15;
    private static final double SMALLEST_STEP = 2e-4;

    private final Instance instance;
    private final double[] costs;
    private final int sizeLimit;
    private final int[] everyone;
    /** Room for the candidates of negative reduced cost. */
    private final int[] gainers;

    private final double[] highestPrices;
    /** The prices of the best bound. */
    private final double[] prices;
    /** By candidate: their cost less the prices of their skills. */
    private final double[] reduced;
    /** By skill: 1 less how often the last evaluation covered it. */
    private final double[] slack;

    private double bound;
    private long work;

    public Lagrangian(Instance instance) {
        this(
                instance,
                IntStream.range(0, instance.candidateCount())
                        .mapToDouble(instance::cost)
                        .toArray(),
                instance.sizeLimit());
    }

    /** With other costs, and another size limit. */
    public Lagrangian(Instance instance, double[] costs, int sizeLimit) {
        this.instance = instance;
        this.costs = costs;
        this.sizeLimit = sizeLimit;
        everyone = IntStream.range(0, costs.length).toArray();
        highestPrices = new double[instance.skillCount()];
        Arrays.setAll(
                highestPrices, skill -> instance.isRequired(skill) ? Double.POSITIVE_INFINITY : instance.prize(skill));
        prices = highestPrices.clone();
        for (int candidate : everyone) {
            for (int skill : instance.skillsOf(candidate)) {
                prices[skill] = Math.min(prices[skill], costs[candidate] / instance.skillsOf(candidate).length);
            }
        }
        Arrays.setAll(prices, skill -> Double.isFinite(prices[skill]) ? prices[skill] : 0);
        reduced = new double[costs.length];
        gainers = new int[costs.length];
        slack = new double[prices.length];
    }

    /** Raises the bound toward the loss of a known team, until it settles or has done this much work, and returns it. */
    public double climb(double target, long workLimit, Control control) {
        bound = evaluate(prices);
        // Under a tight limit most skills stay missing, and their prices end at their prizes.
        double fromAbove = Arrays.stream(highestPrices).allMatch(Double::isFinite) ? evaluate(highestPrices) : 0;
        if (fromAbove > bound) {
            System.arraycopy(highestPrices, 0, prices, 0, prices.length);
        }
        bound = evaluate(prices);
        double[] trial = new double[prices.length];
        double[] direction = slack.clone();
        double step = 0.1;
        for (int failures = 0; step > SMALLEST_STEP && bound < target && work < workLimit && !control.shouldStop(); ) {
            move(prices, direction, step * (target - bound), trial);
            double tried = evaluate(trial);
            double agreement = 0;
            double memory = step > 0.02 ? 0.9 : 0.97;
            for (int skill = 0; skill < direction.length; skill++) {
                agreement += direction[skill] * slack[skill];
                direction[skill] = memory * direction[skill] + (1 - memory) * slack[skill];
            }
            if (tried > bound) {
                bound = tried;
                System.arraycopy(trial, 0, prices, 0, trial.length);
                step = Math.min(2, step * (agreement > 0 ? 1.2 : 1));
                failures = 0;
            } else if (++failures % PATIENCE == 0) {
                step *= 0.66;
            }
        }
        evaluate(prices);
        return bound;
    }

    /** After {@link #climb}: no team with this candidate has a lower loss. */
    public double boundWith(int candidate) {
        return bound + Math.max(0, reduced[candidate]);
    }

    /** The candidates of negative reduced cost, and the few of the least for each skill, rising. */
    public int[] core(int width) {
        boolean[] kept = new boolean[costs.length];
        int[] best = new int[width];
        for (int skill = 0; skill < prices.length; skill++) {
            int count = 0;
            for (int holder : instance.holdersOf(skill)) {
                if (count < width || reduced[holder] < reduced[best[width - 1]]) {
                    int place = count < width ? count++ : width - 1;
                    for (; place > 0 && reduced[best[place - 1]] > reduced[holder]; place--) {
                        best[place] = best[place - 1];
                    }
                    best[place] = holder;
                }
            }

            Arrays.stream(best, 0, count).forEach(holder -> kept[holder] = true);
        }
        return Arrays.stream(everyone)
                .filter(candidate -> kept[candidate] || reduced[candidate] < 0)
                .toArray();
    }

    private void move(double[] from, double[] direction, double hopedRise, double[] to) {
        double length = 1e-12;
        for (int skill = 0; skill < from.length; skill++) {
            boolean blocked = direction[skill] < 0 ? from[skill] == 0 : from[skill] == highestPrices[skill];
            length += blocked ? 0 : direction[skill] * direction[skill];
        }
        for (int skill = 0; skill < from.length; skill++) {
            to[skill] =
                    Math.max(0, Math.min(highestPrices[skill], from[skill] + hopedRise / length * direction[skill]));
        }
    }

    /** The bound at these prices. */
    private double evaluate(double[] at) {
        int count = 0;
        for (int candidate : everyone) {
            double net = costs[candidate];
            int[] skills = instance.skillsOf(candidate);
            for (int skill : skills) {
                net -= at[skill];
            }
            reduced[candidate] = net;
            gainers[count] = candidate;
            count += net < 0 ? 1 : 0;
            work += skills.length + 2;
        }
        double total = 0;
        for (double price : at) {
            total += price;
        }
        work += 8L * at.length;
        double[] shares = shares(Arrays.copyOf(gainers, count));
        double collected = 0;
        Arrays.fill(slack, 1);
        for (int rank = 0; rank < count; rank++) {
            if (shares[rank] > 0) {
                collected -= shares[rank] * reduced[gainers[rank]];
                for (int skill : instance.skillsOf(gainers[rank])) {
                    slack[skill] -= shares[rank];
                }
            }
        }
        // Less what rounding may have added.
        return total - collected - 1e-12 * (total + collected);
    }

    /** How much of each gainer is taken, under whichever of the two limits lets them collect the least. */
    private double[] shares(int[] gainers) {
        double[] bySize = fill(gainers, candidate -> 1, sizeLimit);
        if (instance.feeLimit() == Double.POSITIVE_INFINITY) {
            return bySize;
        }
        double[] byFee = fill(gainers, instance::fee, instance.feeLimit());
        double difference = 0;
        for (int rank = 0; rank < gainers.length; rank++) {
            difference += (bySize[rank] - byFee[rank]) * reduced[gainers[rank]];
        }
        return difference > 0 ? bySize : byFee;
    }

    /** The fractional knapsack. */
    private double[] fill(int[] gainers, IntToDoubleFunction size, double limit) {
        double[] shares = new double[gainers.length];
        double[] rates = new double[gainers.length];
        double all = 0;
        for (int rank = 0; rank < gainers.length; rank++) {
            all += size.applyAsDouble(gainers[rank]);
            rates[rank] = reduced[gainers[rank]] / size.applyAsDouble(gainers[rank]);
        }
        if (all <= limit) {
            Arrays.fill(shares, 1);
            return shares;
        }
        work += 30L * gainers.length;
        double room = limit;
        for (int rank : Ranking.ascending(rates, rates.length)) {
            double own = size.applyAsDouble(gainers[rank]);
            shares[rank] = own <= room ? 1 : room / own;
            room = Math.max(0, room - own);
        }
        return shares;
    }
}

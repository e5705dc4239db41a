package dev.muster.core.heuristic;

import dev.muster.core.presolve.Incidence;
import dev.muster.core.presolve.Instance;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Local search for covers with no limits and no pair costs, after Gao, Yao, Weise and Li. It stays just cheaper than the
 * best cover, trades members for whoever covers the most weight for their cost, and makes what stays uncovered weigh more.
 * Missing a skill that is not required is one more way to cover it, at the price of its prize.
 */
final class RowWeighting {
    private static final int LONGEST_TENURE = 3;
    private static final int STEPS_WITH_ONE_TENURE = 10_000;

    /** The candidate behind each column; the columns after these each give up one skill. */
    private final int[] candidates;

    private final double[] costs;
    private final double[] perCost;
    private final CoverTable table;
    /** By column: the step at which it last joined or left. */
    private final long[] changed;

    private final SplittableRandom random;
    private double cost;
    private long step;
    /** For how many steps a column that has left stays out. No one length suits all instances, so it is drawn again and again. */
    private int tenure;

    /** Works among these candidates, which rise and include those of the first team. */
    RowWeighting(Instance instance, int[] candidates, SplittableRandom random) {
        this.candidates = candidates;
        this.random = random;
        int[] optional = IntStream.range(0, instance.skillCount())
                .filter(skill -> !instance.isRequired(skill))
                .toArray();
        int[][] rowsOf = Stream.concat(
                        Arrays.stream(candidates).mapToObj(instance::skillsOf),
                        Arrays.stream(optional).mapToObj(skill -> new int[] {skill}))
                .toArray(int[][]::new);
        costs = DoubleStream.concat(
                        Arrays.stream(candidates).mapToDouble(instance::cost),
                        Arrays.stream(optional).mapToDouble(instance::prize))
                .toArray();
        perCost = Arrays.stream(costs).map(own -> 1 / Math.max(own, 1e-100)).toArray();
        double[] weights = new double[instance.skillCount()];
        Arrays.fill(weights, 1);
        table = new CoverTable(rowsOf, Incidence.transposed(rowsOf, weights.length), weights);
        changed = new long[costs.length];
    }

    /** Reports each cover that costs less than all before it. */
    void run(int[] start, Effort effort, Consumer<int[]> onBetter) {
        Arrays.stream(start).forEach(candidate -> add(Arrays.binarySearch(candidates, candidate)));
        double ceiling = Double.POSITIVE_INFINITY;
        while (ceiling > 0 && !effort.isSpent(table.work)) {
            step++;
            if (step % STEPS_WITH_ONE_TENURE == 1) {
                tenure = 1 + random.nextInt(LONGEST_TENURE);
            }
            refill(ceiling);
            if (table.uncovered.size() == 0) {
                ceiling = reportCover(ceiling, onBetter);
            }
            for (int at = 0; at < table.uncovered.size(); at++) {
                table.raise(table.uncovered.get(at), 1);
            }
            for (boolean once = false; table.members.size() > 0 && (!once || cost >= ceiling); once = true) {
                remove(leastUseful(step - 1));
            }
        }
    }

    /** Covers rows, drawn at random, until one's best column would cost too much. */
    private void refill(double ceiling) {
        while (table.uncovered.size() > 0) {
            int column = mostUseful(table.uncovered.get(random.nextInt(table.uncovered.size())));
            if (cost + costs[column] >= ceiling) {
                return;
            }
            add(column);
        }
    }

    /** Drops needless members, and returns the cost that a cover must stay below from now on. */
    private double reportCover(double ceiling, Consumer<int[]> onBetter) {
        while (table.members.size() > 0 && table.scores[leastUseful(Long.MAX_VALUE)] == 0) {
            remove(leastUseful(Long.MAX_VALUE));
        }
        int[] members = table.members.toArray();
        cost = Arrays.stream(members).mapToDouble(column -> costs[column]).sum();
        if (cost >= ceiling) {
            return ceiling;
        }
        onBetter.accept(Arrays.stream(members)
                .filter(column -> column < candidates.length)
                .map(column -> candidates[column])
                .toArray());
        return cost * (1 - 1e-10);
    }

    private int mostUseful(int row) {
        int[] columns = table.columnsOf[row];
        int best = columns[0];
        double bestRate = -1;
        long lastAllowed = step - 2 - random.nextInt(tenure) - (tenure - 1);
        for (int column : columns) {
            double rate = changed[column] > Math.max(0, lastAllowed) ? 0 : table.scores[column] * perCost[column];
            if (rate > bestRate || (rate == bestRate && changed[column] < changed[best])) {
                best = column;
                bestRate = rate;
            }
        }
        table.work += 2L * columns.length + 20;
        return best;
    }

    /** Spares those who joined at this step or later, unless all did. */
    private int leastUseful(long sparedSince) {
        int worst = table.members.get(0);
        double worstRate = Double.POSITIVE_INFINITY;
        for (int position = 0; position < table.members.size(); position++) {
            int column = table.members.get(position);
            double rate = table.scores[column] * perCost[column];
            if (rate <= worstRate
                    && changed[column] < sparedSince
                    && (rate < worstRate || changed[column] < changed[worst])) {
                worst = column;
                worstRate = rate;
            }
        }
        table.work += 2L * table.members.size();
        return worst;
    }

    private void add(int column) {
        table.add(column);
        cost += costs[column];
        changed[column] = step;
    }

    private void remove(int column) {
        table.remove(column);
        cost -= costs[column];
        changed[column] = step;
    }
}

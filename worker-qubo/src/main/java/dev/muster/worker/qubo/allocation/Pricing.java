package dev.muster.worker.qubo.allocation;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Ranking;
import dev.muster.worker.qubo.allocation.Assignment.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Puts a price on each expert's capacity, raising it while too many tasks want them (Lagrangian relaxation, by deflected
 * subgradient steps). At any prices, the tasks' separate optima plus the worth of all capacity bound the joint optimum;
 * at good prices, the tasks nearly keep out of each other's way.
 */
final class Pricing {
    private static final int MOST_ROUNDS = 1000;
    private static final int ROUNDS_BETWEEN_PLANS = 12;
    private static final int PATIENCE = 5;
    private static final int AUCTION_ROUNDS = 100;
    /** The auction's last raise as a share of its first. */
    private static final double LAST_RAISE = 0.03;

    private static final double SMALLEST_STEP = 1e-3;
    /** How much of the last direction the next one keeps, which damps the swing between like experts. */
    private static final double MOMENTUM = 0.7;

    /** An expert whom some task has wanted. */
    private static final class Demand {
        int now;
        double direction;
        double bestPrice;
    }

    private final TaskGroup group;
    private final Assignment assignment;
    private final SplittableRandom random;
    private final Map<Integer, Demand> demands = new LinkedHashMap<>();
    private final List<Map<List<Integer>, Offer>> seen = new ArrayList<>();
    private final boolean remembers;

    /** With {@code remembers}, it keeps every team that was some task's best at some prices. */
    Pricing(TaskGroup group, SplittableRandom random, boolean remembers) {
        this.group = group;
        this.random = random;
        this.remembers = remembers;
        assignment = group.assignment;
        Arrays.stream(group.tasks).forEach(task -> seen.add(new LinkedHashMap<>()));
    }

    /**
     * Finds prices for a large group by raising an expert's price as soon as a task wants them, while all prices
     * sink slowly. Whole rounds would send thousands of tasks to the same few experts each time.
     */
    void auction(Control control) {
        double firstRaise = (group.bound() - group.value()) / group.tasks.length / 4;
        double allotted = (double) control.remainingNanos();
        int stride = Math.max(1, group.tasks.length / 20);
        for (long turn = 0; Double.isFinite(firstRaise) && !control.shouldStop(); turn++) {
            double progress = Math.max(
                    (double) turn / group.tasks.length / AUCTION_ROUNDS, 1 - control.remainingNanos() / allotted);
            if (progress >= 1) {
                break;
            }
            double raise = firstRaise * Math.pow(LAST_RAISE, progress);
            int task = group.tasks[(int) (turn % group.tasks.length)];
            Offer offer = assignment.offer(task, atPrices(task, control).team());
            for (int expert : offer == null ? new int[0] : offer.hired()) {
                demands.computeIfAbsent(expert, unused -> new Demand());
                assignment.prices[expert] += raise;
            }
            if ((turn + 1) % stride == 0) {
                double sink = raise * stride / group.tasks.length;
                demands.keySet()
                        .forEach(expert -> assignment.prices[expert] =
                                Math.max(0, assignment.prices[expert] - sink * assignment.capacity[expert]));
            }
        }
    }

    /** Moves the prices in whole rounds, each of which gives a bound, and leaves the best prices in the assignment. */
    void run(Control control) {
        double step = 0.5;
        double lowest = Double.POSITIVE_INFINITY;
        for (int round = 1, stale = 0; round <= MOST_ROUNDS && step > SMALLEST_STEP && !group.isProven(); round++) {
            double bound = relax(control);
            if (!Double.isFinite(bound)) {
                break;
            }
            group.tightenBound(bound);
            if (bound < lowest) {
                lowest = bound;
                stale = 0;
                demands.forEach((expert, demand) -> demand.bestPrice = assignment.prices[expert]);
            } else if (++stale == PATIENCE) {
                step *= 0.7;
                stale = 0;
            }
            if (round % ROUNDS_BETWEEN_PLANS == 0) {
                plan(control);
            }
            movePrices(step * (group.isComplete() ? bound - group.value() : 1 + 0.1 * Math.abs(lowest)));
        }
        demands.forEach((expert, demand) -> assignment.prices[expert] = demand.bestPrice);
    }

    /** Beside the group's tasks: the teams that were seen, the planned ones among them. */
    List<List<Offer>> offers() {
        for (int position = 0; position < group.tasks.length; position++) {
            remember(position, group.planned(position));
        }
        return seen.stream().map(offers -> List.copyOf(offers.values())).toList();
    }

    /** Assigns the tasks one by one at the present prices, and then lets each take what is left for nothing. */
    void plan(Control control) {
        group.assign(new Offer[group.tasks.length]);
        double[] turns = new double[group.tasks.length];
        Arrays.setAll(
                turns, at -> random.nextDouble() - (canDoWithout(assignment.problems.get(group.tasks[at])) ? 0 : 1));
        int[] order = Ranking.ascending(turns, turns.length);
        for (double shareOfPrices : new double[] {1, 0}) {
            for (int position : order) {
                assignment.reassign(group.tasks[position], shareOfPrices, control);
                remember(position, assignment.held(group.tasks[position]));
            }
        }
        group.keepIfBetter();
    }

    /** Returns the bound at the present prices, or infinity if time ran out. */
    double relax(Control control) {
        double bound = 0;
        for (Map.Entry<Integer, Demand> entry : demands.entrySet()) {
            entry.getValue().now = 0;
            bound += assignment.prices[entry.getKey()] * assignment.capacity[entry.getKey()];
        }
        for (int position = 0; position < group.tasks.length; position++) {
            int task = group.tasks[position];
            Answer answer = atPrices(task, control);
            Offer offer = assignment.offer(task, answer.team());
            if (offer == null || control.shouldStop()) {
                return Double.POSITIVE_INFINITY;
            }
            bound += answer.bound();
            remember(position, offer);
            for (int expert : offer.hired()) {
                demands.computeIfAbsent(expert, unused -> new Demand()).now++;
            }
        }
        return bound;
    }

    private static boolean canDoWithout(Problem problem) {
        return Assignment.isAllowed(problem, Assignment.setAside(problem));
    }

    private Answer atPrices(int task, Control control) {
        return assignment.search(
                task,
                expert -> assignment.capacity[expert] == 0 ? Double.POSITIVE_INFINITY : assignment.prices[expert],
                control);
    }

    private void movePrices(double hopedFall) {
        double length = 0;
        for (Map.Entry<Integer, Demand> entry : demands.entrySet()) {
            Demand demand = entry.getValue();
            demand.direction = demand.now - assignment.capacity[entry.getKey()] + MOMENTUM * demand.direction;
            if (assignment.prices[entry.getKey()] == 0) {
                demand.direction = Math.max(0, demand.direction);
            }
            length += demand.direction * demand.direction;
        }
        double scale = length == 0 ? 0 : hopedFall / length;
        demands.forEach((expert, demand) ->
                assignment.prices[expert] = Math.max(0, assignment.prices[expert] + scale * demand.direction));
    }

    private void remember(int position, @Nullable Offer offer) {
        if (remembers && offer != null) {
            seen.get(position).putIfAbsent(Arrays.stream(offer.hired()).boxed().toList(), offer);
        }
    }
}

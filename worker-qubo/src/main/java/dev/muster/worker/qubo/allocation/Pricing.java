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
 * Puts a price on each expert's capacity in each slot, raising it while too many tasks want them (Lagrangian relaxation, by deflected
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

    /** An expert whom some task has wanted. Each array is by slot. */
    private final class Wanted {
        final double[] prices;
        final int[] room;
        final int[] now;
        final double[] direction;
        final double[] bestPrices;

        Wanted(int expert) {
            prices = assignment.prices(expert);
            room = assignment.capacities.room(expert);
            now = new int[room.length];
            direction = new double[room.length];
            bestPrices = new double[room.length];
        }
    }

    private final TaskGroup group;
    private final Assignment assignment;
    private final SplittableRandom random;
    private final Map<Integer, Wanted> wanted = new LinkedHashMap<>();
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
        Capacities capacities = assignment.capacities;
        double meanSquare = Arrays.stream(group.tasks)
                .mapToDouble(task -> Arrays.stream(capacities.amounts(task))
                        .mapToDouble(amount -> (double) amount * amount)
                        .sum())
                .average()
                .orElseThrow();
        double firstRaise = (group.bound() - group.value()) / group.tasks.length / 4 / meanSquare;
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
                double[] prices = wanted.computeIfAbsent(expert, Wanted::new).prices;
                for (int at = 0; at < capacities.slots(task).length; at++) {
                    prices[capacities.slots(task)[at]] += raise * capacities.amounts(task)[at];
                }
            }
            if ((turn + 1) % stride == 0) {
                sink(raise * stride / group.tasks.length);
            }
        }
    }

    private void sink(double rate) {
        for (Wanted expert : wanted.values()) {
            for (int slot = 0; slot < expert.prices.length; slot++) {
                expert.prices[slot] = Math.max(0, expert.prices[slot] - rate * expert.room[slot]);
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
                wanted.values()
                        .forEach(expert ->
                                System.arraycopy(expert.prices, 0, expert.bestPrices, 0, expert.prices.length));
            } else if (++stale == PATIENCE) {
                step *= 0.7;
                stale = 0;
            }
            if (round % ROUNDS_BETWEEN_PLANS == 0) {
                plan(control);
            }
            movePrices(step * (group.isComplete() ? bound - group.value() : 1 + 0.1 * Math.abs(lowest)));
        }
        wanted.values()
                .forEach(expert -> System.arraycopy(expert.bestPrices, 0, expert.prices, 0, expert.prices.length));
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
        for (Wanted expert : wanted.values()) {
            Arrays.fill(expert.now, 0);
            for (int slot = 0; slot < expert.prices.length; slot++) {
                bound += expert.prices[slot] * expert.room[slot];
            }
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
                assignment.capacities.add(wanted.computeIfAbsent(expert, Wanted::new).now, task, 1);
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
                expert ->
                        assignment.couldTake(task, expert) ? assignment.price(task, expert) : Double.POSITIVE_INFINITY,
                control);
    }

    private void movePrices(double hopedFall) {
        double length = 0;
        for (Wanted expert : wanted.values()) {
            for (int slot = 0; slot < expert.prices.length; slot++) {
                double direction = (double) expert.now[slot] - expert.room[slot] + MOMENTUM * expert.direction[slot];
                expert.direction[slot] = expert.prices[slot] == 0 ? Math.max(0, direction) : direction;
                length += expert.direction[slot] * expert.direction[slot];
            }
        }
        double scale = length == 0 ? 0 : hopedFall / length;
        for (Wanted expert : wanted.values()) {
            for (int slot = 0; slot < expert.prices.length; slot++) {
                expert.prices[slot] = Math.max(0, expert.prices[slot] + scale * expert.direction[slot]);
            }
        }
    }

    private void remember(int position, @Nullable Offer offer) {
        if (remembers && offer != null) {
            seen.get(position).putIfAbsent(Arrays.stream(offer.hired()).boxed().toList(), offer);
        }
    }
}

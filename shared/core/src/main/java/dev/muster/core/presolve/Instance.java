package dev.muster.core.presolve;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Grain;
import dev.muster.core.pool.Neighbours;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A presolved problem: choose candidates to add to the task's included experts.
 *
 * <p>Skills and candidates are numbered from 0, candidates in the pool's order. A choice is worth
 * {@code baseValue + Σ prize of covered skills − Σ cost − pairs}, where pairs is the sum of {@link #pair} if
 * {@link #sumsPairs}, or the largest of {@link #pinnedDiameter}, {@link #reach} and {@link #pair} if
 * {@link #takesDiameter}. It must cover the required skills and keep to {@link #feeLimit} and {@link #sizeLimit}.
 * Included and excluded experts are already accounted for. Any roles and rules are in {@link #requirements}, and a
 * filled seat earns its prize as a covered skill does.
 *
 * <p>Its content never changes, but it builds views of itself on demand, so it belongs to one thread. Returned arrays
 * are its own and must not be written to.
 */
public final class Instance {

    private final Frame frame;
    private final int[] experts;
    private final double[] fees;
    private final double[] costs;
    private final double[] prizes;
    /** How many skills and seats a choice must cover. Only the search for the frontier sets it. */
    private final int minCovered;

    /** What a seat of weight 1 earns. */
    private final double seatRate;

    private final int sizeLimit;
    private final @Nullable Requirements requirements;
    /** NaN until it is needed. */
    private double grain = Double.NaN;

    // Who has which skill. Presolve gives one of the first two, and the rest are derived when first needed.
    private long @Nullable [] masks;
    private int @Nullable [][] skills;
    private int @Nullable [][] holders;
    private @Nullable PairCosts pairCosts;

    Instance(Frame frame, int[] experts, long @Nullable [] masks, int @Nullable [][] skills) {
        this(frame, experts, masks, skills, null);
    }

    Instance(
            Frame frame,
            int[] experts,
            long @Nullable [] masks,
            int @Nullable [][] skills,
            @Nullable Requirements requirements) {
        this.frame = frame;
        this.requirements = requirements;
        sizeLimit = frame.sizeLimit;
        this.experts = experts;
        this.masks = masks;
        this.skills = skills;
        prizes = frame.prizes;
        minCovered = 0;
        fees = new double[experts.length];
        costs = new double[experts.length];
        for (int candidate = 0; candidate < experts.length; candidate++) {
            fees[candidate] = frame.problem.fee(experts[candidate]);
            costs[candidate] = frame.cost(experts[candidate], fees[candidate]);
        }

        seatRate = frame.problem.valuation().lambda();
    }

    /** A variant of an instance, with all its candidates or with one group of them. */
    private Instance(Instance original, int @Nullable [] group, int minCovered, boolean prized, int sizeLimit) {
        frame = original.frame;
        prizes = prized ? original.prizes : new double[original.prizes.length];
        seatRate = prized ? original.seatRate : 0;
        this.minCovered = minCovered;
        this.sizeLimit = sizeLimit;
        if (group == null) {
            experts = original.experts;
            fees = original.fees;
            costs = original.costs;
            masks = original.masks;
            skills = original.skills;
            holders = original.holders;
            pairCosts = original.pairCosts;
            requirements = original.requirements;
        } else {
            experts = Arrays.stream(group).map(original::expert).toArray();
            fees = Arrays.stream(group).mapToDouble(original::fee).toArray();
            costs = Arrays.stream(group).mapToDouble(original::cost).toArray();
            skills = Arrays.stream(group).mapToObj(original::skillsOf).toArray(int[][]::new);

            requirements = original.requirements == null ? null : original.requirements.within(group);
            // Losses here are compared with those of the other groups.
            grain = original.grain();
        }
    }

    /** The problem of covering at least this many skills and seats at the least cost. */
    public Instance covering(int count) {
        return new Instance(this, null, count, false, sizeLimit);
    }

    /** The same problem with room for fewer candidates. */
    public Instance limitedTo(int size) {
        return new Instance(this, null, minCovered, true, size);
    }

    /** The same problem among some candidates: with requirements, one of the {@link Requirements#groups} of the first agreement. */
    public Instance within(int[] group) {
        return new Instance(this, group, minCovered, true, sizeLimit);
    }

    /** The same problem, for use on another thread. */
    public Instance copy() {
        Instance copy = new Instance(this, null, minCovered, minCovered == 0, sizeLimit);
        copy.pairCosts = null;
        return copy;
    }

    /** How often a candidate has a skill, in all. */
    public long entryCount() {
        long count = 0;
        for (int candidate = 0; candidate < experts.length; candidate++) {
            count += skillsOf(candidate).length;
        }
        return count;
    }

    /** Null for a task with no roles and no rules. */
    public @Nullable Requirements requirements() {
        return requirements;
    }

    /** What filling one seat of the role is worth. */
    public double seatPrize(int role) {
        return seatRate * frame.problem.staffing().roles().get(role).weight();
    }

    /** The number of skills and seats that there are to cover. */
    public int coverLimit() {
        return skillCount() + (requirements == null ? 0 : requirements.seatCount());
    }

    /** No choice without needless members is larger, whatever the size limit. */
    public int mostMembers() {
        return skillCount() + (requirements == null ? 0 : requirements.mostMembers());
    }

    public Problem problem() {
        return frame.problem;
    }

    /** Whether the included experts break a limit, or a required skill has no holder at any price. */
    public boolean isHopeless() {
        return frame.infeasible;
    }

    /** Whether presolve alone proves that no team meets the constraints. */
    public boolean isInfeasible() {
        if (frame.infeasible) {
            return true;
        }
        for (int skill = 0; skill < skillCount(); skill++) {
            if (isRequired(skill) && holdersOf(skill).length == 0) {
                return true;
            }
        }
        return false;
    }

    public int skillCount() {
        return frame.skillCount;
    }

    public int candidateCount() {
        return experts.length;
    }

    public double prize(int skill) {
        return prizes[skill];
    }

    public boolean isRequired(int skill) {
        return frame.required[skill];
    }

    /** How many skills a choice must cover: 0, except in the search for the frontier. */
    public int minCovered() {
        return minCovered;
    }

    /** The skill's number in the pool. */
    public int poolSkill(int skill) {
        return frame.needs[skill].poolSkill();
    }

    /** The candidate's index in the pool. */
    public int expert(int candidate) {
        return experts[candidate];
    }

    /** The candidate who is this expert of the pool, or a negative number. */
    private int candidateOf(int expert) {
        return Arrays.binarySearch(experts, expert);
    }

    /** What the candidate takes of {@link #feeLimit}. */
    public double fee(int candidate) {
        return fees[candidate];
    }

    /** What the objective charges for the candidate alone: their fee, and their pairs with included experts. */
    public double cost(int candidate) {
        return costs[candidate];
    }

    public double baseValue() {
        return frame.baseValue;
    }

    /** The value if every skill were covered for nothing. A choice's loss is how far it falls short of this. */
    public double idealValue() {
        double value = frame.baseValue;
        for (int skill = 0; skill < skillCount(); skill++) {
            value += prizes[skill];
        }
        for (int role = 0; requirements != null && role < requirements.roles().size(); role++) {
            value += seatPrize(role) * requirements.roles().get(role).count();
        }
        return value;
    }

    /** The {@link Grain} of every loss. */
    public double grain() {
        if (Double.isNaN(grain)) {
            Pool pool = frame.problem.pool();
            DoubleStream.Builder amounts = DoubleStream.builder();
            for (int candidate = 0; candidate < experts.length; candidate++) {
                amounts.add(costs[candidate]);
            }
            for (int skill = 0; skill < skillCount(); skill++) {
                amounts.add(prizes[skill]);
            }
            for (int role = 0; role < frame.problem.staffing().roles().size(); role++) {
                amounts.add(seatPrize(role));
            }
            if (hasPairs() && pool.defaultPairCost() != null) {
                amounts.add(pool.defaultPairCost()).add(pinnedDiameter());
                for (int expert : experts) {
                    Neighbours neighbours = pool.neighbours(expert);
                    IntStream.range(0, neighbours.size()).forEach(rank -> amounts.add(neighbours.cost(rank)));
                }
            }
            grain = hasPairs() && pool.defaultPairCost() == null
                    ? 0
                    : Grain.of(amounts.build().toArray());
        }
        return grain;
    }

    /** What is left of the budget; infinite if there is none. */
    public double feeLimit() {
        return frame.feeLimit;
    }

    /** How many candidates may be chosen; {@link Integer#MAX_VALUE} if any number may. */
    public int sizeLimit() {
        return sizeLimit;
    }

    public boolean sumsPairs() {
        return frame.problem.objective().sumsPairs();
    }

    public boolean takesDiameter() {
        return frame.problem.objective() == Objective.DIAMETER_COST;
    }

    public boolean hasPairs() {
        return frame.problem.objective().needsPairCosts();
    }

    public double pinnedDiameter() {
        return frame.pinnedDiameter;
    }

    /** The diameter of the included experts with this candidate. */
    public double reach(int candidate) {
        return frame.reach(experts[candidate]);
    }

    /** The pair cost of two different candidates. */
    public double pair(int a, int b) {
        return pairCosts().between(a, b);
    }

    /** The candidate's pair cost with each candidate, and 0 with themselves. */
    public double[] pairRow(int candidate) {
        return pairCosts().row(candidate);
    }

    /** Entry i is no more than the sum of the candidate's i cheapest pairs, for i up to {@code count}. */
    public double[] cheapestPairs(int candidate, int count) {
        return pairCosts().cheapestSums(candidate, count);
    }

    /** The candidate's skills, rising. */
    public int[] skillsOf(int candidate) {
        if (skills == null) {
            skills = Incidence.lists(requireNonNull(masks));
        }
        return skills[candidate];
    }

    /** The candidates who have the skill, rising. */
    public int[] holdersOf(int skill) {
        if (holders == null) {
            int[][] lists = new int[candidateCount()][];
            Arrays.setAll(lists, this::skillsOf);
            holders = Incidence.transposed(lists, skillCount());
        }
        return holders[skill];
    }

    /** The whole team as pool indices, rising: these candidates and the included experts. */
    public int[] team(int[] candidates) {
        int[] chosen = new int[candidates.length];
        for (int at = 0; at < chosen.length; at++) {
            chosen[at] = experts[candidates[at]];
        }
        return Frame.union(chosen, frame.pinned);
    }

    /** The members of a team of pool indices who are candidates here. */
    public int[] candidatesOf(int[] team) {
        return Arrays.stream(team)
                .map(this::candidateOf)
                .filter(candidate -> candidate >= 0)
                .toArray();
    }

    /** How many longs hold one set of skills. */
    public int words() {
        return Math.max(1, (skillCount() + Long.SIZE - 1) / Long.SIZE);
    }

    /** Each candidate's skills as {@link #words} longs, back to back. */
    public long[] masks() {
        if (masks == null) {
            masks = Incidence.masks(requireNonNull(skills), words());
        }
        return masks;
    }

    private PairCosts pairCosts() {
        if (pairCosts == null) {
            pairCosts = new PairCosts(frame.problem.pool(), experts);
        }
        return pairCosts;
    }
}

package dev.muster.core.heuristic;

import dev.muster.core.presolve.Instance;
import dev.muster.core.problem.Scorer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link CoverTable} of an instance's skills, with its members' fees and every candidate's pair sum beside it. */
final class CostedCover {
    final Instance instance;
    final CoverTable table;
    /** What a required skill weighs on top of its prize: more than any member can cost. */
    final double requiredWeight;
    /** By candidate: their own cost, plus their pairs with the members. */
    final double[] charges;

    final double[] fees;
    /** By candidate, for members where pairs count: their pair costs. */
    private final double[] @Nullable [] pairRows;

    private final double[] noPairs;
    double totalFees;
    private double cost;
    private double missed;

    CostedCover(Instance instance) {
        this.instance = instance;
        int count = instance.candidateCount();
        charges = IntStream.range(0, count).mapToDouble(instance::cost).toArray();
        fees = IntStream.range(0, count).mapToDouble(instance::fee).toArray();
        pairRows = new double[count][];
        noPairs = new double[instance.sumsPairs() ? 0 : count];
        double prizes = IntStream.range(0, instance.skillCount())
                .mapToDouble(skill -> instance.isRequired(skill) ? 0 : instance.prize(skill))
                .sum();
        requiredWeight = 1
                + prizes
                + 2
                        * (Arrays.stream(charges).max().orElse(0)
                                + (instance.sumsPairs()
                                        ? Scorer.dearestPair(instance.problem().pool())
                                                * Math.min(instance.sizeLimit(), instance.skillCount())
                                        : 0));
        double[] weights = IntStream.range(0, instance.skillCount())
                .mapToDouble(skill -> instance.isRequired(skill) ? requiredWeight : instance.prize(skill))
                .toArray();
        table = new CoverTable(
                IntStream.range(0, count).mapToObj(instance::skillsOf).toArray(int[][]::new),
                IntStream.range(0, weights.length).mapToObj(instance::holdersOf).toArray(int[][]::new),
                weights);
        missed = Arrays.stream(weights).sum();
    }

    /** The cost, plus the weight of what is missing. */
    double loss() {
        return cost + missed;
    }

    boolean coversRequired() {
        return missed < requiredWeight - 0.5;
    }

    boolean isFeasible() {
        return coversRequired() && totalFees <= instance.feeLimit() && table.members.size() <= instance.sizeLimit();
    }

    /** A member's pair cost with each candidate. */
    double[] pairsOf(int member) {
        return instance.sumsPairs() ? pairRows[member] : noPairs;
    }

    void add(int candidate) {
        missed -= table.scores[candidate];
        cost += charges[candidate];
        totalFees += fees[candidate];
        table.add(candidate);
        if (instance.sumsPairs()) {
            pairRows[candidate] = instance.pairRow(candidate);
            addPairs(candidate, 1);
        }
    }

    void remove(int member) {
        missed += table.scores[member];
        cost -= charges[member];
        totalFees -= fees[member];
        table.remove(member);
        if (instance.sumsPairs()) {
            addPairs(member, -1);
            pairRows[member] = null;
        }
    }

    void reset(int[] candidates) {
        Arrays.stream(table.members.toArray()).forEach(this::remove);
        cost = 0;
        totalFees = 0;
        missed = Arrays.stream(table.weights).sum();
        Arrays.stream(candidates).forEach(this::add);
    }

    /** Adds whoever gains the most for what they use up, for as long as someone fits and helps. */
    void fill(Effort effort) {
        while (table.members.size() < instance.sizeLimit() && !effort.isSpent(table.work)) {
            int best = -1;
            double bestRate = 0;
            for (int candidate = 0; candidate < charges.length; candidate++) {
                double gain = table.scores[candidate] - charges[candidate];
                if (gain > 1e-9 * table.scores[candidate]
                        && !table.members.contains(candidate)
                        && totalFees + fees[candidate] <= instance.feeLimit()
                        && rate(candidate, gain) > bestRate) {
                    best = candidate;
                    bestRate = rate(candidate, gain);
                }
            }
            table.work += 2L * charges.length;
            if (best < 0) {
                return;
            }
            add(best);
        }
    }

    /** Gain for the share of the scarcer limit that it takes or, with neither, for its cost. */
    private double rate(int candidate, double gain) {
        double ofSize = instance.sizeLimit() < instance.skillCount() ? 1.0 / instance.sizeLimit() : 0;
        double share = Math.max(ofSize, fees[candidate] == 0 ? 0 : fees[candidate] / instance.feeLimit());
        return gain / Math.max(1e-100, share > 0 ? share : charges[candidate]);
    }

    private void addPairs(int member, double sign) {
        double[] row = pairRows[member];
        for (int other = 0; other < row.length; other++) {
            charges[other] += sign * row[other];
        }
        table.work += (instance.problem().pool().jaccardScale() == null ? 1L : 8L) * row.length;
    }
}

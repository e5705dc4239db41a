package dev.muster.core.qubo;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A formulation's energy over its experts alone, with every skill and slack bit kept at its best.
 *
 * <p>The minimum is that of Q. But flipping an expert in Q itself first climbs a penalty that only further flips undo,
 * and Q is dense under a limit, whereas this takes memory in proportion to who has which skill.
 */
final class TeamLandscape implements Landscape {
    private final Instance instance;
    private final PenaltyTerm[] constraints;
    /** By candidate: the constraints that they appear in. */
    private final int[][] rows;
    /** By candidate: their coefficient in each of {@link #rows}. */
    private final long[][] coefficients;
    /** The energy that no team changes: included experts, and prizes that no constraint guards. */
    private final double fixedEnergy;

    private final boolean[] chosen;
    /** By candidate: their own cost and their pair costs with the team. */
    private final double[] costs;
    /** By constraint: its constant plus the team's coefficients. */
    private final long[] levels;
    // By constraint: its energy now, and the change if its level rises or falls by 1.
    private final double[] energies;
    private final double[] rises;
    private final double[] falls;
    private final double[] changes;
    private final Consumer<boolean[]> onBetterTeam;
    private double teamCost;
    private int members;
    /** Minus the value of the best team that a flip has led to, less {@link #fixedEnergy}. */
    private double leastPlainEnergy = Double.POSITIVE_INFINITY;
    /** Settles ties with that team: more skills rank higher, then fewer members. */
    private long bestRank;

    /** @param onBetterTeam is lent each point that a flip leads to whose team is allowed and the most valuable yet */
    TeamLandscape(Formulation formulation, Consumer<boolean[]> onBetterTeam) {
        this.onBetterTeam = onBetterTeam;
        instance = formulation.instance();
        constraints = formulation.constraints().toArray(PenaltyTerm[]::new);
        int size = instance.candidateCount();
        rows = new int[size][];
        coefficients = new long[size][];
        index();
        fixedEnergy = -instance.idealValue()
                + Arrays.stream(constraints).mapToDouble(PenaltyTerm::prize).sum();
        chosen = new boolean[size];
        costs = new double[size];
        changes = new double[size];
        levels = new long[constraints.length];
        energies = new double[constraints.length];
        rises = new double[constraints.length];
        falls = new double[constraints.length];
        reset(chosen);
    }

    @Override
    public boolean[] point() {
        return chosen;
    }

    @Override
    public double energy() {
        double energy = fixedEnergy + teamCost;
        for (double part : energies) {
            energy += part;
        }
        return energy;
    }

    @Override
    public double[] changes() {
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            int sign = chosen[candidate] ? -1 : 1;
            double change = sign * costs[candidate];
            for (int at = 0; at < rows[candidate].length; at++) {
                int row = rows[candidate][at];
                long step = sign * coefficients[candidate][at];
                if (step == 1) {
                    change += rises[row];
                } else if (step == -1) {
                    change += falls[row];
                } else {
                    change += constraints[row].leastEnergy(levels[row] + step) - energies[row];
                }
            }
            changes[candidate] = change;
        }
        return changes;
    }

    @Override
    public void flip(int candidate) {
        move(candidate);
        double plainEnergy = teamCost;
        long rank = -members;
        for (int row = 0; row < constraints.length; row++) {
            double part = constraints[row].plainEnergy(levels[row]);
            plainEnergy += part;
            rank += part < 0 ? chosen.length + 1L : 0;
        }
        boolean tie = Double.isFinite(plainEnergy) && plainEnergy <= Amounts.ceiling(leastPlainEnergy);
        if (plainEnergy < Amounts.floor(leastPlainEnergy) || (tie && rank > bestRank)) {
            leastPlainEnergy = plainEnergy;
            bestRank = rank;
            onBetterTeam.accept(chosen);
        }
    }

    private void move(int candidate) {
        int sign = chosen[candidate] ? -1 : 1;
        chosen[candidate] = !chosen[candidate];
        teamCost += sign * costs[candidate];
        members += sign;
        if (instance.sumsPairs()) {
            double[] pairs = instance.pairRow(candidate);
            for (int other = 0; other < costs.length; other++) {
                costs[other] += sign * pairs[other];
            }
        }
        for (int at = 0; at < rows[candidate].length; at++) {
            int row = rows[candidate][at];
            setLevel(row, levels[row] + sign * coefficients[candidate][at]);
        }
    }

    @Override
    public void reset(boolean[] point) {
        boolean[] target = point.clone();
        Arrays.fill(chosen, false);
        Arrays.setAll(costs, instance::cost);
        teamCost = 0;
        members = 0;
        for (int row = 0; row < constraints.length; row++) {
            setLevel(row, constraints[row].constant());
        }
        for (int candidate = 0; candidate < target.length; candidate++) {
            if (target[candidate]) {
                move(candidate);
            }
        }
    }

    /** Every prize for nothing, unless some penalty can be negative. */
    @Override
    public double floor() {
        boolean rewards = Arrays.stream(constraints).anyMatch(constraint -> constraint.p1() > constraint.p2());
        return rewards ? Double.NEGATIVE_INFINITY : -instance.idealValue();
    }

    private void setLevel(int row, long level) {
        levels[row] = level;
        energies[row] = constraints[row].leastEnergy(level);
        rises[row] = constraints[row].leastEnergy(level + 1) - energies[row];
        falls[row] = constraints[row].leastEnergy(level - 1) - energies[row];
    }

    private void index() {
        int first = instance.skillCount();
        int[] counts = new int[rows.length];
        for (PenaltyTerm constraint : constraints) {
            for (int at = 0; at < constraint.expertCount(); at++) {
                counts[constraint.variables()[at] - first]++;
            }
        }
        Arrays.setAll(rows, candidate -> new int[counts[candidate]]);
        Arrays.setAll(coefficients, candidate -> new long[counts[candidate]]);
        for (int row = 0; row < constraints.length; row++) {
            for (int at = 0; at < constraints[row].expertCount(); at++) {
                int candidate = constraints[row].variables()[at] - first;
                rows[candidate][--counts[candidate]] = row;
                coefficients[candidate][counts[candidate]] = constraints[row].coefficients()[at];
            }
        }
    }
}

package dev.muster.worker.gnn.graph;

import dev.muster.core.presolve.Instance;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.Qubo;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.SparseMatrix;

/**
 * One task's loss as numbers on the host, in units of {@link #unit}. For outputs π it is
 *
 * <pre>
 * Σ π·(linear + square·π + couplings × π) + crowding·(Σ π)² + Σ prize·Π over holders (1 − π) + the cost of overuse
 * </pre>
 *
 * which both the relaxed QUBO and the expected value fit. It estimates how far a team falls short of the ideal value.
 */
public final class Energy {
    /** How many units a member beyond the size limit, or a mean fee beyond the budget, costs. */
    private static final double OVERUSE = 1.5;

    /** What 1 stands for in the objective. */
    public final double unit;
    /** The nodes from here on play no part. */
    public final int variables;

    public final float[] linear;
    final float[] square;
    /** Symmetric. */
    final SparseMatrix couplings = new SparseMatrix();

    /** What a loss curve adds, in the objective's units. */
    public double constant;

    public double crowding;
    /** By skill; empty for a QUBO. */
    public final float[] prizes;
    /** A row for each skill with a prize, and a column for each candidate. */
    public final SparseMatrix holders = new SparseMatrix();
    /** A row for the size limit and one for the budget, which each candidate uses some of. */
    public final SparseMatrix usage = new SparseMatrix();

    final float[] allowances = new float[2];

    private Energy(double unit, int variables, int skills) {
        this.unit = unit;
        this.variables = variables;
        linear = new float[variables];
        square = new float[variables];
        prizes = new float[skills];
    }

    /** The expected shortfall of a team that takes each candidate with their probability, independently. */
    public static Energy expected(Instance instance, Graph graph) {
        Energy energy = new Energy(unit(instance), instance.candidateCount(), instance.skillCount());
        energy.crowding = graph.commonPairCost / 2 / energy.unit;
        for (int candidate = 0; candidate < energy.variables; candidate++) {
            energy.linear[candidate] = (float) (instance.cost(candidate) / energy.unit);
            energy.square[candidate] = (float) -energy.crowding;
        }
        SparseMatrix offsets = graph.pairOffsets;
        for (int at = 0; at < offsets.size(); at++) {
            energy.couplings.addBothWays(offsets.row(at), offsets.column(at), offsets.value(at) / 2 / energy.unit);
        }
        double largestPrize = 1;
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            double prize = (instance.prize(skill) + premium(instance, graph, skill)) / energy.unit;
            energy.prizes[skill] = (float) prize;
            largestPrize = Math.max(largestPrize, prize);
            for (int holder : instance.holdersOf(skill)) {
                energy.holders.add(skill, holder, 1);
            }
        }
        energy.addLimits(instance, OVERUSE * largestPrize);
        return energy;
    }

    /**
     * The relaxed QUBO. As published it is πᵀQπ itself. Otherwise it is rescaled and its diagonal stays linear in π,
     * which agrees at 0 and 1 and does not pull every output towards a fraction.
     */
    public static Energy qubo(Formulation formulation, boolean published, Resources resources) {
        Instance instance = formulation.instance();
        Qubo qubo = formulation.qubo();
        resources.checkFits("a QUBO of " + qubo.pairCount() + " pairs", qubo.pairCount() * 2 * SparseMatrix.BYTES_EACH);
        Energy energy = new Energy(published ? 1 : unit(instance), qubo.size(), 0);
        energy.constant = qubo.offset() + instance.idealValue();
        float[] diagonal = published ? energy.square : energy.linear;
        for (int variable = 0; variable < qubo.size(); variable++) {
            int node = node(instance, variable);
            diagonal[node] = (float) (qubo.linear(variable) / energy.unit);
            int[] neighbours = qubo.neighbours(variable);
            double[] weights = qubo.weights(variable);
            for (int at = 0; at < neighbours.length; at++) {
                energy.couplings.add(node, node(instance, neighbours[at]), weights[at] / 2 / energy.unit);
            }
        }
        return energy;
    }

    /** A QUBO lists skills before candidates, and a graph candidates before skills. */
    private static int node(Instance instance, int variable) {
        int skills = instance.skillCount();
        int candidates = instance.candidateCount();
        return variable < skills
                ? candidates + variable
                : variable < skills + candidates ? variable - skills : variable;
    }

    /** The mean prize, so that one learning rate and one α suit every λ. */
    private static double unit(Instance instance) {
        double total = 0;
        int prized = 0;
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            total += instance.prize(skill);
            prized += instance.prize(skill) > 0 ? 1 : 0;
        }
        return prized == 0 ? 1 : total / prized;
    }

    public long bytes() {
        return (long) SparseMatrix.BYTES_EACH * (couplings.size() + holders.size() + usage.size());
    }

    /** What a required skill is worth beyond its prize: more than its cheapest holder is likely to cost. */
    private static double premium(Instance instance, Graph graph, int skill) {
        if (!instance.isRequired(skill)) {
            return 0;
        }
        double cheapest = Double.POSITIVE_INFINITY;
        for (int holder : instance.holdersOf(skill)) {
            cheapest = Math.min(cheapest, instance.cost(holder));
        }
        return 2 * (unit(instance) + cheapest + graph.commonPairCost);
    }

    private void addLimits(Instance instance, double weight) {
        double fees = 0;
        for (int candidate = 0; candidate < variables; candidate++) {
            fees += instance.fee(candidate);
        }
        if (instance.sizeLimit() < variables) {
            allowances[0] = (float) (weight * instance.sizeLimit());
            for (int candidate = 0; candidate < variables; candidate++) {
                usage.add(0, candidate, weight);
            }
        }
        if (instance.feeLimit() < fees) {
            double perFee = weight * variables / fees;
            allowances[1] = (float) (perFee * instance.feeLimit());
            for (int candidate = 0; candidate < variables; candidate++) {
                usage.add(1, candidate, perFee * instance.fee(candidate));
            }
        }
    }
}

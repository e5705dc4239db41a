package dev.muster.core.qubo;

import java.util.Arrays;

/**
 * One inequality of a team problem, charged as {@code −p1·h + p2·h²} with {@code h = constant + Σ coefficient·y}.
 *
 * <p>Its variables are experts, then at most one skill that claims a prize, then slack bits. No two constraints share
 * a skill or a slack bit, so each can set its own best for any team. Immutable; returned arrays must not be written to.
 */
public final class PenaltyTerm {
    private static final int NO_CLAIM = -1;

    private final String name;
    private final long constant;
    private final int[] variables;
    private final long[] coefficients;
    private final int expertCount;
    private final int claim;
    private final double prize;
    private final double p1;
    private final double p2;
    private final int slackBits;
    /** The lowest slack bit counts 2 to this power. */
    private final int slackShift;

    private PenaltyTerm(Builder builder, double p1, double p2) {
        name = builder.name;
        constant = builder.constant;
        expertCount = builder.experts.length;
        claim = builder.claim;
        prize = builder.prize;
        slackBits = builder.slackBits;
        slackShift = builder.slackShift;
        this.p1 = p1;
        this.p2 = p2;
        int length = expertCount + (claim == NO_CLAIM ? 0 : 1) + slackBits;
        variables = Arrays.copyOf(builder.experts, length);
        coefficients = Arrays.copyOf(builder.coefficients, length);
        if (claim != NO_CLAIM) {
            variables[expertCount] = claim;
            coefficients[expertCount] = -1;
        }
        for (int bit = 0; bit < slackBits; bit++) {
            variables[length - slackBits + bit] = builder.firstSlack + bit;
            coefficients[length - slackBits + bit] = -(1L << (bit + slackShift));
        }
    }

    /** {@code budget}, {@code size}, or {@code skill} and the skill's name. */
    public String name() {
        return name;
    }

    public long constant() {
        return constant;
    }

    public int[] variables() {
        return variables;
    }

    public long[] coefficients() {
        return coefficients;
    }

    public double p1() {
        return p1;
    }

    public double p2() {
        return p2;
    }

    /** The value of h. */
    public long excess(boolean[] y) {
        long h = constant;
        for (int at = 0; at < variables.length; at++) {
            h += y[variables[at]] ? coefficients[at] : 0;
        }
        return h;
    }

    public double penalty(long h) {
        return h * (p2 * h - p1);
    }

    int expertCount() {
        return expertCount;
    }

    int slackBits() {
        return slackBits;
    }

    double prize() {
        return prize;
    }

    /** The least penalty less any prize claimed, where the constant and the experts add up to {@code level}. */
    double leastEnergy(long level) {
        return claims(level) ? leastPenalty(level - 1) - prize : leastPenalty(level);
    }

    /** The same without the penalty: minus the prize if it is earned, and infinite if the team is not allowed. */
    double plainEnergy(long level) {
        if (level < 0) {
            return Double.POSITIVE_INFINITY;
        }
        return level > 0 ? -prize : 0;
    }

    /** Sets the skill and slack bits to their best for the experts in y. */
    void settle(boolean[] y) {
        for (int at = expertCount; at < variables.length; at++) {
            y[variables[at]] = false;
        }
        if (claim != NO_CLAIM) {
            y[claim] = claims(excess(y));
        }
        long slack = bestSlack(excess(y)) >> slackShift;
        for (int bit = 0; bit < slackBits; bit++) {
            y[variables[variables.length - slackBits + bit]] = ((slack >> bit) & 1) == 1;
        }
    }

    /** Multiplies the square out. As y² = y, a variable's own square joins the diagonal. */
    void addTo(Qubo.Builder qubo) {
        qubo.addOffset(penalty(constant));
        for (int a = 0; a < variables.length; a++) {
            double coefficient = (double) coefficients[a];
            qubo.add(variables[a], variables[a], coefficient * (p2 * (2.0 * constant + coefficient) - p1));
            for (int b = 0; b < a; b++) {
                qubo.add(variables[b], variables[a], 2 * p2 * coefficient * coefficients[b]);
            }
        }
    }

    private boolean claims(long level) {
        return claim != NO_CLAIM && leastPenalty(level - 1) - prize < leastPenalty(level);
    }

    private double leastPenalty(long h) {
        return penalty(h - bestSlack(h));
    }

    private long bestSlack(long h) {
        return Math.max(0, Math.min(h >> slackShift, (1L << slackBits) - 1)) << slackShift;
    }

    /** Starts from the experts' part of h. */
    static final class Builder {
        private final String name;
        private final long constant;
        private final int[] experts;
        private final long[] coefficients;
        private int claim = NO_CLAIM;
        private double prize;
        private int firstSlack;
        private int slackBits;
        private int slackShift;

        Builder(String name, long constant, int[] experts, long[] coefficients) {
            this.name = name;
            this.constant = constant;
            this.experts = experts;
            this.coefficients = coefficients;
        }

        Builder claiming(int skill, double skillPrize) {
            claim = skill;
            prize = skillPrize;
            return this;
        }

        PenaltyTerm charging(double p1, double p2) {
            return new PenaltyTerm(this, p1, p2);
        }

        /**
         * Charges nothing for any h from 0 to {@code range}, and {@code violation} for −1. The unbalanced penalty
         * p·h·(h − 1) is 0 at both 0 and 1, so its slack can count in twos, which saves a bit.
         */
        PenaltyTerm withSlack(int firstVariable, long range, double violation, boolean unbalanced) {
            firstSlack = firstVariable;
            slackShift = unbalanced ? 1 : 0;
            slackBits = Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, range) >> slackShift);
            return unbalanced ? charging(violation / 2, violation / 2) : charging(0, violation);
        }
    }
}

package dev.muster.core.qubo;

import dev.muster.core.Objective;
import dev.muster.core.Penalties;
import dev.muster.core.presolve.Instance;
import dev.muster.core.problem.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes down an instance's constraints and chooses their penalties.
 *
 * <p>A derived penalty is just above the most that breaking its constraint can gain. Larger ones only make the search
 * harder and, without slack, charge more for covering a skill three times.
 */
final class PenaltyTerms {
    private static final double MARGIN = 1.04;

    private final Instance instance;
    private final Penalties penalties;
    private final boolean given;
    private final boolean unbalanced;
    private final List<PenaltyTerm> constraints = new ArrayList<>();
    /** The most members of a team in which each adds a skill that matters. */
    private final int largestTeam;
    /** What a team pays for missing a required skill or passing a limit by the least amount. */
    private final double violation;

    private int nextVariable;

    private PenaltyTerms(Instance instance, Penalties penalties) {
        this.instance = instance;
        this.penalties = penalties;
        given = penalties.mode() == Penalties.Mode.GIVEN || penalties.mode() == Penalties.Mode.GRID;
        unbalanced = penalties.mode() != Penalties.Mode.SLACK;
        nextVariable = instance.skillCount() + instance.candidateCount();
        largestTeam = (int) Math.min(
                instance.sizeLimit(),
                skills().filter(skill -> instance.prize(skill) > 0 || instance.isRequired(skill))
                        .count());
        double gain = skills().anyMatch(instance::isRequired) ? gainOfAnyTeam() : gainOfOneMember();
        violation = gain > 0 ? aboveGain(gain) : 1;
    }

    static List<PenaltyTerm> of(Instance instance, Penalties penalties) {
        PenaltyTerms writer = new PenaltyTerms(instance, penalties);
        writer.skills().forEach(writer::addCoverage);
        writer.addSize();
        writer.addBudget();
        return List.copyOf(writer.constraints);
    }

    /** The numbers that apply to a skill of weight 1. */
    static Penalties used(Penalties asked, double lambda) {
        return switch (asked.mode()) {
            case GIVEN, GRID -> asked;
            case DERIVED -> new Penalties(asked.mode(), aboveGain(lambda) / 2, aboveGain(lambda) / 2);
            case SLACK -> new Penalties(asked.mode(), 0, aboveGain(lambda));
        };
    }

    private static double aboveGain(double gain) {
        return MARGIN * gain;
    }

    private void addCoverage(int skill) {
        int[] holders = instance.holdersOf(skill);
        String name = "skill " + instance.problem().pool().skillName(instance.poolSkill(skill));
        long spareHolders = Math.min(holders.length, largestTeam) - 1L;
        if (instance.isRequired(skill)) {
            add(counting(name, -1, holders, 1).withSlack(nextVariable, spareHolders, violation, unbalanced));
            return;
        }
        double prize = instance.prize(skill);
        PenaltyTerm.Builder coverage = counting(name, 0, holders, 1).claiming(skill, prize);
        if (given) {
            add(coverage.charging(penalties.p1(), penalties.p2()));
        } else if (prize > 0) {
            add(coverage.withSlack(nextVariable, unbalanced ? 0 : spareHolders, aboveGain(prize), unbalanced));
        }
    }

    /** Without slack, the penalty also charges a team for being two or more below the limit, as in the paper. */
    private void addSize() {
        int limit = instance.sizeLimit();
        PenaltyTerm.Builder size = counting("size", limit, candidates().toArray(), -1);
        if (given && instance.problem().objective() == Objective.MAX_K_COVER) {
            add(size.charging(penalties.p1(), penalties.p2()));
        } else if (limit < instance.candidateCount()) {
            add(size.withSlack(nextVariable, limit, violation, unbalanced));
        }
    }

    private void addBudget() {
        if (candidates().mapToDouble(instance::fee).sum() <= instance.feeLimit()) {
            return;
        }
        FeeUnits units = new FeeUnits(instance);
        int[] paid = candidates().filter(candidate -> units.fees[candidate] > 0).toArray();
        long[] coefficients = new long[paid.length];
        Arrays.setAll(coefficients, at -> -units.fees[paid[at]]);
        add(new PenaltyTerm.Builder("budget", units.budget, variables(paid), coefficients)
                .withSlack(nextVariable, units.budget, violation, unbalanced));
    }

    /** A team that is over a limit can drop a member, and loses no more than this. */
    private double gainOfOneMember() {
        return candidates()
                .mapToDouble(candidate -> Arrays.stream(instance.skillsOf(candidate))
                        .mapToDouble(instance::prize)
                        .sum())
                .max()
                .orElse(0);
    }

    /** With required skills nobody may be free to drop, so compare with the dearest team of one member for each. */
    private double gainOfAnyTeam() {
        double members = (double)
                Math.min(largestTeam, skills().filter(instance::isRequired).count());
        double pairs = members * (members - 1) / 2;
        double prizes = instance.idealValue() - instance.baseValue();
        double dearest = candidates().mapToDouble(instance::cost).max().orElse(0);
        double overlaps = unbalanced ? pairs * aboveGain(gainOfOneMember()) : 0;
        double pairCosts = instance.sumsPairs()
                ? pairs * Scorer.dearestPair(instance.problem().pool())
                : 0;
        return prizes + members * dearest + pairCosts + overlaps;
    }

    private PenaltyTerm.Builder counting(String name, long constant, int[] candidates, long coefficient) {
        long[] coefficients = new long[candidates.length];
        Arrays.fill(coefficients, coefficient);
        return new PenaltyTerm.Builder(name, constant, variables(candidates), coefficients);
    }

    private void add(PenaltyTerm constraint) {
        constraints.add(constraint);
        nextVariable += constraint.slackBits();
    }

    private int[] variables(int[] candidates) {
        return Arrays.stream(candidates)
                .map(candidate -> instance.skillCount() + candidate)
                .toArray();
    }

    private IntStream skills() {
        return IntStream.range(0, instance.skillCount());
    }

    private IntStream candidates() {
        return IntStream.range(0, instance.candidateCount());
    }
}

package dev.muster.core.qubo;

import dev.muster.core.Penalties;
import dev.muster.core.presolve.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A team problem as a QUBO over y = skills ‖ experts ‖ slack bits, numbered as in its {@link Instance}.
 *
 * <p>The energy of y is its {@link #objective}, which is minus the value that it claims, plus the penalty of each of
 * its {@link #constraints}. A minimum is a best team for certain only with {@link Penalties#SLACK}. Like its instance,
 * a formulation belongs to one thread.
 */
public final class Formulation {
    private static final double[] GRID_STEPS = {30, 100, 10, 3, 1, 0.3, 0.1};

    /** What a variable stands for. */
    public enum Kind {
        SKILL,
        EXPERT,
        SLACK
    }

    /** A variable, named for its skill, its expert's id, or the constraint whose slack it counts. */
    public record Variable(Kind kind, String name) {}

    private final Instance instance;
    private final Penalties penalties;
    private final List<PenaltyTerm> constraints;
    private final int size;

    private Formulation(Instance instance, Penalties asked) {
        this.instance = instance;
        penalties = PenaltyTerms.used(asked, instance.problem().options().lambda());
        constraints = PenaltyTerms.of(instance, asked);
        size = instance.skillCount()
                + instance.candidateCount()
                + constraints.stream().mapToInt(PenaltyTerm::slackBits).sum();
    }

    /**
     * Formulates an instance that {@link Instance#isInfeasible} does not rule out.
     *
     * @param penalties one of their {@link #choices}
     */
    public static Formulation of(Instance instance, Penalties penalties) {
        if (instance.takesDiameter() || penalties.equals(Penalties.GRID)) {
            throw new IllegalArgumentException("a QUBO needs a quadratic objective and one choice of penalties");
        }
        return new Formulation(instance, penalties);
    }

    /** The penalties to try for a request: those asked for, or each point of the paper's grid, likeliest first. */
    public static List<Penalties> choices(Penalties asked) {
        if (asked.mode() != Penalties.Mode.GRID) {
            return List.of(asked);
        }
        List<Penalties> grid = new ArrayList<>();
        for (double p2 : GRID_STEPS) {
            for (double p1 : GRID_STEPS) {
                grid.add(new Penalties(Penalties.Mode.GRID, p1, p2));
            }
        }
        return grid;
    }

    public Instance instance() {
        return instance;
    }

    /** The penalties on a skill of weight 1, for the job's report. */
    public Penalties penalties() {
        return penalties;
    }

    /** The number of variables. */
    public int size() {
        return size;
    }

    /** The variable of a candidate. A skill's variable is its own number. */
    int variableOf(int candidate) {
        return instance.skillCount() + candidate;
    }

    /** What each variable stands for, in order. */
    public List<Variable> variables() {
        List<Variable> variables = new ArrayList<>();
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            variables.add(new Variable(Kind.SKILL, instance.problem().pool().skillName(instance.poolSkill(skill))));
        }
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            variables.add(new Variable(Kind.EXPERT, instance.problem().pool().id(instance.expert(candidate))));
        }
        for (PenaltyTerm constraint : constraints) {
            for (int bit = 0; bit < constraint.slackBits(); bit++) {
                variables.add(new Variable(Kind.SLACK, constraint.name()));
            }
        }
        return variables;
    }

    public List<PenaltyTerm> constraints() {
        return constraints;
    }

    /** Builds Q, whose offset makes a valid team's energy minus its value. A limit or pair costs make it dense. */
    public Qubo qubo() {
        Qubo.Builder qubo = objectiveTerms();
        constraints.forEach(constraint -> constraint.addTo(qubo));
        return qubo.build();
    }

    /** Builds Q without its penalties. */
    public Qubo objective() {
        return objectiveTerms().build();
    }

    /** The same as {@code qubo().energy(y)}, without building Q. */
    public double energy(boolean[] y) {
        double energy = -instance.baseValue();
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            energy -= y[skill] ? instance.prize(skill) : 0;
        }
        int[] chosen = candidates(y);
        for (int a = 0; a < chosen.length; a++) {
            energy += instance.cost(chosen[a]);
            for (int b = 0; b < a && instance.sumsPairs(); b++) {
                energy += instance.pair(chosen[b], chosen[a]);
            }
        }
        for (PenaltyTerm constraint : constraints) {
            energy += constraint.penalty(constraint.excess(y));
        }
        return energy;
    }

    /** The y of least energy that chooses just these candidates. */
    public boolean[] point(int[] candidates) {
        boolean[] y = new boolean[size];
        Arrays.fill(y, 0, instance.skillCount(), true);
        for (int candidate : candidates) {
            y[variableOf(candidate)] = true;
        }
        constraints.forEach(constraint -> constraint.settle(y));
        return y;
    }

    /** The team that y stands for, as pool indices with the included experts. It may break a constraint. */
    public int[] team(boolean[] y) {
        return instance.team(candidates(y));
    }

    private int[] candidates(boolean[] y) {
        return IntStream.range(0, instance.candidateCount())
                .filter(candidate -> y[variableOf(candidate)])
                .toArray();
    }

    private Qubo.Builder objectiveTerms() {
        Qubo.Builder qubo = Qubo.builder(size).addOffset(-instance.baseValue());
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            qubo.add(skill, skill, -instance.prize(skill));
        }
        for (int a = 0; a < instance.candidateCount(); a++) {
            qubo.add(variableOf(a), variableOf(a), instance.cost(a));
            if (instance.sumsPairs()) {
                double[] pairs = instance.pairRow(a);
                for (int b = 0; b < a; b++) {
                    qubo.add(variableOf(b), variableOf(a), pairs[b]);
                }
            }
        }
        return qubo;
    }
}

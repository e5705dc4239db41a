package dev.muster.bench.plain;

import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.presolve.Instance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The model that a competent user would write, which the benchmarks compare Muster with: a 0-1 variable for each skill
 * and each candidate, a row that ties each skill to its holders and, for pair costs, a variable for each pair.
 */
public final class PlainModel {
    /**
     * What a solver made of the model.
     *
     * @param teams one for each instance, as pool indices; empty if it found no solution
     * @param proven whether it proved the teams best or, with none, the model infeasible
     */
    public record Solution(List<int[]> teams, boolean proven) {}

    private final BinaryProgram program = new BinaryProgram();
    private final List<Instance> instances = new ArrayList<>();
    private final List<Integer> firstVariables = new ArrayList<>();

    /** One task. */
    public PlainModel(Instance instance) {
        add(instance);
    }

    /** Tasks on one pool, which include nobody, with a row for each expert's capacity. */
    public PlainModel(List<Instance> tasks) {
        Map<Integer, BinaryProgram.Row> loads = new HashMap<>();
        for (Instance instance : tasks) {
            int first = add(instance);
            for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
                loads.computeIfAbsent(instance.expert(candidate), expert -> program.row())
                        .plus(first + candidate, 1);
            }
        }
        loads.forEach(
                (expert, load) -> load.atMost(tasks.get(0).problem().pool().capacity(expert)));
    }

    /** Solves on one thread. */
    public Solution solve(GeneralSolver backend, long timeLimitMs) {
        return solve(backend, timeLimitMs, 1);
    }

    public Solution solve(GeneralSolver backend, long timeLimitMs, int threads) {
        BinaryProgram.Assignment found = program.solve(backend, timeLimitMs, threads);
        BitSet ones = found.ones();
        List<int[]> teams = new ArrayList<>();
        for (int at = 0; ones != null && at < instances.size(); at++) {
            Instance instance = instances.get(at);
            int first = firstVariables.get(at);
            teams.add(instance.team(
                    ones.get(first, first + instance.candidateCount()).stream().toArray()));
        }
        return new Solution(teams, found.proven());
    }

    static void refuseDiameter(Objective objective) {
        if (objective == Objective.DIAMETER_COST) {
            throw new BadInputException("unsupported", "the plain model cannot express the objective " + objective);
        }
    }

    /** Returns the variable of the instance's first candidate; the others follow it. */
    private int add(Instance instance) {
        refuseDiameter(instance.problem().objective());
        int first = program.variableCount();
        instances.add(instance);
        firstVariables.add(first);
        BinaryProgram.Row size = program.row();
        BinaryProgram.Row fees = program.row();
        for (int candidate = 0; candidate < instance.candidateCount(); candidate++) {
            int chosen = program.variable(-instance.cost(candidate));
            size.plus(chosen, 1);
            fees.plus(chosen, instance.fee(candidate));
        }
        if (instance.sizeLimit() < Integer.MAX_VALUE) {
            size.atMost(instance.sizeLimit());
        }
        if (Double.isFinite(instance.feeLimit())) {
            fees.atMost(instance.feeLimit());
        }
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            BinaryProgram.Row covered =
                    program.row().plus(program.variable(instance.prize(skill), instance.isRequired(skill)), 1);
            for (int holder : instance.holdersOf(skill)) {
                covered.plus(first + holder, -1);
            }
            covered.atMost(0);
        }
        for (int a = 0; a < instance.candidateCount() && instance.sumsPairs(); a++) {
            for (int b = 0; b < a; b++) {
                program.chargeForBoth(first + a, first + b, instance.pair(a, b));
            }
        }
        return first;
    }
}

package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.Literal;
import dev.muster.core.presolve.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One instance's variables and constraints in a CP-SAT model, which may hold other instances too. */
public final class TeamModel {
    private final CpModel model;
    private final Instance instance;
    private final BoolVar[] chosen;
    private final BoolVar[] missed;

    /** Adds the instance to the model, and the terms of its loss to {@code loss}. */
    public TeamModel(CpModel model, Instance instance, WholeSum loss) {
        this.model = model;
        this.instance = instance;
        chosen = new BoolVar[instance.candidateCount()];
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            chosen[candidate] = model.newBoolVar("");
            loss.add(chosen[candidate], instance.cost(candidate));
        }
        missed = new BoolVar[instance.skillCount()];
        for (int skill = 0; skill < missed.length; skill++) {
            missed[skill] = model.newBoolVar("");
            loss.add(missed[skill], instance.prize(skill));
            List<Literal> ways = holders(skill);
            if (!instance.isRequired(skill)) {
                ways.add(missed[skill]);
            }
            model.addBoolOr(ways);
        }
        addLimits();
        if (instance.sumsPairs()) {
            addPairs(loss);
        } else if (instance.takesDiameter()) {
            addDiameter(loss);
        }
    }

    public Instance instance() {
        return instance;
    }

    public BoolVar chosen(int candidate) {
        return chosen[candidate];
    }

    /** The candidates whose variable is true in a solution. */
    public int[] read(Predicate<BoolVar> isTrue) {
        return IntStream.range(0, chosen.length)
                .filter(candidate -> isTrue.test(chosen[candidate]))
                .toArray();
    }

    public void hint(int[] candidates) {
        boolean[] member = membership(candidates);
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            model.addHint(chosen[candidate], member[candidate]);
        }
        for (int skill = 0; skill < missed.length; skill++) {
            model.addHint(
                    missed[skill], Arrays.stream(instance.holdersOf(skill)).noneMatch(holder -> member[holder]));
        }
    }

    /** Rules out exactly this choice. */
    void forbid(int[] candidates) {
        boolean[] member = membership(candidates);
        model.addBoolOr(IntStream.range(0, chosen.length)
                .mapToObj(at -> member[at] ? chosen[at].not() : chosen[at])
                .toArray(Literal[]::new));
    }

    /** Gives every member a skill that no other member has. */
    void forbidNeedlessMembers() {
        BoolVar[] heldOnce = new BoolVar[missed.length];
        for (int skill = 0; skill < missed.length; skill++) {
            heldOnce[skill] = model.newBoolVar("");
            model.addLessOrEqual(LinearExpr.sum(holders(skill).toArray(Literal[]::new)), 1)
                    .onlyEnforceIf(heldOnce[skill]);
        }
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            model.addBoolOr(Arrays.stream(instance.skillsOf(candidate))
                            .mapToObj(skill -> heldOnce[skill])
                            .toArray(Literal[]::new))
                    .onlyEnforceIf(chosen[candidate]);
        }
    }

    private void addLimits() {
        if (instance.sizeLimit() < chosen.length) {
            model.addLessOrEqual(LinearExpr.sum(chosen), instance.sizeLimit());
        }
        if (instance.minCovered() > 0) {
            model.addLessOrEqual(LinearExpr.sum(missed), missed.length - instance.minCovered());
        }
        if (instance.feeLimit() < Double.POSITIVE_INFINITY) {
            WholeSum fees = new WholeSum();
            IntStream.range(0, chosen.length)
                    .forEach(candidate -> fees.add(chosen[candidate], instance.fee(candidate)));
            WholeSum.Scaled scaled = fees.scaled();
            model.addLessOrEqual(scaled.sum(), scaled.unitsWithin(instance.feeLimit()));
        }
    }

    private void addPairs(WholeSum loss) {
        for (int a = 0; a < chosen.length; a++) {
            for (int b = 0; b < a; b++) {
                if (instance.pair(a, b) > 0) {
                    BoolVar both = model.newBoolVar("");
                    model.addBoolOr(new Literal[] {chosen[a].not(), chosen[b].not(), both});
                    loss.add(both, instance.pair(a, b));
                }
            }
        }
    }

    /** One variable for each distinct distance says that the diameter is at least that, and pays for the step up. */
    private void addDiameter(WholeSum loss) {
        NavigableMap<Double, BoolVar> atLeast = new TreeMap<>();
        model.addBoolOr(new Literal[] {level(atLeast, instance.pinnedDiameter())});
        for (int a = 0; a < chosen.length; a++) {
            model.addImplication(chosen[a], level(atLeast, instance.reach(a)));
            for (int b = 0; b < a; b++) {
                model.addBoolOr(new Literal[] {chosen[a].not(), chosen[b].not(), level(atLeast, instance.pair(a, b))});
            }
        }
        for (Map.Entry<Double, BoolVar> step : atLeast.entrySet()) {
            Map.Entry<Double, BoolVar> below = atLeast.lowerEntry(step.getKey());
            loss.add(step.getValue(), step.getKey() - (below == null ? 0 : below.getKey()));
            if (below != null) {
                model.addImplication(step.getValue(), below.getValue());
            }
        }
    }

    private BoolVar level(Map<Double, BoolVar> atLeast, double distance) {
        return atLeast.computeIfAbsent(distance, unused -> model.newBoolVar(""));
    }

    private List<Literal> holders(int skill) {
        List<Literal> holders = new ArrayList<>();
        for (int holder : instance.holdersOf(skill)) {
            holders.add(chosen[holder]);
        }
        return holders;
    }

    private boolean[] membership(int[] candidates) {
        boolean[] member = new boolean[chosen.length];
        Arrays.stream(candidates).forEach(candidate -> member[candidate] = true);
        return member;
    }
}

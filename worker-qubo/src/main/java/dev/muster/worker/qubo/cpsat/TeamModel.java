package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One instance's variables and constraints in a CP-SAT model, which may hold other instances too. */
public final class TeamModel {
    private final CpModel model;
    private final Instance instance;
    private final BoolVar[] chosen;
    private final BoolVar[] missed;
    /** Empty for a task that must be staffed. */
    private final Literal[] whileStaffed;

    /** Adds the instance to the model, and the terms of its loss to {@code loss}. */
    TeamModel(CpModel model, Instance instance, WholeSum loss) {
        this(model, instance, loss, null);
    }

    /** The same for a task that may be left out: unless {@code staffed} is true, nobody is chosen and nothing is lost. */
    public TeamModel(CpModel model, Instance instance, WholeSum loss, @Nullable BoolVar staffed) {
        whileStaffed = staffed == null ? new Literal[0] : new Literal[] {staffed};
        this.model = model;
        this.instance = instance;
        chosen = new BoolVar[instance.candidateCount()];
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            chosen[candidate] = model.newBoolVar("");
            loss.add(chosen[candidate], instance.cost(candidate));
            if (staffed != null) {
                model.addImplication(chosen[candidate], staffed);
            }
        }
        missed = new BoolVar[instance.skillCount()];
        for (int skill = 0; skill < missed.length; skill++) {
            missed[skill] = model.newBoolVar("");
            loss.add(missed[skill], instance.prize(skill));
            List<Literal> ways = holders(skill);
            if (!instance.isRequired(skill)) {
                ways.add(missed[skill]);
            }
            model.addBoolOr(ways).onlyEnforceIf(whileStaffed);
        }
        LinearExprBuilder uncovered = LinearExpr.newBuilder().addSum(missed);
        Requirements requirements = instance.requirements();
        if (requirements != null) {
            RequirementsModel staffing = new RequirementsModel(model, requirements, chosen, whileStaffed);
            uncovered.add(staffing.addRoles(instance, loss));
            staffing.addQuotas();
            staffing.addAgreements();
        }
        addLimits(uncovered.build());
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

    /** Rules out this choice and, if it has a needless member, every other that has them for the same reason. */
    void forbid(int[] candidates) {
        TeamState team = new TeamState(instance);
        team.reset(candidates);
        if (hasNeedless(team)) {
            for (int candidate : candidates) {
                team.remove(candidate);
                if (!hasNeedless(team)) {
                    team.add(candidate);
                }
            }
            model.addBoolOr(Arrays.stream(team.members())
                    .mapToObj(member -> chosen[member].not())
                    .toArray(Literal[]::new));
            return;
        }
        boolean[] member = membership(candidates);
        model.addBoolOr(IntStream.range(0, chosen.length)
                .mapToObj(at -> member[at] ? chosen[at].not() : chosen[at])
                .toArray(Literal[]::new));
    }

    /** Gives every member a skill that no other member has. Seats and rules are left to {@link #forbid}. */
    void forbidNeedlessMembers() {
        if (instance.requirements() != null) {
            return;
        }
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

    private static boolean hasNeedless(TeamState team) {
        return Arrays.stream(team.members()).anyMatch(member -> team.ownNeeds(member) == 0);
    }

    private void addLimits(LinearExpr uncovered) {
        if (instance.sizeLimit() < chosen.length) {
            model.addLessOrEqual(LinearExpr.sum(chosen), instance.sizeLimit());
        }
        if (instance.minCovered() > 0) {
            model.addLessOrEqual(uncovered, instance.coverLimit() - instance.minCovered());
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
        model.addBoolOr(new Literal[] {level(atLeast, instance.pinnedDiameter())})
                .onlyEnforceIf(whileStaffed);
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

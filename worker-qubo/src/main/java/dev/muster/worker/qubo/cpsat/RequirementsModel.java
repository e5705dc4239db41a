package dev.muster.worker.qubo.cpsat;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.muster.core.Role;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An instance's roles and rules in a CP-SAT model. They bind only while the task is staffed. */
final class RequirementsModel {
    private final CpModel model;
    private final Requirements requirements;
    private final BoolVar[] chosen;
    private final Literal[] whileStaffed;

    RequirementsModel(CpModel model, Requirements requirements, BoolVar[] chosen, Literal[] whileStaffed) {
        this.model = model;
        this.requirements = requirements;
        this.chosen = chosen;
        this.whileStaffed = whileStaffed;
    }

    /** Returns the number of open seats. All who fit the same roles are one supply, from which seats are filled. */
    LinearExpr addRoles(Instance instance, WholeSum loss) {
        List<Role> roles = requirements.roles();
        Map<Long, LinearExprBuilder> supplies = new LinkedHashMap<>();
        for (long fitted : requirements.rolesOfIncluded()) {
            supplies.computeIfAbsent(fitted, unused -> LinearExpr.newBuilder()).add(1);
        }
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            supplies.computeIfAbsent(requirements.rolesOf(candidate), unused -> LinearExpr.newBuilder())
                    .add(chosen[candidate]);
        }
        supplies.remove(0L);
        List<LinearExprBuilder> filled =
                roles.stream().map(role -> LinearExpr.newBuilder()).toList();
        supplies.forEach((fitted, supply) -> {
            if (Long.bitCount(fitted) == 1) {
                filled.get(Long.numberOfTrailingZeros(fitted)).add(supply);
                return;
            }
            for (long bits = fitted; bits != 0; bits &= bits - 1) {
                int role = Long.numberOfTrailingZeros(bits);
                IntVar seated = model.newIntVar(0, roles.get(role).count(), "");
                filled.get(role).add(seated);
                supply.addTerm(seated, -1);
            }
            model.addGreaterOrEqual(supply, 0);
        });
        LinearExprBuilder open = LinearExpr.newBuilder();
        for (int role = 0; role < roles.size(); role++) {
            int count = roles.get(role).count();
            if (roles.get(role).optional()) {
                IntVar seats = model.newIntVar(0, count, "");
                loss.add(seats, instance.seatPrize(role), count);
                filled.get(role).add(seats);
                open.add(seats);
            }
            model.addGreaterOrEqual(filled.get(role), count).onlyEnforceIf(whileStaffed);
        }
        return open.build();
    }

    void addQuotas() {
        List<LinearExprBuilder> counts = Stream.generate(LinearExpr::newBuilder)
                .limit(requirements.quotaCount())
                .toList();
        for (int candidate = 0; candidate < chosen.length; candidate++) {
            for (int quota : requirements.quotasOf(candidate)) {
                counts.get(quota).add(chosen[candidate]);
            }
        }
        for (int quota = 0; quota < counts.size(); quota++) {
            model.addLinearConstraint(counts.get(quota), requirements.least(quota), requirements.most(quota))
                    .onlyEnforceIf(whileStaffed);
        }
    }

    /** One group of alike candidates is picked for each rule, and everyone chosen is in it. */
    void addAgreements() {
        for (int agreement = 0; agreement < requirements.agreementCount(); agreement++) {
            List<List<Literal>> ways = new ArrayList<>();
            Arrays.stream(chosen).forEach(candidate -> ways.add(new ArrayList<>(List.of(candidate.not()))));
            List<Literal> picks = new ArrayList<>();
            for (int[] group : requirements.groups(agreement)) {
                BoolVar picked = model.newBoolVar("");
                picks.add(picked);
                Arrays.stream(group).forEach(candidate -> ways.get(candidate).add(picked));
            }
            model.addAtMostOne(picks);
            ways.forEach(model::addBoolOr);
        }
    }
}

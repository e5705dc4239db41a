package dev.muster.core.heuristic;

import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A choice of candidates that is changed one member at a time, with the gain of each move at hand. */
public final class TeamState {
    private final Instance instance;
    /** By skill: how many members have it. */
    private final int[] holders;

    private final boolean[] chosen;
    private final @Nullable RequirementsState staffing;
    private int[] members = new int[8];
    private int size;
    private int covered;
    private int missingRequired;
    private double fees;
    private double diameter;

    public TeamState(Instance instance) {
        this.instance = instance;
        holders = new int[instance.skillCount()];
        chosen = new boolean[instance.candidateCount()];
        Requirements requirements = instance.requirements();
        staffing = requirements == null ? null : new RequirementsState(instance, requirements);
        diameter = instance.pinnedDiameter();
        for (int skill = 0; skill < holders.length; skill++) {
            missingRequired += instance.isRequired(skill) ? 1 : 0;
        }
    }

    public Instance instance() {
        return instance;
    }

    public int size() {
        return size;
    }

    /** The member at this position, in order of joining. */
    public int member(int position) {
        return members[position];
    }

    /** The members in a new array, in order of joining. */
    public int[] members() {
        return Arrays.copyOf(members, size);
    }

    public boolean contains(int candidate) {
        return chosen[candidate];
    }

    public boolean covers(int skill) {
        return holders[skill] > 0;
    }

    /** The number of covered skills and filled seats. */
    public int coveredCount() {
        return staffing == null ? covered : covered + staffing.filledSeats();
    }

    /** How many required skills and seats are missing, plus how many members the rules lack. */
    public int missingRequired() {
        return staffing == null ? missingRequired : missingRequired + staffing.missingRequired();
    }

    /** No fewer candidates can complete the team. */
    public int fewestNewcomers() {
        return staffing == null ? 0 : staffing.fewestNewcomers();
    }

    /** No more candidates can join and each be needed. */
    public int mostNewcomers() {
        return Math.min(
                instance.sizeLimit() - size,
                holders.length - covered + (staffing == null ? 0 : staffing.mostNewcomers()));
    }

    public boolean isWithinLimits() {
        return size <= instance.sizeLimit()
                && fees <= instance.feeLimit()
                && (staffing == null || staffing.isWithinLimits(this));
    }

    public boolean isFeasible() {
        return missingRequired() == 0 && coveredCount() >= instance.minCovered() && isWithinLimits();
    }

    /** Whether the budget, the size limit and the rules have room for the candidate. */
    public boolean fits(int candidate) {
        return size < instance.sizeLimit()
                && fees + instance.fee(candidate) <= instance.feeLimit()
                && (staffing == null || staffing.fits(this, candidate));
    }

    /** The prizes of the missing skills and open seats plus the cost, added up afresh so that no rounding builds up. */
    public double loss() {
        double loss = staffing == null ? diameter : diameter + staffing.loss();
        for (int skill = 0; skill < holders.length; skill++) {
            loss += holders[skill] == 0 ? instance.prize(skill) : 0;
        }
        for (int a = 0; a < size; a++) {
            loss += instance.cost(members[a]);
            for (int b = 0; b < a && instance.sumsPairs(); b++) {
                loss += instance.pair(members[b], members[a]);
            }
        }
        return loss;
    }

    public double value() {
        return instance.idealValue() - loss();
    }

    /** The prizes of the skills and the seat that the candidate would add or, for a member, that they alone bring. */
    public double ownPrize(int candidate) {
        int alone = chosen[candidate] ? 1 : 0;
        double prize = staffing == null ? 0 : staffing.ownPrize(candidate, positionOf(candidate));
        for (int skill : instance.skillsOf(candidate)) {
            prize += holders[skill] == alone ? instance.prize(skill) : 0;
        }
        return prize;
    }

    /** How many skills, seats and places under a rule the candidate would add or, for a member, they alone bring. */
    public int ownNeeds(int candidate) {
        int alone = chosen[candidate] ? 1 : 0;
        int count = staffing == null ? 0 : staffing.ownNeeds(candidate, positionOf(candidate));
        for (int skill : instance.skillsOf(candidate)) {
            count += holders[skill] == alone ? 1 : 0;
        }
        return count;
    }

    /** How many of {@link #ownNeeds} are required. */
    public int ownRequired(int candidate) {
        int alone = chosen[candidate] ? 1 : 0;
        int count = staffing == null ? 0 : staffing.ownRequired(candidate, positionOf(candidate));
        for (int skill : instance.skillsOf(candidate)) {
            count += holders[skill] == alone && instance.isRequired(skill) ? 1 : 0;
        }
        return count;
    }

    /** How much more the team costs with the candidate than without, whether or not they are a member. */
    public double ownCost(int candidate) {
        double cost = instance.cost(candidate);
        if (instance.takesDiameter()) {
            return cost
                    + (chosen[candidate] ? diameter - diameterWithout(candidate) : diameterWith(candidate) - diameter);
        }
        for (int position = 0; position < size && instance.sumsPairs(); position++) {
            cost += members[position] == candidate ? 0 : instance.pair(members[position], candidate);
        }
        return cost;
    }

    /** How much more the team is worth with the candidate than without, whether or not they are a member. */
    public double gain(int candidate) {
        return ownPrize(candidate) - ownCost(candidate);
    }

    public void add(int candidate) {
        if (instance.takesDiameter()) {
            diameter = diameterWith(candidate);
        }
        if (size == members.length) {
            members = Arrays.copyOf(members, size * 2);
        }
        if (staffing != null) {
            staffing.add(candidate);
        }
        members[size++] = candidate;
        chosen[candidate] = true;
        fees += instance.fee(candidate);
        for (int skill : instance.skillsOf(candidate)) {
            if (holders[skill]++ == 0) {
                covered++;
                missingRequired -= instance.isRequired(skill) ? 1 : 0;
            }
        }
    }

    public void remove(int candidate) {
        if (instance.takesDiameter()) {
            diameter = diameterWithout(candidate);
        }
        if (staffing != null) {
            staffing.remove(candidate, positionOf(candidate));
        }
        int staying = 0;
        fees = 0;
        for (int position = 0; position < size; position++) {
            if (members[position] != candidate) {
                fees += instance.fee(members[position]);
                members[staying++] = members[position];
            }
        }
        size = staying;
        chosen[candidate] = false;
        for (int skill : instance.skillsOf(candidate)) {
            if (--holders[skill] == 0) {
                covered--;
                missingRequired += instance.isRequired(skill) ? 1 : 0;
            }
        }
    }

    /** Removes members who add nothing, one at a time, until each is needed for a skill, a seat or a rule. */
    public void removeNeedless() {
        for (int member : members()) {
            if (ownNeeds(member) == 0) {
                remove(member);
            }
        }
    }

    /** Replaces the members with these. */
    public void reset(int[] candidates) {
        for (int position = 0; position < size; position++) {
            chosen[members[position]] = false;
        }
        if (staffing != null) {
            staffing.clear();
        }
        size = 0;
        fees = 0;
        covered = 0;
        diameter = instance.pinnedDiameter();
        for (int skill = 0; skill < holders.length; skill++) {
            missingRequired += holders[skill] > 0 && instance.isRequired(skill) ? 1 : 0;
            holders[skill] = 0;
        }
        for (int candidate : candidates) {
            add(candidate);
        }
    }

    private int positionOf(int candidate) {
        int position = chosen[candidate] ? size - 1 : -1;
        while (position >= 0 && members[position] != candidate) {
            position--;
        }
        return position;
    }

    private double diameterWith(int candidate) {
        double widest = Math.max(diameter, instance.reach(candidate));
        for (int position = 0; position < size; position++) {
            widest = Math.max(widest, instance.pair(members[position], candidate));
        }
        return widest;
    }

    private double diameterWithout(int candidate) {
        double widest = instance.pinnedDiameter();
        for (int a = 0; a < size; a++) {
            if (members[a] != candidate) {
                widest = Math.max(widest, instance.reach(members[a]));
                for (int b = 0; b < a; b++) {
                    widest = members[b] == candidate ? widest : Math.max(widest, instance.pair(members[b], members[a]));
                }
            }
        }
        return widest;
    }

    /** Recounts everything that is kept up move by move, and throws if any of it has drifted. For tests. */
    public void checkConsistency() {
        int[] recount = new int[holders.length];
        double allFees = 0;
        for (int member : members()) {
            check(chosen[member], "a member is not marked as chosen");
            allFees += instance.fee(member);
            Arrays.stream(instance.skillsOf(member)).forEach(skill -> recount[skill]++);
        }
        check(IntStream.range(0, chosen.length).filter(this::contains).count() == size, "size");
        check(Arrays.equals(recount, holders), "holders of each skill");
        check(Arrays.stream(recount).filter(count -> count > 0).count() == covered, "covered skills");
        check(
                IntStream.range(0, recount.length)
                                .filter(skill -> recount[skill] == 0 && instance.isRequired(skill))
                                .count()
                        == missingRequired,
                "missing required skills");
        check(allFees == fees, "fees");
        check(staffing == null || staffing.isConsistentWith(members()), "seats and rules");
        check(diameter == (instance.takesDiameter() ? diameterWithout(-1) : 0), "diameter");
    }

    private static void check(boolean holds, String what) {
        if (!holds) {
            throw new IllegalStateException("inconsistent team state: " + what);
        }
    }
}

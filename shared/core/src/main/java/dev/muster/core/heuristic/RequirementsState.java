package dev.muster.core.heuristic;

import dev.muster.core.Role;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Requirements;
import dev.muster.core.problem.Seating;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The seats and quotas of a {@link TeamState}, kept up as members come and go. */
final class RequirementsState {
    private final Instance instance;
    private final Requirements requirements;
    private final List<Role> roles;
    private final int[] counts;
    /** The included experts, then the members in order of joining. */
    private Seating seating;
    /** How many more members the quotas need, added up. */
    private int shortfall;
    /** How many members the quotas have too many, added up. */
    private int excess;

    RequirementsState(Instance instance, Requirements requirements) {
        this.instance = instance;
        this.requirements = requirements;
        roles = requirements.roles();
        counts = new int[requirements.quotaCount()];
        seating = requirements.newSeating();
        clearQuotas();
    }

    void clear() {
        seating = requirements.newSeating();
        clearQuotas();
    }

    void add(int candidate) {
        seating.add(requirements.rolesOf(candidate));
        for (int quota : requirements.quotasOf(candidate)) {
            shortfall -= counts[quota] < requirements.least(quota) ? 1 : 0;
            excess += ++counts[quota] > requirements.most(quota) ? 1 : 0;
        }
    }

    void remove(int candidate, int position) {
        seating.remove(requirements.includedCount() + position);
        for (int quota : requirements.quotasOf(candidate)) {
            excess -= counts[quota] > requirements.most(quota) ? 1 : 0;
            shortfall += --counts[quota] < requirements.least(quota) ? 1 : 0;
        }
    }

    int filledSeats() {
        int filled = requirements.seatCount();
        for (int role = 0; role < roles.size(); role++) {
            filled -= seating.open(role);
        }
        return filled;
    }

    /** Open seats that must be filled, plus what the quotas lack. */
    int missingRequired() {
        return openRequiredSeats() + shortfall;
    }

    /** No fewer newcomers can meet the requirements. */
    int fewestNewcomers() {
        int fewest = openRequiredSeats();
        for (int quota = 0; quota < counts.length; quota++) {
            fewest = Math.max(fewest, requirements.least(quota) - counts[quota]);
        }
        return fewest;
    }

    /** No more newcomers can each be needed for a seat or a quota. */
    int mostNewcomers() {
        return requirements.seatCount() - filledSeats() + shortfall;
    }

    /** The prizes of the open seats. */
    double loss() {
        double loss = 0;
        for (int role = 0; role < roles.size(); role++) {
            loss += seating.open(role) * instance.seatPrize(role);
        }
        return loss;
    }

    boolean isWithinLimits(TeamState team) {
        return excess == 0 && (requirements.agreementCount() == 0 || requirements.agree(team.members()));
    }

    boolean fits(TeamState team, int candidate) {
        for (int quota : requirements.quotasOf(candidate)) {
            if (counts[quota] >= requirements.most(quota)) {
                return false;
            }
        }
        if (requirements.agreementCount() == 0) {
            return true;
        }
        int[] larger = Arrays.copyOf(team.members(), team.size() + 1);
        larger[team.size()] = candidate;
        return requirements.agree(larger);
    }

    // Below, the position is that of a member, or -1 for a candidate who is not one.

    double ownPrize(int candidate, int position) {
        int role = ownSeat(candidate, position);
        return role == Seating.NONE ? 0 : instance.seatPrize(role);
    }

    int ownNeeds(int candidate, int position) {
        return ownQuotas(candidate, position) + (ownSeat(candidate, position) == Seating.NONE ? 0 : 1);
    }

    int ownRequired(int candidate, int position) {
        int role = ownSeat(candidate, position);
        return ownQuotas(candidate, position)
                + (role == Seating.NONE || roles.get(role).optional() ? 0 : 1);
    }

    /** Whether all is as it would be if these members had just joined. */
    boolean isConsistentWith(int[] members) {
        RequirementsState fresh = new RequirementsState(instance, requirements);
        Arrays.stream(members).forEach(fresh::add);
        return Arrays.equals(counts, fresh.counts)
                && shortfall == fresh.shortfall
                && excess == fresh.excess
                && IntStream.range(0, roles.size()).allMatch(role -> seating.open(role) == fresh.seating.open(role));
    }

    private int ownSeat(int candidate, int position) {
        return position < 0
                ? seating.gainFrom(requirements.rolesOf(candidate))
                : seating.lossFrom(requirements.includedCount() + position);
    }

    private int ownQuotas(int candidate, int position) {
        int itself = position < 0 ? 0 : 1;
        int own = 0;
        for (int quota : requirements.quotasOf(candidate)) {
            own += counts[quota] - itself < requirements.least(quota) ? 1 : 0;
        }
        return own;
    }

    private int openRequiredSeats() {
        int open = 0;
        for (int role = 0; role < roles.size() && !roles.get(role).optional(); role++) {
            open += seating.open(role);
        }
        return open;
    }

    private void clearQuotas() {
        Arrays.fill(counts, 0);
        shortfall = 0;
        excess = 0;
        for (int quota = 0; quota < counts.length; quota++) {
            shortfall += requirements.least(quota);
        }
    }
}

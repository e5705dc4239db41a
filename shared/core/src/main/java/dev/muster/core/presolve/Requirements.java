package dev.muster.core.presolve;

import dev.muster.core.Role;
import dev.muster.core.problem.Agreement;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Seating;
import dev.muster.core.problem.Staffing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The roles and rules of an {@link Instance}, by candidate. A quota is a rule that counts members, less the included
 * experts who count toward it. Immutable; returned arrays must not be written to.
 */
public final class Requirements {
    private static final long[] NO_CAPS = {};

    private final Frame frame;
    private final int[] least;
    private final int[] most;
    private final int[] experts;
    private final long[] roles;
    private final int[][] quotas;
    private final List<Agreement> agreements;

    private Requirements(
            Frame frame,
            int[] least,
            int[] most,
            int[] experts,
            long[] roles,
            int[][] quotas,
            List<Agreement> agreements) {
        this.frame = frame;
        this.least = least;
        this.most = most;
        this.experts = experts;
        this.roles = roles;
        this.quotas = quotas;
        this.agreements = agreements;
    }

    public List<Role> roles() {
        return frame.problem.staffing().roles();
    }

    public int seatCount() {
        return frame.problem.staffing().seatCount();
    }

    /** A bit for each role that the candidate fits. */
    public long rolesOf(int candidate) {
        return roles[candidate];
    }

    /** The same for each included expert. */
    public long[] rolesOfIncluded() {
        return Arrays.stream(frame.pinned)
                .mapToLong(frame.problem.staffing()::rolesOf)
                .toArray();
    }

    public int includedCount() {
        return frame.pinned.length;
    }

    /** A seating of the included experts, to add candidates to. */
    public Seating newSeating() {
        return frame.problem.staffing().seat(frame.pinned);
    }

    public int quotaCount() {
        return least.length;
    }

    /** The fewest chosen candidates who must count toward the quota. */
    public int least(int quota) {
        return least[quota];
    }

    /** The most who may; {@link Integer#MAX_VALUE} if any number may. */
    public int most(int quota) {
        return most[quota];
    }

    /** The quotas that the candidate counts toward, rising. */
    public int[] quotasOf(int candidate) {
        return quotas[candidate];
    }

    /** How many {@code same} and {@code spread} rules a choice could still break. */
    public int agreementCount() {
        return agreements.size();
    }

    /** Whether these candidates and the included experts are as alike as the rules ask. */
    public boolean agree(int[] candidates) {
        int[] team = Frame.union(
                Arrays.stream(candidates).map(candidate -> experts[candidate]).toArray(), frame.pinned);
        return agreements.stream().allMatch(agreement -> agreement.holds(team));
    }

    /** Groups of candidates, each rising. A choice keeps this agreement if and only if it lies within one. */
    public List<int[]> groups(int agreement) {
        return agreements.get(agreement).groups(frame.pinned, experts);
    }

    /** The requirements among one of the {@link #groups} of the first agreement, which then needs no checking. */
    Requirements within(int[] group) {
        int[] ownExperts = new int[group.length];
        long[] ownRoles = new long[group.length];
        int[][] ownQuotas = new int[group.length][];
        for (int at = 0; at < group.length; at++) {
            ownExperts[at] = experts[group[at]];
            ownRoles[at] = roles[group[at]];
            ownQuotas[at] = quotas[group[at]];
        }
        return new Requirements(
                frame, least, most, ownExperts, ownRoles, ownQuotas, agreements.subList(1, agreements.size()));
    }

    /** The most candidates that seats and quotas can need. */
    int mostMembers() {
        return seatCount() + Arrays.stream(least).sum();
    }

    /** Holds what is known before the candidates are. */
    static final class Builder {
        private final Frame frame;
        private final List<Staffing.Quota> rules;
        private final List<Need> capped = new ArrayList<>();
        private final int[] least;
        private final int[] most;
        private int mostMembers;

        Builder(Frame frame) {
            this.frame = frame;
            rules = frame.problem.staffing().quotas();
            least = new int[rules.size()];
            most = new int[rules.size()];
            mostMembers = frame.problem.staffing().seatCount();
            for (int quota = 0; quota < least.length; quota++) {
                Staffing.Quota rule = rules.get(quota);
                int included = rule.countIn(frame.pinned);
                least[quota] = Math.max(0, rule.least() - included);
                most[quota] = rule.most() == Integer.MAX_VALUE ? Integer.MAX_VALUE : rule.most() - included;
                mostMembers += least[quota];
                if (rule.most() < Integer.MAX_VALUE) {
                    capped.add(rule.need());
                }
            }
        }

        int mostMembers() {
            return mostMembers;
        }

        /** A bit for each rule with a maximum that the expert counts toward. */
        long[] capsOf(int expert) {
            long[] caps = capped.isEmpty() ? NO_CAPS : new long[capped.size() / Long.SIZE + 1];
            for (int cap = 0; cap < capped.size(); cap++) {
                caps[cap / Long.SIZE] |= capped.get(cap).isMetBy(expert) ? 1L << cap : 0;
            }
            return caps;
        }

        Requirements build(int[] experts) {
            Staffing staffing = frame.problem.staffing();
            long[] roles = new long[experts.length];
            int[][] quotas = new int[experts.length][];
            int[] met = new int[least.length];
            for (int candidate = 0; candidate < experts.length; candidate++) {
                roles[candidate] = staffing.rolesOf(experts[candidate]);
                int count = 0;
                for (int quota = 0; quota < met.length; quota++) {
                    if (rules.get(quota).need().isMetBy(experts[candidate])) {
                        met[count++] = quota;
                    }
                }
                quotas[candidate] = Arrays.copyOf(met, count);
            }
            return new Requirements(frame, least, most, experts, roles, quotas, staffing.agreements());
        }
    }
}

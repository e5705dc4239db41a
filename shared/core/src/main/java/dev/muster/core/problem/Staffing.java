package dev.muster.core.problem;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Pool;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A task's roles, rules and preferences on a pool. Roles are numbered as {@link Seating} needs them. Immutable. */
public final class Staffing {
    /** From {@code least} to {@code most} members meet the need. */
    public record Quota(Need need, int least, int most) {
        public int countIn(int[] team) {
            int count = 0;
            for (int member : team) {
                count += need.isMetBy(member) ? 1 : 0;
            }
            return count;
        }
    }

    private record Wish(Need need, double penalty) {}

    private static final Staffing NONE = new Staffing(List.of(), List.of(), List.of(), List.of(), List.of());

    private final List<Role> roles;
    private final List<Need> roleNeeds;
    private final List<Quota> quotas;
    private final List<Agreement> agreements;
    private final List<Wish> wishes;
    private final int[] counts;
    private final int seatCount;

    private Staffing(
            List<Role> roles, List<Need> roleNeeds, List<Quota> quotas, List<Agreement> agreements, List<Wish> wishes) {
        this.roles = roles;
        this.roleNeeds = roleNeeds;
        this.quotas = quotas;
        this.agreements = agreements;
        this.wishes = wishes;
        counts = roles.stream().mapToInt(Role::count).toArray();
        seatCount = Arrays.stream(counts).sum();
    }

    /** Refuses a filter or rule that does not suit the pool's attributes. */
    public static Staffing of(Pool pool, Task task, @Nullable IntPredicate filter, double effort) {
        if (task.roles().isEmpty() && task.rules().isEmpty() && task.prefer().isEmpty()) {
            return NONE;
        }
        List<Role> roles = new ArrayList<>(task.roles());
        roles.sort(Comparator.comparing(Role::optional).thenComparingDouble(role -> -role.weight()));
        List<Need> roleNeeds = new ArrayList<>();
        roles.forEach(role -> roleNeeds.add(Need.of(pool, role.profile(), filter, effort)));
        List<Quota> quotas = new ArrayList<>();
        List<Agreement> agreements = new ArrayList<>();
        for (Rule rule : task.rules()) {
            if (rule instanceof Rule.Count count) {
                quotas.add(new Quota(Need.of(pool, count.profile(), filter, effort), count.least(), count.most()));
            } else {
                agreements.add(requireNonNull(Agreement.of(pool, rule)));
            }
        }
        List<Wish> wishes = new ArrayList<>();
        task.prefer().forEach(prefer -> wishes.add(new Wish(Need.of(pool, prefer.profile()), prefer.penalty())));
        return new Staffing(roles, roleNeeds, quotas, agreements, wishes);
    }

    /** Whether there are roles or rules, so that one holder of a need is not always enough. */
    public boolean isStructured() {
        return !(roles.isEmpty() && quotas.isEmpty() && agreements.isEmpty());
    }

    /** Those that must be filled first, and then by falling weight. */
    public List<Role> roles() {
        return roles;
    }

    public Need roleNeed(int role) {
        return roleNeeds.get(role);
    }

    public int seatCount() {
        return seatCount;
    }

    /** A bit for each role that the expert fits. */
    public long rolesOf(int expert) {
        long fits = 0;
        for (int role = 0; role < counts.length; role++) {
            fits |= roleNeeds.get(role).isMetBy(expert) ? 1L << role : 0;
        }
        return fits;
    }

    /** The best seating of these experts, by position in the array. */
    public Seating seat(int[] team) {
        Seating seating = new Seating(counts);
        for (int member : team) {
            seating.add(rolesOf(member));
        }
        return seating;
    }

    public List<Quota> quotas() {
        return quotas;
    }

    public List<Agreement> agreements() {
        return agreements;
    }

    public boolean hasPenalties() {
        return !wishes.isEmpty();
    }

    public double penalty(int expert) {
        double penalty = 0;
        for (int at = 0; at < wishes.size(); at++) {
            penalty +=
                    wishes.get(at).need().isMetBy(expert) ? 0 : wishes.get(at).penalty();
        }
        return penalty;
    }

    /** Whether the team has no more members of any kind than a rule allows, and is as alike as the rules ask. */
    public boolean isWithinLimits(int[] team) {
        return quotas.stream().allMatch(quota -> quota.most() >= team.length || quota.countIn(team) <= quota.most())
                && agreements.stream().allMatch(agreement -> agreement.holds(team));
    }

    /** Whether the team meets every rule and fills every seat that it must. */
    boolean isMetBy(int[] team) {
        if (!isStructured()) {
            return true;
        }
        Seating seating = seat(team);
        return IntStream.range(0, counts.length)
                        .allMatch(role -> roles.get(role).optional() || seating.open(role) == 0)
                && quotas.stream().allMatch(quota -> quota.countIn(team) >= quota.least())
                && isWithinLimits(team);
    }
}

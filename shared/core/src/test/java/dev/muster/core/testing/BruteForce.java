package dev.muster.core.testing;

import dev.muster.core.Expert;
import dev.muster.core.Filter;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tries every team and every seating, on the experts as the user gave them. It shares no filter, presolve or arithmetic
 * with the product, so it checks the scorer as well as the solvers.
 */
public final class BruteForce {
    private static final double ROUNDING = 1e-9;

    /** How many seats a seating fills, how many of them must be filled, and their weight. */
    private record Seats(int required, double weight, int filled) {
        static final Comparator<Seats> ORDER = Comparator.comparingInt(Seats::required)
                .thenComparingDouble(Seats::weight)
                .thenComparingInt(Seats::filled);
    }

    private final Problem problem;
    private final Task task;
    private final List<Expert> experts;
    private final Predicate<Expert> isFree;
    private final Map<List<Integer>, Seats> seatings = new HashMap<>();
    /** By skill of the task: a bit for each expert who covers it. A team is such a set of bits too. */
    private final int[] coverers;

    private final Map<Integer, Boolean> allowed = new HashMap<>();

    private BruteForce(Problem problem) {
        this(problem, expert -> true);
    }

    private BruteForce(Problem problem, Predicate<Expert> isFree) {
        this.isFree = isFree;
        this.problem = problem;
        task = problem.task();
        experts = problem.pool().experts().toList();
        coverers = task.skills().stream()
                .mapToInt(skill -> IntStream.range(0, experts.size())
                        .map(at -> has(experts.get(at), skill, task.levels()) ? 1 << at : 0)
                        .sum())
                .toArray();
    }

    /** A best team, or none if the task is infeasible. */
    public static Optional<Team> best(Problem problem) {
        return teams(problem).stream().findFirst();
    }

    /** Every feasible team in which each member is needed for a skill, a seat, a rule or {@code include}, best first. */
    public static List<Team> teams(Problem problem) {
        return teams(problem, expert -> true);
    }

    /** The same among those who are free. Dates and bookings are the caller's to judge. */
    public static List<Team> teams(Problem problem, Predicate<Expert> isFree) {
        BruteForce force = new BruteForce(problem, isFree);
        return IntStream.range(0, 1 << force.experts.size())
                .filter(team -> !force.isPadded(team) && force.isAllowed(team))
                .mapToObj(force::score)
                .sorted(bestFirst(problem.options().goal()))
                .toList();
    }

    /** Whether the team of these ids meets every constraint. */
    public static boolean allows(Problem problem, List<String> ids) {
        BruteForce force = new BruteForce(problem);
        return force.meetsEveryConstraint(ids.stream()
                .mapToInt(id ->
                        1 << force.experts.stream().map(Expert::id).toList().indexOf(id))
                .sum());
    }

    public static boolean isFeasible(Problem problem) {
        BruteForce force = new BruteForce(problem);
        return IntStream.range(0, 1 << force.experts.size()).anyMatch(force::isAllowed);
    }

    public static boolean fits(Expert expert, Profile profile) {
        return profile.skills().stream().allMatch(skill -> has(expert, skill, profile.levels()))
                && passes(expert, profile.where())
                && (profile.ids() == null || profile.ids().contains(expert.id()));
    }

    private static Comparator<Team> bestFirst(Goal goal) {
        return goal == Goal.VALUE
                ? Comparator.comparingDouble(Team::value).reversed()
                : Comparator.<Team>comparingLong(team -> -Math.round(team.value() / ROUNDING))
                        .thenComparingLong(team -> Math.round((team.cost() + team.penalty()) / ROUNDING))
                        .thenComparingInt(team -> team.members().size());
    }

    private List<Expert> members(int team) {
        List<Expert> members = new ArrayList<>();
        for (int bits = team; bits != 0; bits &= bits - 1) {
            members.add(experts.get(Integer.numberOfTrailingZeros(bits)));
        }
        return members;
    }

    private boolean isAllowed(int team) {
        return allowed.computeIfAbsent(team, this::meetsEveryConstraint);
    }

    private boolean meetsEveryConstraint(int team) {
        List<Expert> members = members(team);
        List<String> ids = members.stream().map(Expert::id).toList();
        return (problem.objective() != Objective.MAX_K_COVER
                        || members.size() <= problem.options().k())
                && (task.maxSize() == null || members.size() <= task.maxSize())
                && (task.budget() == null || fees(members) <= task.budget() + 1e-11)
                && ids.containsAll(task.include())
                && task.exclude().stream().noneMatch(ids::contains)
                && members.stream().allMatch(member -> passes(member, task.where()) && isFree.test(member))
                && (task.required().isEmpty() || covered(team).containsAll(task.required()))
                && task.rules().stream().allMatch(rule -> holds(rule, members))
                && seats(team).required()
                        == task.roles().stream()
                                .mapToInt(role -> role.optional() ? 0 : role.count())
                                .sum();
    }

    private boolean isPadded(int team) {
        for (int bits = team; bits != 0; bits &= bits - 1) {
            int rest = team & ~Integer.lowestOneBit(bits);
            if (coversAsMuch(rest, team) && Seats.ORDER.compare(seats(rest), seats(team)) == 0 && isAllowed(rest)) {
                return true;
            }
        }
        return false;
    }

    private boolean coversAsMuch(int part, int team) {
        for (int holders : coverers) {
            if ((holders & team) != 0 && (holders & part) == 0) {
                return false;
            }
        }
        return true;
    }

    private List<String> covered(int team) {
        return IntStream.range(0, coverers.length)
                .filter(skill -> (coverers[skill] & team) != 0)
                .mapToObj(task.skills()::get)
                .toList();
    }

    private Seats seats(int team) {
        return task.roles().isEmpty()
                ? new Seats(0, 0, 0)
                : seats(team, 0, task.roles().get(0).count());
    }

    /** The best way to fill the seats that are left of this role, and all those of later ones, from the team. */
    private Seats seats(int team, int role, int left) {
        if (left == 0 || team == 0) {
            return role + 1 == task.roles().size()
                    ? new Seats(0, 0, 0)
                    : seats(team, role + 1, task.roles().get(role + 1).count());
        }
        Seats best = seatings.get(List.of(team, role, left));
        if (best == null) {
            Role wanted = task.roles().get(role);
            best = seats(team, role, 0);
            for (int at = 0; at < experts.size(); at++) {
                if (((team >> at) & 1) == 1 && fits(experts.get(at), wanted.profile())) {
                    Seats rest = seats(team & ~(1 << at), role, left - 1);
                    Seats with = new Seats(
                            rest.required() + (wanted.optional() ? 0 : 1),
                            rest.weight() + wanted.weight(),
                            rest.filled() + 1);
                    best = Seats.ORDER.compare(with, best) > 0 ? with : best;
                }
            }
            seatings.put(List.of(team, role, left), best);
        }
        return best;
    }

    private static boolean holds(Rule rule, List<Expert> members) {
        if (rule instanceof Rule.Count count) {
            long fitting = members.stream()
                    .filter(member -> fits(member, count.profile()))
                    .count();
            return (count.min() == null || fitting >= count.min()) && (count.max() == null || fitting <= count.max());
        }
        if (rule instanceof Rule.Same same) {
            return members.isEmpty()
                    || items(members.get(0), same.attribute()).stream()
                            .anyMatch(item -> members.stream()
                                    .allMatch(member ->
                                            items(member, same.attribute()).contains(item)));
        }
        Rule.Spread spread = (Rule.Spread) rule;
        return members.stream()
                .allMatch(a -> members.stream()
                        .allMatch(b -> a.attributes().get(spread.attribute()) instanceof Double x
                                && b.attributes().get(spread.attribute()) instanceof Double y
                                && x - y <= spread.max() + 1e-12));
    }

    private static boolean has(Expert expert, String skill, Map<String, Double> levels) {
        return expert.skills().contains(skill)
                && expert.levels().getOrDefault(skill, 1.0) >= levels.getOrDefault(skill, 0.0);
    }

    private static boolean passes(Expert expert, Map<String, Filter> where) {
        return where.entrySet().stream().allMatch(entry -> passes(items(expert, entry.getKey()), entry.getValue()));
    }

    private static boolean passes(List<?> items, Filter filter) {
        if (filter instanceof Filter.Not not) {
            return !passes(items, not.filter());
        }
        if (filter instanceof Filter.Range range) {
            return items.stream()
                    .anyMatch(item -> item instanceof Double number
                            && (range.min() == null || number >= range.min())
                            && (range.max() == null || number <= range.max()));
        }
        return items.stream().anyMatch(((Filter.AnyOf) filter).values()::contains);
    }

    private static List<?> items(Expert expert, String attribute) {
        Object value = expert.attributes().get(attribute);
        return value == null ? List.of() : value instanceof List<?> list ? list : List.of(value);
    }

    private double fees(List<Expert> members) {
        return members.stream()
                        .mapToDouble(member -> member.cost() == null ? 0 : member.cost())
                        .sum()
                * (task.effort() == null ? 1 : task.effort());
    }

    private Team score(int team) {
        List<Expert> members = members(team);
        double sum = 0;
        double widest = 0;
        for (int a = 0; a < members.size(); a++) {
            for (int b = 0; b < a; b++) {
                double pair = problem.pool()
                        .pairCost(
                                problem.pool().indexOf(members.get(a).id()),
                                problem.pool().indexOf(members.get(b).id()));
                sum += pair;
                widest = Math.max(widest, pair);
            }
        }
        double fees = problem.objective().countsFees() ? fees(members) : 0;
        double cost = switch (problem.objective()) {
            case MAX_K_COVER, LINEAR_COST -> fees;
            case GRAPH_COST, COMBINED_COST -> fees + sum;
            case DIAMETER_COST -> widest;
        };
        double penalty = task.prefer().stream()
                .mapToDouble(prefer -> prefer.penalty()
                        * members.stream()
                                .filter(member -> !fits(member, prefer.profile()))
                                .count())
                .sum();
        List<String> covered = covered(team);
        Seats seats = seats(team);
        double weight = seats.weight()
                + covered.stream()
                        .mapToDouble(skill -> task.weights().getOrDefault(skill, 1.0))
                        .sum();
        int wanted = task.skills().size()
                + task.roles().stream().mapToInt(Role::count).sum();
        return new Team(
                members.stream().map(Expert::id).toList(),
                problem.options().goal() == Goal.COVERAGE
                        ? weight
                        : problem.options().lambda() * weight - cost - penalty,
                cost,
                wanted == 0 ? 1 : (double) (covered.size() + seats.filled()) / wanted,
                covered,
                IntStream.range(0, coverers.length)
                        .filter(skill -> (coverers[skill] & team) == 0)
                        .mapToObj(task.skills()::get)
                        .toList(),
                List.of(),
                Map.of(),
                penalty);
    }
}

package dev.muster.core.problem;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Role;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The one definition of a team's value. Every figure that a user sees comes from here. Teams are pool indices. */
public final class Scorer {
    private Scorer() {}

    public static Team score(Problem problem, int[] team) {
        int[] members = team.clone();
        Arrays.sort(members);
        List<String> skills = problem.task().skills();
        // Covered skills fill this from the front and missing ones from the back.
        String[] split = new String[skills.size()];
        int covered = 0;
        int missing = 0;
        double weight = 0;
        for (int skill = 0; skill < split.length; skill++) {
            if (covers(problem, members, skill)) {
                split[covered++] = skills.get(skill);
                weight += problem.task().weight(skill);
            } else {
                split[split.length - ++missing] = skills.get(skill);
            }
        }
        String[] missed = new String[missing];
        for (int at = 0; at < missing; at++) {
            missed[at] = split[split.length - 1 - at];
        }
        String[] ids = new String[members.length];
        for (int at = 0; at < ids.length; at++) {
            ids[at] = problem.pool().id(members[at]);
        }
        List<Team.Seat> seats = List.of();
        Map<String, Integer> openSeats = Map.of();
        if (problem.staffing().seatCount() > 0) {
            Seating seating = problem.staffing().seat(members);
            weight += seatWeight(problem, seating);
            seats = seats(problem, seating, ids);
            openSeats = openSeats(problem, seating);
        }
        double prize = problem.options().lambda() * weight;
        double cost = cost(problem, members);
        double penalty = penalty(problem, members);
        int wanted = split.length + problem.staffing().seatCount();
        return new Team(
                List.of(ids),
                problem.options().goal() == Goal.COVERAGE
                        ? Amounts.clean(weight, weight)
                        : Amounts.clean(prize - cost - penalty, Math.max(prize, cost + penalty)),
                Amounts.clean(cost, cost),
                wanted == 0 ? 1 : (double) (covered + seats.size()) / wanted,
                missing == 0 ? skills : List.of(Arrays.copyOf(split, covered)),
                List.of(missed),
                seats,
                openSeats,
                Amounts.clean(penalty, penalty));
    }

    /** The number that searches maximise: see {@link Valuation}. It is the team's value, but for prices and the goal. */
    public static double worth(Problem problem, int[] members) {
        double worth = worth(problem, score(problem, members));
        Charges charges = problem.charges();
        for (int at = 0; charges != null && at < members.length; at++) {
            worth -= charges.of(members[at]);
        }
        return worth;
    }

    /** The same without any prices. */
    public static double worth(Problem problem, Team team) {
        Valuation valuation = problem.valuation();
        return problem.options().goal() == Goal.VALUE
                ? team.value()
                : valuation.lambda() * team.value()
                        - team.cost()
                        - team.penalty()
                        - valuation.memberCharge() * team.members().size();
    }

    /** The weight of all the task's skills and seats. */
    public static double totalWeight(Problem problem) {
        return IntStream.range(0, problem.skillCount())
                        .mapToDouble(problem.task()::weight)
                        .sum()
                + problem.task().roles().stream()
                        .mapToDouble(role -> role.count() * role.weight())
                        .sum();
    }

    /** Whether the team meets every constraint of the task. */
    public static boolean isFeasible(Problem problem, int[] members) {
        int[] team = members.clone();
        Arrays.sort(team);
        if (team.length > problem.sizeLimit() || fees(problem, team) > problem.feeLimit()) {
            return false;
        }
        for (int member : team) {
            if (!problem.admits(member)) {
                return false;
            }
        }
        for (int included : problem.included()) {
            if (Arrays.binarySearch(team, included) < 0) {
                return false;
            }
        }
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            if (problem.task().isRequired(skill) && !covers(problem, team, skill)) {
                return false;
            }
        }
        return problem.staffing().isMetBy(team);
    }

    /** Whether some member has the task's skill at this position. The members must be in rising order. */
    public static boolean covers(Problem problem, int[] team, int skill) {
        Need need = problem.need(skill);
        if (need.rankLimit() < team.length / 4) {
            for (int rank = need.next(0, Double.POSITIVE_INFINITY);
                    rank >= 0;
                    rank = need.next(rank + 1, Double.POSITIVE_INFINITY)) {
                if (Arrays.binarySearch(team, need.expert(rank)) >= 0) {
                    return true;
                }
            }
            return false;
        }
        for (int member : team) {
            if (need.isMetBy(member)) {
                return true;
            }
        }
        return false;
    }

    /** What the objective subtracts for this team. */
    public static double cost(Problem problem, int[] team) {
        Objective objective = problem.objective();
        double pairs = 0;
        if (objective.needsPairCosts()) {
            for (int a = 0; a < team.length; a++) {
                for (int b = 0; b < a; b++) {
                    double pair = problem.pool().pairCost(team[a], team[b]);
                    pairs = objective.sumsPairs() ? pairs + pair : Math.max(pairs, pair);
                }
            }
        }
        return objective.countsFees() ? fees(problem, team) + pairs : pairs;
    }

    /** The cost of a team, whose cost is known, with one more member. */
    public static double costWith(Problem problem, int[] team, double cost, int newcomer) {
        Objective objective = problem.objective();
        double with = cost + (objective.countsFees() ? problem.fee(newcomer) : 0);
        for (int at = 0; at < team.length && objective.needsPairCosts(); at++) {
            double pair = problem.pool().pairCost(newcomer, team[at]);
            with = objective.sumsPairs() ? with + pair : Math.max(with, pair);
        }
        return with;
    }

    /** No pair of the pool costs more. */
    public static double dearestPair(Pool pool) {
        double unlisted = requireNonNullElse(pool.defaultPairCost(), requireNonNullElse(pool.jaccardScale(), 0.0));
        return Math.max(pool.dearestEdge(), unlisted);
    }

    /** What counts against the budget. */
    public static double fees(Problem problem, int[] team) {
        double fees = 0;
        for (int member : team) {
            fees += problem.fee(member);
        }
        return fees;
    }

    private static double penalty(Problem problem, int[] team) {
        double penalty = 0;
        for (int at = 0; at < team.length && problem.staffing().hasPenalties(); at++) {
            penalty += problem.staffing().penalty(team[at]);
        }
        return penalty;
    }

    private static double seatWeight(Problem problem, Seating seating) {
        List<Role> roles = problem.staffing().roles();
        double weight = 0;
        for (int role = 0; role < roles.size(); role++) {
            weight += roles.get(role).weight() * (roles.get(role).count() - seating.open(role));
        }
        return weight;
    }

    private static List<Team.Seat> seats(Problem problem, Seating seating, String[] ids) {
        List<Team.Seat> seats = new ArrayList<>();
        for (Role role : problem.task().roles()) {
            int number = problem.staffing().roles().indexOf(role);
            for (int position = 0; position < ids.length; position++) {
                if (seating.seatOf(position) == number) {
                    seats.add(new Team.Seat(role.id(), ids[position]));
                }
            }
        }
        return List.copyOf(seats);
    }

    private static Map<String, Integer> openSeats(Problem problem, Seating seating) {
        Map<String, Integer> open = new LinkedHashMap<>();
        for (Role role : problem.task().roles()) {
            int count = seating.open(problem.staffing().roles().indexOf(role));
            if (count > 0) {
                open.put(role.id(), count);
            }
        }
        return Collections.unmodifiableMap(open);
    }
}

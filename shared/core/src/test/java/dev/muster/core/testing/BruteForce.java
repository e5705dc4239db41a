package dev.muster.core.testing;

import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Tries every team, with arithmetic of its own, so that it checks the scorer as well as the solvers. */
public final class BruteForce {
    private BruteForce() {}

    /** A best team, or none if the task is infeasible. */
    public static Optional<Team> best(Problem problem) {
        return teams(problem).stream().findFirst();
    }

    /** Every feasible team in which each member adds a skill or is included, best first. */
    public static List<Team> teams(Problem problem) {
        List<Expert> experts = problem.pool().experts().toList();
        List<Team> teams = new ArrayList<>();
        for (int subset = 0; subset < 1 << experts.size(); subset++) {
            int bits = subset;
            List<Expert> members = IntStream.range(0, experts.size())
                    .filter(at -> ((bits >> at) & 1) == 1)
                    .mapToObj(experts::get)
                    .toList();
            if (isAllowed(problem, members) && !isPadded(problem.task(), members)) {
                teams.add(score(problem, members));
            }
        }
        teams.sort(Comparator.comparingDouble(Team::value).reversed());
        return teams;
    }

    /** Whether the team of these ids meets every constraint. */
    public static boolean allows(Problem problem, List<String> ids) {
        return isAllowed(
                problem,
                problem.pool()
                        .experts()
                        .filter(expert -> ids.contains(expert.id()))
                        .toList());
    }

    private static boolean isAllowed(Problem problem, List<Expert> members) {
        Task task = problem.task();
        List<String> ids = members.stream().map(Expert::id).toList();
        return (problem.objective() != Objective.MAX_K_COVER
                        || members.size() <= problem.options().k())
                && (task.maxSize() == null || members.size() <= task.maxSize())
                && (task.budget() == null
                        || members.stream().mapToDouble(Expert::cost).sum() <= task.budget() + 1e-11)
                && ids.containsAll(task.include())
                && task.exclude().stream().noneMatch(ids::contains)
                && (task.required().isEmpty() || covered(task, members).containsAll(task.required()));
    }

    private static boolean isPadded(Task task, List<Expert> members) {
        int all = covered(task, members).size();
        return members.stream()
                .anyMatch(member -> !task.include().contains(member.id())
                        && covered(
                                                task,
                                                members.stream()
                                                        .filter(other ->
                                                                !other.id().equals(member.id()))
                                                        .toList())
                                        .size()
                                == all);
    }

    private static List<String> covered(Task task, List<Expert> members) {
        Set<String> had = new HashSet<>();
        members.forEach(member -> had.addAll(member.skills()));
        return task.skills().stream().filter(had::contains).toList();
    }

    private static Team score(Problem problem, List<Expert> members) {
        Task task = problem.task();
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
        double fees = problem.objective().countsFees()
                ? members.stream().mapToDouble(Expert::cost).sum()
                : 0;
        double cost = switch (problem.objective()) {
            case MAX_K_COVER, LINEAR_COST -> fees;
            case GRAPH_COST, COMBINED_COST -> fees + sum;
            case DIAMETER_COST -> widest;
        };
        List<String> covered = covered(task, members);
        double weight = covered.stream()
                .mapToDouble(skill -> task.weights().getOrDefault(skill, 1.0))
                .sum();
        return new Team(
                members.stream().map(Expert::id).toList(),
                problem.options().lambda() * weight - cost,
                cost,
                (double) covered.size() / task.skills().size(),
                covered,
                task.skills().stream().filter(skill -> !covered.contains(skill)).toList());
    }
}

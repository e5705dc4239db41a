package dev.muster.core.explain;

import dev.muster.core.Control;
import dev.muster.core.Explanation;
import dev.muster.core.Explanation.Funnel;
import dev.muster.core.Explanation.Member;
import dev.muster.core.Explanation.MissingSkill;
import dev.muster.core.Explanation.OpenRole;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Explains a team by scoring it with one member fewer, or one more. */
public final class Explainer {
    private static final double ANY_FEE = Double.POSITIVE_INFINITY;

    private static final long WORK_BETWEEN_CHECKS = 20_000;

    private final Problem problem;
    private final int[] members;
    private final Team team;
    private final Control control;
    private long workSinceCheck;
    private boolean cutShort;

    private Explainer(Problem problem, int[] members, Control control) {
        this.problem = problem;
        this.members = Arrays.stream(members).sorted().toArray();
        this.control = control;
        team = Scorer.score(problem, members);
    }

    public static Explanation explain(Problem problem, int[] members, Control control) {
        return new Explainer(problem, members, control).explain();
    }

    private Explanation explain() {
        List<Member> explained = new ArrayList<>();
        for (int at = 0; at < members.length && hasTime(scoringWork()); at++) {
            explained.add(member(members[at]));
        }
        Set<String> covered = new HashSet<>(team.covered());
        List<MissingSkill> missing = new ArrayList<>();
        for (int skill = 0; skill < problem.skillCount(); skill++) {
            if (!covered.contains(problem.task().skills().get(skill))
                    && hasTime(scoringWork() + problem.need(skill).rankLimit() / 8)) {
                MissingSkill addition = cheapestAddition(skill);
                if (!cutShort) {
                    missing.add(addition);
                }
            }
        }
        List<OpenRole> roles = openRoles();
        return new Explanation(explained, missing, roles, BusyExperts.among(problem), cutShort, null);
    }

    private long scoringWork() {
        return problem.skillCount()
                + (problem.objective().needsPairCosts() ? (long) members.length * members.length : 0);
    }

    /** Counts work, and looks at the clock only now and then, so that a small explanation is always whole. */
    private boolean hasTime(long work) {
        workSinceCheck += work;
        if (workSinceCheck > WORK_BETWEEN_CHECKS) {
            workSinceCheck = 0;
            cutShort |= control.shouldStop();
        }
        return !cutShort;
    }

    private List<OpenRole> openRoles() {
        List<OpenRole> open = new ArrayList<>();
        for (Role role : problem.task().roles()) {
            Integer seats = team.openSeats().get(role.id());
            if (seats != null && hasTime(problem.pool().size() / 64)) {
                open.add(new OpenRole(role.id(), seats, Funnels.of(problem, role.profile(), role.count())));
            }
        }
        return open;
    }

    private Member member(int member) {
        Team without = Scorer.score(
                problem, Arrays.stream(members).filter(other -> other != member).toArray());
        List<String> skills = Scorer.score(problem, new int[] {member}).covered();
        List<String> unique = skills.stream()
                .filter(new HashSet<>(without.missing())::contains)
                .toList();
        String id = problem.pool().id(member);
        return new Member(
                id,
                skills,
                unique,
                difference(team.cost(), without.cost()),
                difference(team.value(), without.value()),
                team.seats().stream()
                        .filter(seat -> seat.expert().equals(id))
                        .map(Team.Seat::role)
                        .findFirst()
                        .orElse(null));
    }

    private MissingSkill cheapestAddition(int skill) {
        String name = problem.task().skills().get(skill);
        Need need = problem.need(skill);
        Funnel funnel = isNarrowed(problem.task(), name) || problem.availability() != null
                ? Funnels.ofSkill(problem, skill)
                : null;
        int[] larger = Arrays.copyOf(members, members.length + 1);
        int cheapest = -1;
        double leastCost = Double.POSITIVE_INFINITY;
        for (int rank = need.next(0, ANY_FEE);
                rank >= 0 && hasTime(members.length);
                rank = need.next(rank + 1, ANY_FEE)) {
            if (!problem.isExcluded(need.expert(rank))) {
                double cost = Scorer.costWith(problem, members, team.cost(), need.expert(rank));
                if (cost < leastCost) {
                    cheapest = need.expert(rank);
                    leastCost = cost;
                }
                if (!problem.objective().needsPairCosts()) {
                    break; // Holders come in order of fee.
                }
            }
        }
        if (cheapest < 0) {
            return new MissingSkill(
                    name,
                    need.rankLimit(),
                    null,
                    null,
                    null,
                    List.of(),
                    funnel,
                    need.rankLimit() == 0 ? problem.pool().otherSpellings(name).didYouMean() : List.of());
        }
        larger[members.length] = cheapest;
        Team with = Scorer.score(problem, larger);
        return new MissingSkill(
                name,
                need.rankLimit(),
                problem.pool().id(cheapest),
                difference(with.cost(), team.cost()),
                difference(with.value(), team.value()),
                brokenLimits(problem, larger),
                funnel,
                List.of());
    }

    private static boolean isNarrowed(Task task, String skill) {
        return task.levels().containsKey(skill)
                || !task.where().isEmpty()
                || !task.rules().isEmpty();
    }

    private static List<String> brokenLimits(Problem problem, int[] members) {
        List<String> broken = new ArrayList<>();
        if (Scorer.fees(problem, members) > problem.feeLimit()) {
            broken.add("budget");
        }
        Integer maxSize = problem.task().maxSize();
        if (maxSize != null && members.length > maxSize) {
            broken.add("maxSize");
        }
        if (problem.objective() == Objective.MAX_K_COVER
                && members.length > problem.options().k()) {
            broken.add("k");
        }
        if (!problem.staffing().isWithinLimits(members)) {
            broken.add("rules");
        }
        return broken;
    }

    static double difference(double a, double b) {
        return Amounts.clean(a - b, Math.max(Math.abs(a), Math.abs(b)));
    }
}

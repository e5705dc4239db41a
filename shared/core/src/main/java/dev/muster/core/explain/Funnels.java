package dev.muster.core.explain;

import static java.util.stream.Collectors.joining;

import dev.muster.core.Explanation.Funnel;
import dev.muster.core.Filter;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.calendar.Availability;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Counts how many experts are left after each test that a skill, role or rule sets. */
final class Funnels {
    private final Problem problem;
    private final List<Funnel.Step> steps = new ArrayList<>();
    private final List<String> clauses = new ArrayList<>();
    private int[] left;

    private Funnels(Problem problem, Profile profile) {
        this.problem = problem;
        Pool pool = problem.pool();
        List<String> skills = profile.skills();
        left = skills.isEmpty()
                ? pool.indices().toArray()
                : Need.of(pool, Profile.of(skills.get(0))).experts(Double.POSITIVE_INFINITY);
        if (skills.isEmpty()) {
            note("in the pool", are() + " in the pool");
        }
        for (String skill : skills) {
            if (!steps.isEmpty()) {
                narrow(Need.of(pool, Profile.of(skill)).asFilter());
            }
            note(skill, (steps.isEmpty() ? "" : "of those ") + (left.length == 1 ? "has " : "have ") + skill);
            Double level = profile.levels().get(skill);
            if (level != null) {
                narrow(Need.of(pool, Profile.of().withLevel(skill, level)).asFilter());
                note(skill + " at level " + Amounts.text(level), "at level " + Amounts.text(level));
            }
        }
        List<String> ids = profile.ids();
        if (ids != null) {
            narrow(Need.of(pool, new Profile(List.of(), Map.of(), Map.of(), ids))::isMetBy);
            note(Wording.among(ids), "of those " + Wording.among(ids));
        }
        filter(profile.where());
        filter(problem.task().where());
        dropping(expert -> !problem.isExcluded(expert), "not excluded");
        dropping(
                expert -> problem.staffing().agreements().stream().allMatch(rule -> rule.admits(expert)),
                "with the attributes that the rules compare");
        Availability free = problem.availability();
        if (free != null) {
            dropping(problem::admits, "free " + free.demand().days());
        }
    }

    /** The funnel of the task's skill at this position. */
    static Funnel ofSkill(Problem problem, int skill) {
        String name = problem.task().skills().get(skill);
        Double level = problem.task().levels().get(name);
        return of(problem, level == null ? Profile.of(name) : Profile.of().withLevel(name, level), 1);
    }

    static Funnel of(Problem problem, Profile profile, int needed) {
        Funnels funnel = new Funnels(problem, profile);
        return new Funnel(
                List.copyOf(funnel.steps),
                needed,
                String.join(", ", funnel.clauses) + ", and " + needed + (needed == 1 ? " is" : " are") + " needed"
                        + funnel.didYouMean(profile));
    }

    /** Whether fewer experts come out of the funnel than are needed. */
    static boolean isShort(Funnel funnel) {
        return funnel.steps().get(funnel.steps().size() - 1).experts() < funnel.needed();
    }

    private String didYouMean(Profile profile) {
        return profile.skills().stream()
                .filter(skill -> Need.of(problem.pool(), Profile.of(skill)).rankLimit() == 0)
                .map(skill -> Notes.didYouMean(problem.pool(), skill))
                .collect(joining());
    }

    private void filter(Map<String, Filter> where) {
        where.forEach((attribute, filter) -> {
            narrow(problem.pool().attributes().matching(attribute, filter));
            note(Wording.of(attribute, filter), "of those where " + Wording.of(attribute, filter));
        });
    }

    /** A step that is shown only if it drops someone. */
    private void dropping(IntPredicate test, String name) {
        int before = left.length;
        narrow(test);
        if (left.length < before) {
            note(name, "of those " + name);
        }
    }

    private void narrow(IntPredicate test) {
        left = Arrays.stream(left).filter(test).toArray();
    }

    private void note(String test, String clause) {
        steps.add(new Funnel.Step(test, left.length));
        clauses.add(left.length + " " + clause);
    }

    private String are() {
        return left.length == 1 ? "is" : "are";
    }
}

package dev.muster.core.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Filter;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.Rule;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.problem.Constraint;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomStaffing;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Applies each suggested change as a user would, from its text alone, and asks brute force. */
class RemedyTest {
    private static final Pattern LIMIT =
            Pattern.compile("needs? a (budget|maxSize|k|maxSize and k) of at least ([\\d.]+)");
    private static final Pattern NUMBER = Pattern.compile(
            "the task is feasible with (level|count|min|max) ([\\d.]+)(?: of \"(\\w+)\")?(?: in (.+))?");
    private static final Pattern FILTER =
            Pattern.compile("the task is feasible without where (\\w+) is .* in (role .+|rule \\d+)");

    @Test
    void everySuggestedChangeIsFeasibleAndNoSmallerOneIs() {
        Set<String> kinds = new HashSet<>();
        for (int seed = 0; seed < 1300; seed++) {
            Problem problem = RandomStaffing.problem(
                    seed, seed % 3 == 0 ? Objective.MAX_K_COVER : Objective.LINEAR_COST, Goal.VALUE);
            Result result = Matcher.exact().match(problem, Control.within(60_000));
            if (result.status() == Status.INFEASIBLE) {
                try {
                    checkConflict(problem, result.reason().split("; ", -1)[0]);
                    kinds.add(checkChange(problem, result.reason().split("; ", -1)[1]));
                } catch (AssertionError | RuntimeException failure) {
                    throw new AssertionError("seed " + seed + ": " + result.reason() + ": " + problem.task(), failure);
                }
            }
        }
        assertThat(kinds).contains("budget", "maxSize", "k", "level", "count", "min", "max", "filter", "part", "none");
    }

    @Test
    void aShortRoleGetsItsFunnel() {
        Pool pool = Pool.of(
                developer("ana", 4, "PT"),
                developer("bo", 3, "PT"),
                developer("cy", 2, "PT"),
                developer("di", 5, "US"),
                developer("ed", 1, "PT"));
        Task task = Task.builder("t", List.of())
                .roles(List.of(Role.of("backend", 3, Profile.of().withLevel("java", 3))))
                .where(Map.of("country", Filter.anyOf("PT")))
                .build();

        assertThat(Matcher.exact().match(pool, task, Options.DEFAULTS).reason())
                .isEqualTo(
                        "these constraints conflict: where country is PT, role \"backend\"; the task is feasible with level 2 of \"java\" in role \"backend\"; for role \"backend\": 5 have java, 3 at level 3, 2 of those where country is PT, and 3 are needed");
    }

    private static Expert developer(String id, double level, String country) {
        return Expert.builder(id, List.of())
                .cost(10.0)
                .levels(Map.of("java", level))
                .attributes(Map.of("country", country))
                .build();
    }

    private static void checkConflict(Problem problem, String cause) {
        Predicate<String> named =
                part -> (cause.replace("required skill", "required") + ",").contains(" " + part + ",");
        assertThat(isFeasible(problem, named)).isFalse();
        parts(problem)
                .filter(named)
                .forEach(one -> assertThat(isFeasible(problem, named.and(part -> !part.equals(one))))
                        .as(one)
                        .isTrue());
    }

    private static String checkChange(Problem problem, String change) {
        MatchResult limit = LIMIT.matcher(change).results().findFirst().orElse(null);
        MatchResult number = NUMBER.matcher(change).results().findFirst().orElse(null);
        MatchResult filter = FILTER.matcher(change).results().findFirst().orElse(null);
        if (limit != null) {
            double least = Double.parseDouble(limit.group(2));
            assertThat(withLimit(problem, limit.group(1), least)).isTrue();
            assertThat(withLimit(
                            problem,
                            limit.group(1),
                            limit.group(1).equals("budget") ? Math.max(0, least - 1e-6) : least - 1))
                    .isFalse();
            return limit.group(1);
        }
        if (number != null) {
            double given = Double.parseDouble(number.group(2));
            double smaller = switch (number.group(1)) {
                case "level" -> given + 1e-6;
                case "max" -> given - 1e-6;
                default -> given + 1;
            };
            assertThat(isFeasible(problem, withNumber(problem.task(), number, given)))
                    .isTrue();
            assertThat(isFeasible(problem, withNumber(problem.task(), number, smaller)))
                    .isFalse();
            return number.group(1);
        }
        if (filter != null) {
            assertThat(isFeasible(problem, withProfile(problem.task(), filter.group(2), profile -> {
                        Map<String, Filter> where = new HashMap<>(profile.where());
                        where.remove(filter.group(1));
                        return new Profile(profile.skills(), profile.levels(), where, profile.ids());
                    })))
                    .isTrue();
            return "filter";
        }
        if (change.equals("no single change is enough")) {
            parts(problem)
                    .forEach(one -> assertThat(isFeasible(problem, part -> !part.equals(one)))
                            .as(one)
                            .isFalse());
            return "none";
        }
        assertThat(isFeasible(problem, part -> !change.equals("the task is feasible without " + part)))
                .isTrue();
        return "part";
    }

    private static boolean withLimit(Problem problem, String names, double limit) {
        Task.Builder task = problem.task().toBuilder();
        if (names.equals("budget")) {
            task.budget(limit);
        } else if (names.startsWith("maxSize")) {
            task.maxSize((int) limit);
        }
        return BruteForce.isFeasible(Problem.of(
                problem.pool(),
                task.build(),
                problem.options().toBuilder()
                        .k(names.endsWith("k") ? (int) limit : problem.options().k())
                        .build()));
    }

    private static Task withNumber(Task task, MatchResult change, double number) {
        String place = change.group(4);
        if (change.group(1).equals("level")) {
            Map<String, Double> levels = new HashMap<>(task.levels());
            levels.put(change.group(3), number);
            return place == null
                    ? task.toBuilder().levels(levels).build()
                    : withProfile(task, place, profile -> profile.withLevel(change.group(3), number));
        }
        return edited(task, place, role -> Role.of(role.id(), (int) number, role.profile()), rule -> {
            if (rule instanceof Rule.Count count) {
                return change.group(1).equals("min")
                        ? new Rule.Count(count.profile(), (int) number, count.max())
                        : new Rule.Count(count.profile(), count.min(), (int) number);
            }
            return new Rule.Spread(((Rule.Spread) rule).attribute(), number);
        });
    }

    private static Task withProfile(Task task, String place, UnaryOperator<Profile> edit) {
        return edited(
                task,
                place,
                role -> Role.of(role.id(), role.count(), edit.apply(role.profile())),
                rule -> Rule.atLeast(((Rule.Count) rule).least(), edit.apply(((Rule.Count) rule).profile())));
    }

    private static Task edited(Task task, String place, UnaryOperator<Role> ofRole, UnaryOperator<Rule> ofRule) {
        return spare(task)
                .roles(task.roles().stream()
                        .map(role -> place.equals("role \"" + role.id() + "\"") ? ofRole.apply(role) : role)
                        .toList())
                .rules(IntStream.range(0, task.rules().size())
                        .mapToObj(at -> place.equals("rule " + (at + 1))
                                ? ofRule.apply(task.rules().get(at))
                                : task.rules().get(at))
                        .toList())
                .build();
    }

    private static Stream<String> parts(Problem problem) {
        return Stream.concat(
                Arrays.stream(Constraint.values()).flatMap(constraint -> constraint.parts(problem.task()).stream()),
                Stream.of("k " + problem.options().k()));
    }

    private static boolean isFeasible(Problem problem, Predicate<String> kept) {
        Task task = spare(problem.task()).build();
        for (Constraint constraint : Constraint.values()) {
            List<String> parts = constraint.parts(problem.task());
            task = constraint.keeping(task, at -> at < parts.size() && kept.test(parts.get(at)));
        }
        int k = problem.options().k();
        return BruteForce.isFeasible(Problem.of(
                problem.pool(),
                task,
                problem.options().toBuilder().k(kept.test("k " + k) ? k : 100).build()));
    }

    private static boolean isFeasible(Problem problem, Task task) {
        return BruteForce.isFeasible(Problem.of(problem.pool(), task, problem.options()));
    }

    /** With a skill that nobody has, so that it stays a task whatever is taken from it. */
    private static Task.Builder spare(Task task) {
        return task.toBuilder()
                .skills(Stream.concat(task.skills().stream(), Stream.of("spare"))
                        .toList());
    }
}

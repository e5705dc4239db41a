package dev.muster.core.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Reads each reason as a user would, from its text alone. */
class ConflictTest {
    private static final Pattern CONSTRAINT =
            Pattern.compile("(required|include|exclude)(?: skill)? \"(\\w+)\"|(budget|maxSize|k) ([\\d.]+)");
    private static final Pattern RAISE = Pattern.compile("need a (.+) of at least ([\\d.]+)");

    @Test
    void namesTheBudgetThatRequiredSkillsNeed() {
        Pool pool = Pool.of(Expert.of("a", 60, "x"), Expert.of("b", 80, "y"), Expert.of("c", 1, "z"));
        Task task = Task.builder("t", List.of("x", "y", "z"))
                .required(List.of("x", "y"))
                .budget(100.0)
                .maxSize(3)
                .build();

        assertThat(Matcher.exact().match(pool, task, Options.DEFAULTS).reason())
                .isEqualTo(
                        "these constraints conflict: required \"x\", required \"y\", budget 100; required skills need a budget of at least 140");
    }

    @Test
    void findsTheOneCulpritAmongThousandsOfConstraints() {
        List<String> skills =
                IntStream.range(0, 3000).mapToObj(skill -> "s" + skill).toList();
        Pool pool = Pool.of(new Expert("a", without(skills, "s1234"), 1.0, 1));
        Task task = Task.builder("t", skills).required(skills).build();

        assertThat(Matcher.exact()
                        .match(pool, task, Options.builder().timeLimitMs(60_000).build())
                        .reason())
                .startsWith("nobody in the pool has the required skill \"s1234\"")
                .endsWith("; the task is feasible without required \"s1234\"");
    }

    @Test
    void theNamedConstraintsConflictMinimallyAndTheSuggestedChangeIsTheSmallestThatHelps() {
        Set<String> remedies = new HashSet<>();
        for (int seed = 0; seed < 1500; seed++) {
            Problem problem =
                    RandomProblems.problem(seed, List.of(Objective.values()).get(seed % 5), true);
            Result result = Matcher.exact().match(problem, Control.within(60_000));
            if (result.status() != Status.INFEASIBLE || problem.skillCount() > 64) {
                continue;
            }
            String[] parts = result.reason().split("; ", 2);
            List<String> named = constraints(parts[0]);
            List<String> all = constraintsOf(problem);
            assertThat(all).containsAll(named);
            assertThat(isFeasible(problem, named)).as(result.reason()).isFalse();
            named.forEach(one -> assertThat(isFeasible(problem, without(named, one)))
                    .as(result.reason())
                    .isTrue());

            MatchResult raise = RAISE.matcher(parts[1]).results().findFirst().orElse(null);
            if (raise != null) {
                double least = Double.parseDouble(raise.group(2));
                double less = raise.group(1).equals("budget") ? Math.max(0, least - 1e-6) : least - 1;
                assertThat(isFeasible(problem, raised(all, raise.group(1), least)))
                        .as(result.reason())
                        .isTrue();
                assertThat(isFeasible(problem, raised(all, raise.group(1), less)))
                        .as(result.reason())
                        .isFalse();
                remedies.add(raise.group(1));
            } else if (parts[1].contains("feasible without")) {
                String dropped = constraints(parts[1]).get(0);
                assertThat(isFeasible(problem, without(all, dropped)))
                        .as(result.reason())
                        .isTrue();
                remedies.add(dropped.substring(0, dropped.indexOf(' ')));
            } else {
                all.forEach(one -> assertThat(isFeasible(problem, without(all, one)))
                        .as(result.reason())
                        .isFalse());
            }
        }
        assertThat(remedies).contains("budget", "maxSize", "k", "required", "include", "exclude");
    }

    private static List<String> constraints(String text) {
        return CONSTRAINT
                .matcher(text)
                .results()
                .map(found -> found.group(1) != null ? found.group(1) + " " + found.group(2) : found.group())
                .toList();
    }

    private static List<String> constraintsOf(Problem problem) {
        Task task = problem.task();
        List<String> all = new ArrayList<>();
        task.required().forEach(skill -> all.add("required " + skill));
        task.include().forEach(id -> all.add("include " + id));
        task.exclude().forEach(id -> all.add("exclude " + id));
        if (task.budget() != null) {
            all.add("budget " + Amounts.text(task.budget()));
        }
        if (task.maxSize() != null) {
            all.add("maxSize " + task.maxSize());
        }
        if (problem.objective() == Objective.MAX_K_COVER) {
            all.add("k " + problem.options().k());
        }
        return all;
    }

    private static List<String> raised(List<String> all, String names, double limit) {
        List<String> changed = new ArrayList<>(all);
        for (String name : names.split(" and ", -1)) {
            changed.replaceAll(one -> one.startsWith(name + " ") ? name + " " + Amounts.text(limit) : one);
        }
        return changed;
    }

    private static List<String> without(List<String> all, String one) {
        return all.stream().filter(other -> !other.equals(one)).toList();
    }

    private static boolean isFeasible(Problem problem, List<String> constraints) {
        Task task = Task.builder("t", problem.task().skills())
                .required(values(constraints, "required"))
                .include(values(constraints, "include"))
                .exclude(values(constraints, "exclude"))
                .budget(values(constraints, "budget").stream()
                        .map(Double::valueOf)
                        .findFirst()
                        .orElse(null))
                .maxSize(values(constraints, "maxSize").stream()
                        .map(Integer::valueOf)
                        .findFirst()
                        .orElse(null))
                .build();
        int k = values(constraints, "k").stream()
                .map(Integer::valueOf)
                .findFirst()
                .orElse(100);
        return BruteForce.best(Problem.of(
                        problem.pool(), task, problem.options().toBuilder().k(k).build()))
                .isPresent();
    }

    private static List<String> values(List<String> constraints, String name) {
        return constraints.stream()
                .filter(one -> one.startsWith(name + " "))
                .map(one -> one.substring(name.length() + 1))
                .toList();
    }
}

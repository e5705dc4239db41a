package dev.muster.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.Solver;
import dev.muster.core.Status;
import dev.muster.core.Team;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** What any exact solver must agree on with brute force: value, feasibility, alternatives and frontier. */
public final class ExactContract {
    private static final double ROUNDING = 1e-8;

    private ExactContract() {}

    /** Every other seed has constraints. */
    public static void check(Solver solver, Objective objective, int seeds) {
        check(solver, seeds, seed -> RandomProblems.problem(seed, objective, seed % 2 == 1));
    }

    /** Roles, rules and every other field, with every other seed under the goal {@code coverage}. */
    public static void checkStaffing(Solver solver, Objective objective, int seeds) {
        check(
                solver,
                seeds,
                seed -> RandomStaffing.problem(
                        seed + 100_000L * objective.name().length(),
                        objective,
                        seed % 2 == 0 ? Goal.VALUE : Goal.COVERAGE));
    }

    private static void check(Solver solver, int seeds, IntFunction<Problem> problems) {
        for (int seed = 0; seed < seeds; seed++) {
            Problem drawn = problems.apply(seed);
            int wanted = seed % 3 == 0 ? 1 + seed % 7 : 0;
            Problem problem = Problem.of(
                    drawn.pool(),
                    drawn.task(),
                    drawn.options().toBuilder()
                            .alternatives(wanted)
                            .frontier(seed % 5 < 2)
                            .build());
            try {
                check(problem, new Matcher(name -> solver).match(problem, Control.within(60_000)));
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("seed " + seed + ": " + problem.task() + ": " + failure, failure);
            }
        }
    }

    private static void check(Problem problem, Result result) {
        List<Team> teams = BruteForce.teams(problem);
        if (teams.isEmpty()) {
            assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
            return;
        }
        assertThat(result.status()).isEqualTo(Status.DONE);
        assertThat(result.optimal()).isTrue();
        assertThat(result.team().value())
                .isCloseTo(teams.get(0).value(), within(ROUNDING))
                .isEqualTo(result.bound());
        checkIsOneOf(teams, result.team());
        checkSeats(problem, result.team());
        boolean byCoverage = problem.options().goal() == Goal.COVERAGE;
        if (byCoverage) {
            assertThat(charges(result.team())).isCloseTo(charges(teams.get(0)), within(ROUNDING));
            assertThat(result.team().members()).hasSameSizeAs(teams.get(0).members());
        }

        List<Team> alternatives = result.alternatives();
        assertThat(alternatives)
                .hasSize(Math.min(teams.size(), problem.options().alternatives()))
                .doesNotHaveDuplicates();
        for (int place = 0; place < alternatives.size(); place++) {
            assertThat(alternatives.get(place).value())
                    .isCloseTo(teams.get(place).value(), within(ROUNDING));
            checkIsOneOf(teams, alternatives.get(place));
            if (byCoverage) {
                assertThat(charges(alternatives.get(place))).isCloseTo(charges(teams.get(place)), within(ROUNDING));
            }
        }

        List<Team> frontier = problem.options().frontier() ? frontier(teams) : List.of();
        assertThat(result.frontier().stream().map(Team::coverage))
                .isEqualTo(frontier.stream().map(Team::coverage).toList());
        for (int point = 0; point < frontier.size(); point++) {
            assertThat(charges(result.frontier().get(point))).isCloseTo(charges(frontier.get(point)), within(ROUNDING));
            checkIsOneOf(teams, result.frontier().get(point));
        }
    }

    /** So the team is feasible, has no needless member, and is scored as brute force scores it. */
    private static void checkIsOneOf(List<Team> teams, Team team) {
        assertThat(teams)
                .filteredOn(known -> known.members().equals(team.members()))
                .singleElement()
                .satisfies(known -> {
                    assertThat(team.value()).isCloseTo(known.value(), within(ROUNDING));
                    assertThat(team.cost()).isCloseTo(known.cost(), within(ROUNDING));
                    assertThat(team.penalty()).isCloseTo(known.penalty(), within(ROUNDING));
                    assertThat(team.coverage()).isEqualTo(known.coverage());
                    assertThat(team.covered()).isEqualTo(known.covered());
                    assertThat(team.missing()).isEqualTo(known.missing());
                });
    }

    private static List<Team> frontier(List<Team> teams) {
        List<Team> points = new ArrayList<>();
        teams.stream()
                .sorted(Comparator.comparingDouble(Team::coverage)
                        .reversed()
                        .thenComparingDouble(ExactContract::charges))
                .forEach(team -> {
                    if (points.isEmpty() || charges(team) < charges(points.get(0)) - ROUNDING) {
                        points.add(0, team);
                    }
                });
        return points;
    }

    private static void checkSeats(Problem problem, Team team) {
        assertThat(team.seats().stream().map(Team.Seat::expert).toList())
                .doesNotHaveDuplicates()
                .isSubsetOf(team.members());
        for (Role role : problem.task().roles()) {
            assertThat(team.seats())
                    .filteredOn(seat -> seat.role().equals(role.id()))
                    .hasSize(role.count() - team.openSeats().getOrDefault(role.id(), 0))
                    .allMatch(seat -> BruteForce.fits(
                            problem.pool().expert(problem.pool().indexOf(seat.expert())), role.profile()));
        }
    }

    private static double charges(Team team) {
        return team.cost() + team.penalty();
    }
}

package dev.muster.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.calendar.Schedule;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Scorer;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import dev.muster.core.testing.RandomStaffing;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForesightTest {
    private static final LocalDate DAY = LocalDate.of(2027, 3, 1);
    private static final Pool POOL = Pool.of(Expert.of("ana", 10, "java", "rust"), Expert.of("bo", 25, "java"));
    private static final Options FORESIGHT =
            Options.builder().foresight(true).explain(true).build();

    @ParameterizedTest
    @EnumSource
    void choosesTheBestTeamAtThePricesAndReportsItAsIfThereWereNone(Objective objective) {
        int changed = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 150); seed++) {
            Problem drawn = seed % 3 == 0
                    ? RandomProblems.problem(seed, objective, seed % 2 == 1)
                    : RandomStaffing.problem(seed, objective, seed % 3 == 1 ? Goal.VALUE : Goal.COVERAGE);
            Pool pool = drawn.pool();
            boolean coverage = drawn.options().goal() == Goal.COVERAGE;
            double[] prices = new SplittableRandom(seed)
                    .ints(pool.indexLimit(), -3, 9)
                    .mapToDouble(steps -> Math.max(0, steps) * (coverage ? 0.125 : 2.5))
                    .toArray();
            Options options = drawn.options().toBuilder()
                    .foresight(true)
                    .alternatives(seed % 7 == 0 ? 3 : 0)
                    .frontier(seed % 11 == 0)
                    .build();
            Problem problem = problem(pool, drawn.task().toBuilder(), options, prices);
            List<Team> teams = BruteForce.teams(problem, expert -> expert.capacity() > 0);

            Result result = Matcher.exact().match(problem, Control.within(60_000));

            assertThat(result.status())
                    .as("seed %d", seed)
                    .isEqualTo(teams.isEmpty() ? Status.INFEASIBLE : Status.DONE);
            if (teams.isEmpty()) {
                continue;
            }
            Team best = teams.get(0);
            Team team = result.team();
            double rate = 2 * (coverage ? problem.valuation().lambda() : 1);
            ToDoubleFunction<Team> priced = each -> Scorer.worth(problem, each)
                    - rate
                            * each.members().stream()
                                    .mapToDouble(id -> prices[pool.indexOf(id)])
                                    .sum();
            List<Team> allowed = teams.stream()
                    .filter(each -> !coverage || each.value() > best.value() - 1e-9)
                    .toList();
            assertThat(allowed).as("seed %d", seed).extracting(Team::members).contains(team.members());
            assertThat(priced.applyAsDouble(team))
                    .as("seed %d", seed)
                    .isCloseTo(allowed.stream().mapToDouble(priced).max().orElseThrow(), within(1e-6 * rate));
            assertThat(result.bound()).as("seed %d", seed).isCloseTo(best.value(), within(1e-8));
            boolean asGood = Scorer.worth(problem, team) >= Scorer.worth(problem, best) - 1e-9 * rate;
            if (options.alternatives() == 0 && problem.valuation().memberCharge() == 0) {
                assertThat(result.optimal()).as("seed %d", seed).isEqualTo(asGood);
            }
            changed += asGood ? 0 : 1;
        }
        assertThat(changed).isGreaterThan(5);
    }

    @Test
    void saysWhoWasPassedOverAndWhatThatCost() {
        Result result = match(java().budget(25.0), 10, 1);

        assertThat(result.team().members()).containsExactly("bo");
        assertThat(List.of(result.team().value(), result.team().cost(), result.bound()))
                .containsExactly(25.0, 25.0, 40.0);
        assertThat(result.optimal()).isFalse();
        assertThat(result.report().model()).isEqualTo("m");
        assertThat(result.explanation().foresight())
                .isEqualTo(new Explanation.Tradeoff(List.of(new Explanation.PassedOver("ana", 20)), 15, 15));
    }

    @Test
    void aTaskThatIsNotWorthItsPriceStaysEmptyUnlessItRequiresSomeone() {
        Result declined = match(java(), 1000, 1000);

        assertThat(declined.team().members()).isEmpty();
        assertThat(declined.report().note()).contains("without foresight its value would be 40");
        assertThat(match(java().required(List.of("java")), 1e30, 1e30).team().members())
                .hasSize(1);
    }

    @Test
    void withNoModelItSolvesAsUsualWithANote() {
        Result result = Matcher.exact().match(POOL, java().from(DAY).to(DAY).build(), FORESIGHT);

        assertThat(result.team().members()).containsExactly("ana");
        assertThat(result.optimal()).isTrue();
        assertThat(result.report().model()).isNull();
        assertThat(result.report().note()).contains("no prices model for linear-cost at lambda 50");
    }

    @Test
    void pricesThatMakeNoSenseCountAsNone() {
        Prices prices = new PriceModel(0, Map.of("ana", Double.NaN, "bo", -5.0), null, 9).on(POOL, "m");

        assertThat(List.of(prices.of(0), prices.of(1))).containsOnly(0.0);
    }

    @Test
    void needsBothDatesAndAnExactSolver() {
        assertThatThrownBy(() -> Problem.check(POOL, java().from(DAY).build(), FORESIGHT))
                .hasMessageContaining("foresight needs both from and to");
        assertThatThrownBy(() -> FORESIGHT.toBuilder().solver(SolverName.GREEDY).build())
                .hasMessageContaining("cannot use foresight");
    }

    private static Task.Builder java() {
        return Task.builder("t", List.of("java"));
    }

    private static Result match(Task.Builder task, double... prices) {
        return Matcher.exact().match(problem(POOL, task, FORESIGHT, prices), Control.within(60_000));
    }

    /** The task lasts two days. */
    private static Problem problem(Pool pool, Task.Builder task, Options options, double[] prices) {
        return Problem.of(
                pool,
                task.from(DAY).to(DAY.plusDays(1)).build(),
                options,
                Schedule.none().withPrices(Prices.of("m", prices)));
    }
}

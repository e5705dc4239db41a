package dev.muster.worker.qubo.allocation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.prices.Prices;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomStaffing;
import dev.muster.worker.qubo.Allocator;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PricedAllocationTest {
    private static final LocalDate DAY = LocalDate.of(2027, 3, 1);
    private static final Team NOBODY = new Team(List.of(), 0, 0, 0, List.of(), List.of());

    @ParameterizedTest
    @EnumSource(names = {"LINEAR_COST", "MAX_K_COVER", "COMBINED_COST"})
    void choosesTheBestTeamsAtThePricesAndBoundsTheValueWithoutThem(Objective objective) {
        int changed = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            Pool pool = source.pool(7);
            Goal goal = seed % 3 == 0 ? Goal.COVERAGE : Goal.VALUE;
            Options usual = source.options(objective, goal);
            double[] prices = new SplittableRandom(seed)
                    .ints(pool.indexLimit(), 0, 80)
                    .mapToDouble(steps -> steps / 4.0)
                    .toArray();
            List<Task> tasks = Stream.of("a", "b")
                    .map(id ->
                            source.task(id, pool).toBuilder().from(DAY).to(DAY).build())
                    .toList();

            Allocation plain = allocate(pool, tasks, usual, null);
            Allocation priced =
                    allocate(pool, tasks, usual.toBuilder().foresight(true).build(), Prices.of("m", prices));

            assertThat(priced.status()).as("seed %d", seed).isEqualTo(plain.status());
            if (plain.status() != Status.DONE) {
                continue;
            }
            assertThat(priced.bound()).as("seed %d", seed).isCloseTo(plain.value(), within(1e-7));
            assertThat(priced.teams()).allMatch(team -> "m".equals(team.report().model()));
            if (goal == Goal.COVERAGE) {
                assertThat(priced.value()).as("seed %d", seed).isCloseTo(plain.value(), within(1e-7));
                continue;
            }
            ToDoubleFunction<Team> surplus = team -> team.value()
                    - team.members().stream()
                            .mapToDouble(id -> prices[pool.indexOf(id)])
                            .sum();
            double best = Double.NEGATIVE_INFINITY;
            for (Team first : choices(pool, tasks.get(0), usual)) {
                for (Team second : choices(pool, tasks.get(1), usual)) {
                    if (Collections.disjoint(first.members(), second.members())) {
                        best = Math.max(best, surplus.applyAsDouble(first) + surplus.applyAsDouble(second));
                    }
                }
            }
            assertThat(priced.teams().stream()
                            .map(Result::team)
                            .mapToDouble(surplus)
                            .sum())
                    .as("seed %d", seed)
                    .isCloseTo(best, within(1e-7));
            assertThat(priced.optimal()).as("seed %d", seed).isEqualTo(priced.value() > plain.value() - 1e-9);
            changed += priced.optimal() ? 0 : 1;
        }
        assertThat(changed).isPositive();
    }

    private static List<Team> choices(Pool pool, Task task, Options options) {
        List<Team> teams =
                new ArrayList<>(BruteForce.teams(Problem.of(pool, task, options), expert -> expert.capacity() > 0));
        if (task.optional()) {
            teams.add(NOBODY);
        }
        return teams;
    }

    private static Allocation allocate(Pool pool, List<Task> tasks, Options options, Prices prices) {
        List<Problem> problems = tasks.stream()
                .map(task -> Problem.of(pool, task, options, Schedule.none().withPrices(prices)))
                .toList();
        return Allocator.allocate(problems, 1, Control.within(120_000), running -> {});
    }
}

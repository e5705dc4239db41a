package dev.muster.core.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Preference;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.prices.Prices;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarketTest {
    private static final LocalDate DAY = LocalDate.of(2027, 3, 1);
    private static final Control NO_HURRY = Control.within(Long.MAX_VALUE);

    @Test
    void aReplayBooksWhatJobsWithForesightWouldOnACalendar() {
        SplittableRandom random = new SplittableRandom(1);
        PoolBuilder builder = Pool.builder();
        for (int expert = 0; expert < 15; expert++) {
            builder.add(new Expert("e" + expert, skills(random), random.nextDouble(5, 60), random.nextInt(1, 4)));
        }
        Pool pool = builder.build();
        Prices prices = Prices.of("m", random.doubles(15, 0, 3).toArray());
        Options options = Options.builder().foresight(true).build();
        Replay replay = new Replay(new Market(pool, options), prices);
        Calendar calendar = Calendar.EMPTY;
        double value = 0;

        for (int at = 0; at < 300; at++) {
            Task task = dated("t" + at, skills(random), at / 2, random.nextInt(1, 12))
                    .load(random.nextInt(1, 3))
                    .include(at % 9 == 0 ? List.of("e3") : List.of())
                    .build();
            replay.book(Arrival.of(task));
            Problem problem =
                    Problem.of(pool, task, options, Schedule.of(calendar, 0).withPrices(prices));
            Team team = Matcher.exact().match(problem, NO_HURRY).team();
            if (team != null) {
                calendar = calendar.plus(team.members(), problem.demand().days(), task.load());
                value += team.value();
            }
        }

        assertThat(replay.value()).isPositive().isCloseTo(value, within(1e-6));
        assertThat(replay.staffed()).isLessThan(290);
    }

    @Test
    void theImpliedPriceIsWhatWaitingForABetterTaskEarnsAndNothingWhereCapacityIsAmple() {
        // Half of the tasks are worth 100 and half 50, for 10 days. Waiting for the better earns 100 in 11 days.
        List<Task> tasks = IntStream.range(0, 100)
                .mapToObj(day -> dated("t" + day, day % 2 == 0 ? List.of("x") : List.of("x", "y"), day, 10)
                        .build())
                .toList();
        Arrivals stream = Past.of(tasks).stream(3000, new SplittableRandom(1));
        Prices prices = Prices.of("", new double[] {7});

        for (int capacity : new int[] {1, 50}) {
            Market market = new Market(Pool.of(new Expert("ana", List.of("x", "y"), 0.0, capacity)), Options.DEFAULTS);
            assertThat(Contributions.impliedPrices(market, prices, stream, NO_HURRY)[0])
                    .isCloseTo(capacity == 1 ? 100.0 / 11 : 0, within(0.2));
        }
    }

    @Test
    void theHindsightBoundIsAboveTheBestScheduleAndBelowWhatTasksWouldGetAlone() {
        Market market = new Market(Pool.of(Expert.of("ana", 0, "s0", "s1", "s2", "s3", "s4", "s5")), Options.DEFAULTS);
        for (int seed = 0; seed < 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int shortest = seed % 2 == 0 ? 6 : 1;
            List<Task> tasks = IntStream.range(0, 60)
                    .mapToObj(day -> dated("t" + day, skills(random), day, random.nextInt(shortest, 8))
                            .build())
                    .toList();
            double[] bestFrom = new double[70];
            for (int day = 59; day >= 0; day--) {
                Task task = tasks.get(day);
                bestFrom[day] =
                        Math.max(bestFrom[day + 1], 50 * task.skills().size() + bestFrom[day + Arrival.days(task)]);
            }

            assertThat(Hindsight.bound(market, tasks, random, NO_HURRY))
                    .isBetween(bestFrom[0] - 1e-6, 1.6 * bestFrom[0]);
        }
    }

    @Test
    void underTheGoalOfCoveragePreferencesLowerNeitherTheBoundNorTheDuals() {
        Market market = new Market(
                Pool.of(Expert.of("ana", 0, "java")),
                Options.builder().goal(Goal.COVERAGE).build());
        List<Task> tasks = IntStream.range(0, 30)
                .mapToObj(day -> dated("t" + day, List.of("java"), day, 3)
                        .prefer(List.of(new Preference(Profile.of("go"), 100)))
                        .build())
                .toList();
        Replay replay = new Replay(market, Prices.of("", new double[1]));
        tasks.forEach(task -> replay.book(Arrival.of(task)));

        assertThat(replay.value()).isEqualTo(10);
        assertThat(Hindsight.bound(market, tasks, new SplittableRandom(1), NO_HURRY))
                .isBetween(10 - 1e-6, 12.0);
        assertThat(Duals.of(market, Past.of(tasks), new SplittableRandom(1), NO_HURRY)[0])
                .isCloseTo(1 / 3.0, within(0.05));
    }

    @Test
    void whatIsHeldOutIsLaterAndSharesOnlyStandingRequestsWithTheRest() {
        List<Task> tasks = IntStream.range(0, 300)
                .mapToObj(day -> dated("t" + day, List.of(day % 3 == 0 ? "standing" : "rare" + day % 150), day, 5)
                        .build())
                .toList();

        Past.Split split = Past.of(tasks).split(0.3);

        List<Task> heldOut = split.heldOut().tasks();
        assertThat(heldOut)
                .hasSize(90)
                .contains(tasks.get(299))
                .doesNotContainAnyElementsOf(split.fitted().tasks());
        Set<List<String>> shared = heldOut.stream().map(Task::skills).collect(Collectors.toSet());
        shared.retainAll(split.fitted().tasks().stream().map(Task::skills).toList());
        assertThat(shared).containsExactly(List.of("standing"));
        assertThat(split.heldOut().tasksADay()).isEqualTo(1);
    }

    @Test
    void somethingIsHeldOutEvenOfAFewKindsOfRequest() {
        List<Task> tasks = IntStream.range(0, 30)
                .mapToObj(day -> dated("t" + day, List.of(day < 21 ? "standing" : "rare" + day % 3), day, 5)
                        .build())
                .toList();

        assertThat(Past.of(tasks).split(0.3).heldOut().tasks()).contains(tasks.get(29));
    }

    @Test
    void refusesAPastThatCannotTeachPrices() {
        IntFunction<List<Task>> onOneDay = count ->
                Collections.nCopies(count, dated("t", List.of("x"), 0, 3).build());

        assertThatThrownBy(() -> Past.check(onOneDay.apply(29)))
                .hasMessageContaining("at least 30 past tasks, and there are 29");
        assertThatThrownBy(() -> Past.check(onOneDay.apply(30)))
                .hasMessageContaining("every task starts on 2027-03-01");
        assertThatThrownBy(() -> Past.check(List.of(Task.of("undated", "x")))).hasMessageContaining("has no from");
    }

    private static List<String> skills(SplittableRandom random) {
        return random.ints(random.nextInt(1, 5), 0, 6)
                .distinct()
                .mapToObj(skill -> "s" + skill)
                .toList();
    }

    private static Task.Builder dated(String id, List<String> skills, int day, int days) {
        return Task.builder(id, skills).from(DAY.plusDays(day)).to(DAY.plusDays(day + days - 1));
    }
}

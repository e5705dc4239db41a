package dev.muster.worker.qubo.allocation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomCalendar;
import dev.muster.core.testing.RandomStaffing;
import dev.muster.worker.qubo.Allocator;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StaffedAllocationTest {
    private static final Team NOBODY = new Team(List.of(), 0, 0, 0, List.of(), List.of());

    /** What an allocation is judged by: its value and then, under the goal coverage, its charges. */
    private record Total(double value, double charges) {
        Total plus(Team team) {
            return new Total(value + team.value(), charges + team.cost() + team.penalty());
        }

        boolean beats(Total other) {
            return other == null
                    || (Math.abs(value - other.value) > 1e-9 ? value > other.value : charges < other.charges);
        }
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithBruteForceUnderBothGoalsWithAndWithoutDates(Objective objective) {
        int leftOut = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 120); seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            Pool plain = source.pool(7);
            RandomCalendar calendar = seed % 4 < 2 ? null : new RandomCalendar(seed, plain);
            Pool pool = calendar == null ? plain : calendar.pool();
            int maxLoad = seed % 5 == 0 ? 1 : Integer.MAX_VALUE;
            Options options = source.options(objective, seed % 2 == 0 ? Goal.VALUE : Goal.COVERAGE);
            List<Problem> problems = IntStream.range(0, 3)
                    .mapToObj(task -> source.task("t" + task, pool))
                    .map(task -> calendar == null
                            ? Problem.of(pool, task, options)
                            : Problem.of(pool, calendar.dated(task), options, calendar.schedule()))
                    .toList();
            Room room = new Room(pool, calendar, maxLoad);
            List<List<Team>> choices =
                    problems.stream().map(problem -> choices(problem, calendar)).toList();
            Total best = best(problems, choices, room);

            Allocation allocation = Allocator.allocate(problems, maxLoad, Control.within(120_000), running -> {});

            assertThat(allocation.status())
                    .as("seed %d", seed)
                    .isEqualTo(best == null ? Status.INFEASIBLE : Status.DONE);
            if (best == null) {
                continue;
            }
            Total total = new Total(0, 0);
            for (int task = 0; task < problems.size(); task++) {
                Result result = allocation.teams().get(task);
                List<String> members = result.team().members();
                assertThat(choices.get(task))
                        .extracting(Team::members)
                        .as("seed %d", seed)
                        .contains(members);
                assertThat(result.unstaffed())
                        .isEqualTo(
                                members.isEmpty() && problems.get(task).task().optional());
                assertThat(room.take(problems.get(task).task(), members, 1))
                        .as("seed %d", seed)
                        .isTrue();
                total = total.plus(result.team());
                leftOut += result.unstaffed() ? 1 : 0;
            }
            assertThat(allocation.optimal()).as("seed %d", seed).isTrue();
            assertThat(allocation.value())
                    .as("seed %d", seed)
                    .isCloseTo(best.value(), within(1e-7))
                    .isEqualTo(allocation.bound());
            if (options.goal() == Goal.COVERAGE) {
                assertThat(total.charges()).as("seed %d", seed).isCloseTo(best.charges(), within(1e-7));
            }
        }
        assertThat(leftOut).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"9, 1", "10, 2"})
    void tasksThatTouchOnOneDayCompete(int secondStart, int staffed) {
        Pool pool = Pool.of(Expert.of("ana", 1, "x"));
        LocalDate day = RandomCalendar.TODAY;
        List<Problem> problems = Stream.of(
                        Task.builder("a", List.of("x")).from(day).to(day.plusDays(9)),
                        Task.builder("b", List.of("x"))
                                .from(day.plusDays(secondStart))
                                .to(day.plusDays(20)))
                .map(task -> Problem.of(pool, task.build(), Options.DEFAULTS))
                .toList();

        assertThat(Allocator.allocate(problems, Integer.MAX_VALUE, Control.within(60_000), running -> {})
                        .value())
                .isEqualTo(49.0 * staffed);
    }

    @Test
    void everyTaskHasATeamBeforeAnyGetsALongSearch() {
        SplittableRandom random = new SplittableRandom(1);
        PoolBuilder builder = Pool.builder().jaccardScale(10);
        IntStream.range(0, 3000)
                .forEach(expert -> builder.add(Expert.of(
                        "e" + expert,
                        1,
                        random.ints(6, 0, 300).mapToObj(skill -> "s" + skill).toArray(String[]::new))));
        Pool pool = builder.build();
        Options options = Options.builder().objective(Objective.GRAPH_COST).build();
        List<Problem> problems = IntStream.range(0, 10)
                .mapToObj(task -> Problem.of(
                        pool,
                        Task.of(
                                "t" + task,
                                random.ints(30, 0, 300)
                                        .mapToObj(skill -> "s" + skill)
                                        .toArray(String[]::new)),
                        options))
                .toList();
        AtomicInteger checks = new AtomicInteger();

        Allocation allocation = Allocator.allocate(
                problems, 1, Control.within(3_600_000, () -> checks.incrementAndGet() > 300), running -> {});

        assertThat(allocation.teams()).allMatch(result -> result.team().coverage() > 0.3);
        assertThat(allocation.bound()).isGreaterThan(allocation.value());
    }

    private static List<Team> choices(Problem problem, RandomCalendar calendar) {
        return Stream.concat(
                        BruteForce.teams(problem, expert -> calendar == null || calendar.isFree(expert, problem.task()))
                                .stream(),
                        problem.task().optional() ? Stream.of(NOBODY) : Stream.empty())
                .toList();
    }

    private static Total best(List<Problem> problems, List<List<Team>> choices, Room room) {
        if (choices.isEmpty()) {
            return new Total(0, 0);
        }
        Total best = null;
        for (Team team : choices.get(0)) {
            if (room.take(problems.get(0).task(), team.members(), 1)) {
                Total rest = best(problems.subList(1, problems.size()), choices.subList(1, choices.size()), room);
                best = rest != null && rest.plus(team).beats(best) ? rest.plus(team) : best;
            }
            room.take(problems.get(0).task(), team.members(), -1);
        }
        return best;
    }

    /** What each expert has left, on each day and in teams. */
    private static final class Room {
        private final Map<String, int[]> byDay = new HashMap<>();
        private final Map<String, Integer> teams = new HashMap<>();

        Room(Pool pool, RandomCalendar calendar, int maxLoad) {
            pool.experts().forEach(expert -> {
                int[] booked = calendar == null ? new int[RandomCalendar.HORIZON] : calendar.loads(expert.id());
                byDay.put(
                        expert.id(),
                        Arrays.stream(booked)
                                .map(load -> expert.capacity() - load)
                                .toArray());
                teams.put(expert.id(), maxLoad);
            });
        }

        /** Returns whether everyone had the room. */
        boolean take(Task task, List<String> members, int times) {
            boolean fits = true;
            for (String id : members) {
                fits &= teams.merge(id, -times, Integer::sum) >= 0;
                for (int day : RandomCalendar.days(task).toArray()) {
                    byDay.get(id)[day] -= times * RandomCalendar.load(task);
                    fits &= byDay.get(id)[day] >= 0;
                }
            }
            return fits;
        }
    }
}

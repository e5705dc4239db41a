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
import dev.muster.core.Team;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomStaffing;
import dev.muster.worker.qubo.Allocator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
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
    void agreesWithBruteForceUnderBothGoals(Objective objective) {
        int leftOut = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 100); seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            Pool pool = source.pool(7);
            Options options = source.options(objective, seed % 2 == 0 ? Goal.VALUE : Goal.COVERAGE);
            List<Problem> problems = IntStream.range(0, 3)
                    .mapToObj(task -> Problem.of(pool, source.task("t" + task, pool), options))
                    .toList();
            Map<String, Integer> room = new HashMap<>();
            pool.experts().forEach(expert -> room.put(expert.id(), expert.capacity()));
            List<List<Team>> choices =
                    problems.stream().map(StaffedAllocationTest::choices).toList();
            Total best = best(choices, room);

            Allocation allocation =
                    Allocator.allocate(problems, Integer.MAX_VALUE, Control.within(120_000), running -> {});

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
                members.forEach(
                        id -> assertThat(room.merge(id, -1, Integer::sum)).isNotNegative());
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

    private static List<Team> choices(Problem problem) {
        return Stream.concat(
                        BruteForce.teams(problem).stream(),
                        problem.task().optional() ? Stream.of(NOBODY) : Stream.empty())
                .toList();
    }

    private static Total best(List<List<Team>> choices, Map<String, Integer> room) {
        if (choices.isEmpty()) {
            return new Total(0, 0);
        }
        Total best = null;
        for (Team team : choices.get(0)) {
            if (team.members().stream().allMatch(id -> room.get(id) > 0)) {
                team.members().forEach(id -> room.merge(id, -1, Integer::sum));
                Total rest = best(choices.subList(1, choices.size()), room);
                best = rest != null && rest.plus(team).beats(best) ? rest.plus(team) : best;
                team.members().forEach(id -> room.merge(id, 1, Integer::sum));
            }
        }
        return best;
    }
}

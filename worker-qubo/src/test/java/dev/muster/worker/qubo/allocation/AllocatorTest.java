package dev.muster.worker.qubo.allocation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.Needs;
import dev.muster.core.testing.RandomProblems;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.table.Source;
import dev.muster.worker.qubo.Allocator;
import dev.muster.worker.qubo.cpsat.CpSatProverTest;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AllocatorTest {
    private static final int ANY_LOAD = Integer.MAX_VALUE;

    @ParameterizedTest
    @EnumSource
    void agreesWithBruteForce(Objective objective) {
        for (int seed = 0; seed < 60; seed++) {
            RandomProblems source = new RandomProblems(seed);
            Pool pool = source.pool(6, 5);
            Options options = source.options(objective, 5);
            boolean constrained = seed % 2 == 1;
            List<Problem> problems = IntStream.range(0, constrained ? 2 : 3)
                    .mapToObj(task -> Problem.of(pool, source.task("t" + task, pool, 5, constrained), options))
                    .toList();
            int maxLoad = seed % 3 == 0 ? 1 : ANY_LOAD;
            Map<String, Integer> room = new HashMap<>();
            pool.experts().forEach(expert -> room.put(expert.id(), Math.min(maxLoad, expert.capacity())));
            double best = best(problems.stream().map(BruteForce::teams).toList(), room);

            Allocation allocation = allocate(problems, maxLoad);

            if (best == Double.NEGATIVE_INFINITY) {
                assertThat(allocation.status()).as("seed %d", seed).isEqualTo(Status.INFEASIBLE);
                continue;
            }
            assertThat(allocation.value())
                    .as("seed %d", seed)
                    .isCloseTo(best, within(1e-7))
                    .isEqualTo(allocation.bound());
            assertThat(allocation.optimal()).isTrue();
            for (int task = 0; task < problems.size(); task++) {
                List<String> members = allocation.teams().get(task).team().members();
                assertThat(BruteForce.teams(problems.get(task)))
                        .extracting(Team::members)
                        .contains(members);
                members.forEach(
                        id -> assertThat(room.merge(id, -1, Integer::sum)).isNotNegative());
            }
        }
    }

    @Test
    void namesOnlyTheTasksThatCannotShare() {
        Pool pool = Pool.of(Expert.of("a", 1, "x", "y"), Expert.of("b", 1, "y"));
        List<Problem> problems = Stream.of(requiring("one", "x"), requiring("other", "y"), requiring("two", "x"))
                .map(task -> Problem.of(pool, task, Options.DEFAULTS))
                .toList();

        assertThat(allocate(problems, ANY_LOAD).reason())
                .isEqualTo("there is too little capacity for the required skills of tasks \"one\", \"two\"");
    }

    @Test
    void aCancelDuringASlowTaskKeepsWhatIsLeftOfItsTeam() {
        Problem hard = CpSatProverTest.hardProblem();
        Pool pool =
                hard.pool().patched(new Patch(List.of(Expert.of("star", 1, "rare")), List.of(), List.of(), List.of()));
        List<String> skills =
                Stream.concat(hard.task().skills().stream(), Stream.of("rare")).toList();
        List<Problem> problems = Stream.of(
                        Task.of("easy", "rare"), Task.builder("hard", skills).build())
                .map(task -> Problem.of(pool, task, Options.DEFAULTS))
                .toList();
        // The greedy team asks once for each member, so the cancel comes after it, in the search.
        AtomicInteger checks = new AtomicInteger();

        Allocation allocation = Allocator.allocate(
                problems, ANY_LOAD, Control.within(3_600_000, () -> checks.incrementAndGet() > 100), running -> {});

        assertThat(allocation.status()).isEqualTo(Status.CANCELLED);
        assertThat(allocation.teams().get(0).team().members()).containsExactly("star");
        assertThat(allocation.teams().get(1).team().coverage()).isGreaterThan(0.9);
    }

    @Test
    void tasksThatShareNoCandidateAreSplit() {
        Pool pool = Pool.of(Expert.of("a", 1, "x", "y"), Expert.of("b", 1, "z"));
        List<Problem> problems = Stream.of(Task.of("1", "x", "none"), Task.of("2", "z", "none"), Task.of("3", "y"))
                .map(task -> Problem.of(pool, task, Options.DEFAULTS))
                .toList();

        assertThat(TaskGroup.split(new Assignment(problems, ANY_LOAD)))
                .extracting(contest -> contest.tasks)
                .containsExactly(new int[] {1}, new int[] {0, 2});
    }

    @Test
    void provesTheJointOptimumOfAHundredRealTasks() {
        Path folder = Needs.referenceData().resolve("paper/freelancer-2");
        Pool pool = Importer.plain().pool(PoolFiles.of(Source.of(folder.resolve("experts.csv"))));
        List<Problem> problems = Importer.plain().tasks(Source.of(folder.resolve("tasks.csv"))).stream()
                .limit(100)
                .map(task -> Problem.of(pool, task, Options.DEFAULTS))
                .toList();

        Allocation allocation = allocate(problems, 1);

        assertThat(allocation.value()).isEqualTo(6560);
        assertThat(allocation.optimal()).isTrue();
    }

    private static Task requiring(String id, String skill) {
        return Task.builder(id, List.of(skill)).required(List.of(skill)).build();
    }

    private static Allocation allocate(List<Problem> problems, int maxLoad) {
        return Allocator.allocate(problems, maxLoad, Control.within(120_000), running -> {});
    }

    private static double best(List<List<Team>> choices, Map<String, Integer> room) {
        if (choices.isEmpty()) {
            return 0;
        }
        double best = Double.NEGATIVE_INFINITY;
        for (Team team : choices.get(0)) {
            if (team.members().stream().allMatch(id -> room.get(id) > 0)) {
                team.members().forEach(id -> room.merge(id, -1, Integer::sum));
                best = Math.max(best, team.value() + best(choices.subList(1, choices.size()), room));
                team.members().forEach(id -> room.merge(id, 1, Integer::sum));
            }
        }
        return best;
    }
}

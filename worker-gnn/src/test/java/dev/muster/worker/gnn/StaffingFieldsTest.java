package dev.muster.worker.gnn;

import static dev.muster.core.SolverName.GNN;
import static dev.muster.core.SolverName.GNN_POOL;
import static dev.muster.core.SolverName.GNN_RAND;
import static dev.muster.core.SolverName.GNN_SIM;
import static dev.muster.core.SolverName.GNN_WARM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Expert;
import dev.muster.core.Filter;
import dev.muster.core.GnnOptions;
import dev.muster.core.GnnOptions.Preset;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Preference;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Result;
import dev.muster.core.Role;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Levels, filters, preferences, effort and skill names, under every GNN solver. */
class StaffingFieldsTest {
    private static final Pool POOL = pool();
    private static final double PENALTY = 15;

    private final GnnSolvers solvers = GnnSolvers.local();

    @AfterEach
    void close() {
        solvers.close();
    }

    @Test
    void everySolverKeepsToTheFieldsAndScoresByThem() {
        GnnOptions brief = Market.epochs(Preset.DEFAULT, 5);
        GnnOptions quboLoss =
                new GnnOptions(Preset.DEFAULT, null, null, null, null, null, 2, 5, GnnOptions.Loss.QUBO, false);
        solvers.trainPool(POOL, Market.linear(GNN_POOL).gnn(brief).build(), List.of(task(0)));
        for (SolverName solver : List.of(GNN, GNN_WARM, GNN_SIM, GNN_RAND, GNN_POOL)) {
            List<Problem> problems = IntStream.range(0, 12)
                    .mapToObj(number -> problem(
                            POOL,
                            task(number),
                            Market.linear(solver)
                                    .polish(number % 4 == 0)
                                    .presolve(number % 5 != 0)
                                    .gnn(number % 3 == 0 ? quboLoss : brief)))
                    .toList();
            List<Result> results = solvers.solve(problems);

            IntStream.range(0, 12).forEach(number -> assertHonours(task(number), results.get(number)));
            assertThat(results)
                    .as("%s", solver)
                    .anyMatch(result -> !result.team().members().isEmpty());
        }
    }

    /** Scoring alone would pass the test above; only a network that sees the fields comes near the optimum. */
    @Test
    void theNetworksLearnFromTheFields() {
        List<Task> others =
                IntStream.range(100, 228).mapToObj(StaffingFieldsTest::task).toList();
        solvers.trainPool(
                POOL,
                Market.linear(GNN_POOL).gnn(Market.epochs(Preset.DEFAULT, 300)).build(),
                others);
        for (SolverName solver : List.of(GNN, GNN_POOL)) {
            List<Problem> problems = IntStream.range(0, 12)
                    .mapToObj(number -> problem(POOL, task(number), Market.linear(solver)))
                    .toList();

            assertThat(Market.quality(problems, solvers.solve(problems)))
                    .as("%s", solver)
                    .isGreaterThan(0.95);
        }
    }

    @Test
    void aStoredModelGivesItsTeamAgainForTheSameLevelsAndFilters() {
        for (int number = 0; number < 6; number++) {
            Result trained = solve(POOL, task(number), GNN);

            assertThat(solve(POOL, task(number), GNN_SIM).team()).isEqualTo(trained.team());
        }
    }

    @Test
    void aModelOutlivesAChangeOfVocabulary() {
        Task task = Market.task(4);
        String model = solve(POOL, task, GNN).report().storedModel();
        Pool renamed = POOL.withVocabulary(
                new Vocabulary(Map.of(task.skills().get(0), task.skills().get(1)), Map.of(), false));

        for (SolverName solver : List.of(GNN_SIM, GNN_WARM)) {
            Result result = solve(renamed, task, solver);
            assertThat(result.status()).as(result.reason()).isEqualTo(Status.DONE);
            assertThat(result.report().model()).isEqualTo(model);
        }
    }

    @Test
    void aTrainingRefusesRolesByName() {
        Task staffed = task(0).toBuilder()
                .roles(List.of(Role.of("lead", 1, Profile.of("s1"))))
                .build();

        Result result = solvers.trainPool(POOL, Options.DEFAULTS, List.of(staffed));

        assertThat(result.status()).isEqualTo(Status.FAILED);
        assertThat(result.reason()).contains("gnn-pool cannot express roles");
    }

    /** Works the value out from the experts themselves. */
    private static void assertHonours(Task task, Result result) {
        assertThat(result.status()).as(result.reason()).isEqualTo(Status.DONE);
        List<Expert> team = result.team().members().stream()
                .map(id -> POOL.expert(POOL.indexOf(id)))
                .toList();
        long covered = task.skills().stream()
                .filter(skill -> team.stream()
                        .anyMatch(member -> member.skills().contains(skill)
                                && member.levels().getOrDefault(skill, 1.0)
                                        >= task.levels().getOrDefault(skill, 1.0)))
                .count();
        double cost = team.stream()
                .mapToDouble(member -> member.cost() * task.effort())
                .sum();
        long disliked = team.stream()
                .filter(member -> !member.attributes().get("country").equals("pt"))
                .count();

        assertThat(team).noneMatch(member -> member.attributes().get("country").equals("us"));
        assertThat(cost).isLessThanOrEqualTo(task.budget() == null ? cost : task.budget());
        assertThat(result.team().value()).isCloseTo(50 * covered - cost - PENALTY * disliked, within(1e-6));
    }

    private Result solve(Pool pool, Task task, SolverName solver) {
        return solvers.solve(List.of(problem(pool, task, Market.linear(solver))))
                .get(0);
    }

    private static Problem problem(Pool pool, Task task, Options.Builder options) {
        return Problem.of(pool, task, options.build());
    }

    private static Task task(int number) {
        Task plain = Market.task(number);
        return plain.toBuilder()
                .levels(Map.of(plain.skills().get(0), 3.0, plain.skills().get(1), 2.0))
                .where(Map.of("country", new Filter.Not(Filter.anyOf("us"))))
                .prefer(List.of(new Preference(Profile.ANYONE.withFilter("country", Filter.anyOf("pt")), PENALTY)))
                .effort(number % 2 == 0 ? 0.5 : 1.25)
                .budget(number % 3 == 1 ? 70.0 : null)
                .build();
    }

    private static Pool pool() {
        Random random = new Random(3);
        return Pool.of(Market.POOL
                .experts()
                .map(expert -> {
                    Map<String, Double> levels = new HashMap<>();
                    expert.skills().forEach(skill -> levels.put(skill, 1.0 + random.nextInt(4)));
                    return expert.toBuilder()
                            .levels(levels)
                            .attributes(
                                    Map.of("country", List.of("pt", "de", "us").get(random.nextInt(3))))
                            .build();
                })
                .toArray(Expert[]::new));
    }
}

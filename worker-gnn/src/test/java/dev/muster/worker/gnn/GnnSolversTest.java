package dev.muster.worker.gnn;

import static dev.muster.core.SolverName.GNN;
import static dev.muster.core.SolverName.GNN_POOL;
import static dev.muster.core.SolverName.GNN_RAND;
import static dev.muster.core.SolverName.GNN_SIM;
import static dev.muster.core.SolverName.GNN_WARM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.GnnOptions.Preset;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomProblems;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GnnSolversTest {
    private final GnnSolvers solvers = GnnSolvers.local();

    @AfterEach
    void close() {
        solvers.close();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DIAMETER_COST")
    void comesCloseToTheOptimumWithoutPolish(Objective objective) {
        List<Problem> problems = Market.problems(Market.POOL, 0, 10, Market.options(GNN, objective));
        List<Result> results = solvers.solve(problems);

        assertThat(Market.quality(problems, results)).isGreaterThan(0.96);
        assertThat(results).allSatisfy(result -> {
            assertThat(result.optimal()).isFalse();
            assertThat(result.report().epochs()).isPositive();
            assertThat(result.report().lossCurve()).isNotEmpty();
            assertThat(result.report().storedModel()).isNotNull();
        });
    }

    /** The pools differ but share ids, so stored models also meet pools that have changed beyond recognition. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DIAMETER_COST")
    void everySolverMeetsTheConstraintsOrSaysThatItFoundNoTeam(Objective objective) {
        GnnOptions brief = Market.epochs(Preset.DEFAULT, 5);
        solvers.trainPool(
                Market.POOL, Market.options(GNN_POOL, objective).gnn(brief).build(), List.of());
        GnnOptions quboLoss =
                new GnnOptions(Preset.DEFAULT, null, null, null, null, null, 2, 5, GnnOptions.Loss.QUBO, false);
        for (SolverName solver : List.of(GNN, GNN_WARM, GNN_SIM, GNN_RAND, GNN_POOL)) {
            List<Problem> problems = LongStream.range(0, 40)
                    .mapToObj(seed -> {
                        Problem drawn = RandomProblems.problem(seed, objective, true);
                        Options.Builder options = drawn.options().toBuilder()
                                .solver(solver)
                                .polish(seed % 2 == 0)
                                .presolve(seed % 5 != 0)
                                .gnn(seed % 3 == 0 ? quboLoss : brief);
                        return Problem.of(drawn.pool(), drawn.task(), options.build());
                    })
                    .toList();
            List<Result> results = solvers.solve(problems);
            for (int at = 0; at < problems.size(); at++) {
                check(problems.get(at), results.get(at));
            }
            assertThat(results).filteredOn(result -> result.team() != null).hasSizeGreaterThan(20);
        }
    }

    private static void check(Problem problem, Result result) {
        Optional<Team> best = BruteForce.best(problem);
        String name = problem.options().solver() + " on " + problem.task().id();
        if (result.status() == Status.DONE) {
            assertThat(BruteForce.allows(problem, result.team().members()))
                    .as(name)
                    .isTrue();
            assertThat(result.team().value())
                    .as(name)
                    .isLessThanOrEqualTo(best.orElseThrow().value() + 1e-6);
        } else if (result.status() == Status.INFEASIBLE) {
            assertThat(best).as(name).isEmpty();
        } else {
            assertThat(result.reason()).as(name).contains("found no team");
        }
    }

    @Test
    void theSameSeedGivesTheSameTrainingAndAnotherSeedAnother() {
        Options.Builder options = Market.linear(GNN);
        List<Double> first = solve(Market.problem(3, options)).report().lossCurve();

        assertThat(solve(Market.problem(3, options)).report().lossCurve()).isEqualTo(first);
        assertThat(solve(Market.problem(3, options.seed(1))).report().lossCurve())
                .isNotEqualTo(first);
    }

    @Test
    void thePublishedPresetTrainsOnTheQuboAndItsModelGivesItsTeam() {
        Result trained = solve(Market.problem(3, Market.linear(GNN).gnn(Market.epochs(Preset.PAPER, 150))));

        assertThat(trained.report().penalties()).isNotNull();
        assertThat(trained.report().epochs()).isEqualTo(150);
        assertThat(trained.report().lossCurve()).hasSizeBetween(32, 64);
        assertThat(solve(Market.problem(3, Market.linear(GNN_SIM))).team()).isEqualTo(trained.team());
    }

    @Test
    void theGridSearchesWhatTheRequestLeftOpen() {
        GnnOptions grid = new GnnOptions(Preset.DEFAULT, 4, 4, 0.1, null, null, 2, 2, null, true);
        Result result = solve(Market.problem(3, Market.linear(GNN).gnn(grid)));
        assertThat(result.report().note()).contains("tried 5 of 5 grid points", "learningRate");
        assertThat(result.report().epochs()).isEqualTo(10);

        GnnOptions qubo =
                new GnnOptions(Preset.DEFAULT, null, null, null, null, null, 2, 1, GnnOptions.Loss.QUBO, false);
        result = solve(Market.problem(3, Market.linear(GNN).gnn(qubo).penalties(Penalties.GRID)));
        assertThat(result.report().note()).contains("tried 49 of 49");
        assertThat(result.report().penalties().mode()).isEqualTo(Penalties.Mode.GRID);
    }

    @Test
    void aGraphThatIsTooLargeIsRefusedAloneWithTheLimitNamed() {
        GnnOptions huge = new GnnOptions(Preset.DEFAULT, 4096, 4096, null, null, null, 1024, null, null, false);
        List<Result> results = solvers.solve(
                List.of(Market.problem(1, Market.linear(GNN).gnn(huge)), Market.problem(1, Market.linear(GNN))));

        assertThat(results).extracting(Result::status).containsExactly(Status.FAILED, Status.DONE);
        assertThat(results.get(0).reason()).contains("--gnn-memory", "1024 MiB");
    }

    @Test
    void aBatchThatOutgrowsTheMemoryGoesInWavesAndIsAnsweredWhole() {
        Options.Builder options = Market.options(GNN_WARM, Objective.GRAPH_COST)
                .presolve(false)
                .gnn(new GnnOptions(Preset.DEFAULT, null, null, null, null, null, 2, 2, null, false));
        try (GnnSolvers small = GnnSolvers.local(new Resources(DeviceChoice.AUTO, 1, 1, 100))) {
            List<Result> results = small.solve(Market.problems(Market.POOL, 0, 12, options));

            assertThat(results).extracting(Result::status).containsOnly(Status.DONE);
            // Only a later wave can find an earlier one's models.
            assertThat(results.get(0).report().model()).isNull();
            assertThat(results.get(11).report().model()).isNotNull();
        }
    }

    @Test
    void workThatIsCancelledBeforeItBeginsIsNotTrained() {
        List<Result> results = solvers.solve(Market.problems(Market.POOL, 0, 3, Market.linear(GNN)), () -> true);

        assertThat(results).extracting(Result::status).containsOnly(Status.CANCELLED);
        assertThat(results).extracting(result -> result.report().epochs()).containsOnly(0);
    }

    @Test
    void settingsOutOfRangeAreRefusedByName() {
        assertThatThrownBy(() -> DeviceChoice.parse("tpu")).hasMessageContaining("auto, cpu, gpu or gpu:N");
        assertThatThrownBy(() -> new Resources(DeviceChoice.AUTO, 1, 1, 0)).hasMessageContaining("--max-models");
        assertThatThrownBy(() -> Market.epochs(Preset.DEFAULT, 0)).hasMessageContaining("gnn.maxEpochs");
        try (GnnSolvers absent = GnnSolvers.local(DeviceChoice.parse("gpu:999"))) {
            assertThatThrownBy(() -> absent.solve(List.of()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--device gpu:999 cannot be used");
        }
    }

    @Test
    void aShortTrainingOvertakesALongOneWhichKeepsItsTeamWhenCancelled() throws Exception {
        // So slow a learning rate keeps the loss falling for far longer than the test runs.
        GnnOptions endless = new GnnOptions(Preset.PAPER, null, null, 0.0, null, 1e-6, null, null, null, false);
        AtomicBoolean cancelled = new AtomicBoolean();
        CountDownLatch started = new CountDownLatch(1);
        List<Result> ended = new ArrayList<>();
        GnnJob slow = new GnnJob(
                Market.problem(3, Market.linear(GNN).gnn(endless)),
                "local",
                0,
                () -> {
                    started.countDown();
                    return Control.within(600_000, cancelled::get);
                },
                ended::add);
        CompletableFuture<Void> running = CompletableFuture.runAsync(() -> solvers.run(List.of(slow)));
        started.await();

        assertThat(solve(Market.problem(1, Market.linear(GNN))).status()).isEqualTo(Status.DONE);
        assertThat(running).isNotDone();
        cancelled.set(true);
        running.get(2, TimeUnit.MINUTES);
        assertThat(ended.get(0).status()).isEqualTo(Status.CANCELLED);
        assertThat(ended.get(0).team()).isNotNull();
        assertThat(ended.get(0).report().storedModel()).isNull();
    }

    @Test
    void aTimeLimitThatHasAllButRunOutStillGivesATeam() {
        Result result = solve(
                Market.problem(3, Market.options(GNN, Objective.GRAPH_COST).timeLimitMs(1)));

        assertThat(result.status()).isEqualTo(Status.DONE);
        assertThat(result.report().epochs()).isLessThan(20);
    }

    private Result solve(Problem problem) {
        return solvers.solve(List.of(problem)).get(0);
    }
}

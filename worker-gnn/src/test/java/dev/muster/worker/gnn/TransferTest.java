package dev.muster.worker.gnn;

import static dev.muster.core.SolverName.GNN;
import static dev.muster.core.SolverName.GNN_POOL;
import static dev.muster.core.SolverName.GNN_RAND;
import static dev.muster.core.SolverName.GNN_SIM;
import static dev.muster.core.SolverName.GNN_WARM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.GnnOptions.Preset;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.tensor.Resources;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The solvers that read the registry. */
class TransferTest {
    private final ModelIndex index = new ModelIndex(100);
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final GnnSolvers solvers = new GnnSolvers(
            Resources.DEFAULTS, index, model -> CompletableFuture.completedFuture(index.add(model)), meters);

    @AfterEach
    void close() {
        solvers.close();
    }

    @Test
    void withNoModelAWarmStartSaysThatItIsColdAndTheOthersSayWhatToDo() {
        assertThat(solve(Market.problem(1, Market.linear(GNN_SIM))).reason()).contains("first solve some tasks");
        assertThat(solve(Market.problem(1, Market.linear(GNN_RAND))).status()).isEqualTo(Status.FAILED);
        assertThat(solve(Market.problem(1, Market.linear(GNN_POOL))).reason()).contains("POST /v1/pools/");

        Result cold = solve(Market.problem(1, Market.linear(GNN_WARM)));
        assertThat(cold.status()).isEqualTo(Status.DONE);
        assertThat(cold.report().note()).contains("started cold");
        assertThat(cold.report().model()).isNull();
        assertThat(meters.get("muster.gnn.registry.lookups")
                        .tag("result", "miss")
                        .counter()
                        .count())
                .isEqualTo(4);
    }

    @Test
    void aForwardPassOfEachStoredModelGivesItsOwnTasksTeam() {
        for (Objective objective : List.of(Objective.LINEAR_COST, Objective.GRAPH_COST)) {
            List<Result> trained = solvers.solve(Market.problems(Market.POOL, 0, 6, Market.options(GNN, objective)));
            List<Result> passed = solvers.solve(Market.problems(Market.POOL, 0, 6, Market.options(GNN_SIM, objective)));

            for (int at = 0; at < trained.size(); at++) {
                assertThat(passed.get(at).team()).isEqualTo(trained.get(at).team());
                assertThat(passed.get(at).report().model())
                        .isEqualTo(trained.get(at).report().storedModel());
                assertThat(passed.get(at).report().similarity()).isEqualTo(1);
            }
        }
    }

    @Test
    void theBestOfThreeRandomModelsCounts() {
        List<Result> trained = solvers.solve(Market.problems(Market.POOL, 0, 3, Market.linear(GNN)));

        Result drawn = solve(Market.problem(2, Market.linear(GNN_RAND)));
        assertThat(drawn.team().value())
                .isGreaterThanOrEqualTo(trained.get(2).team().value());
        assertThat(drawn.report().model()).isNotNull();
    }

    @Test
    void aWarmStartBeginsWithTheStoredTeamAndNamesItsModel() {
        Result trained = solve(Market.problem(4, Market.options(GNN, Objective.GRAPH_COST)));
        Task same = Task.builder("same", Market.task(4).skills()).build();
        Options oneEpoch = Market.options(GNN_WARM, Objective.GRAPH_COST)
                .gnn(Market.epochs(Preset.DEFAULT, 1))
                .build();
        assertThat(solve(Problem.of(Market.POOL, same, oneEpoch)).team().value())
                .isGreaterThanOrEqualTo(trained.team().value());

        Task fewer =
                Task.builder("fewer", Market.task(4).skills().subList(0, 6)).build();
        Result warm = solve(Problem.of(
                Market.POOL,
                fewer,
                Market.options(GNN_WARM, Objective.GRAPH_COST).build()));
        assertThat(warm.report().similarity()).isEqualTo(0.75);
        assertThat(warm.report().model()).isNotNull();
        assertThat(warm.report().epochs()).isLessThan(trained.report().epochs());
    }

    @Test
    void embeddingsFollowIdsWhenThePoolIsReorderedOrLosesAMember() {
        Result trained = solve(Market.problem(4, Market.linear(GNN)));
        PoolBuilder reordered = Pool.builder().add(Expert.of("newcomer", 99, "s15", "juggling"));
        Market.POOL
                .experts()
                .sorted(Comparator.comparing(Expert::id).reversed())
                .forEach(reordered::add);
        Options sim = Market.linear(GNN_SIM).build();
        assertThat(solve(Problem.of(reordered.build(), Market.task(4), sim))
                        .team()
                        .members())
                .containsExactlyInAnyOrderElementsOf(trained.team().members());

        String leaver = trained.team().members().get(0);
        Pool smaller = Market.POOL.patched(new Patch(List.of(), List.of(leaver), List.of(), List.of()));
        assertThat(solve(Problem.of(smaller, Market.task(4), sim)).team().members())
                .isNotEmpty()
                .doesNotContain(leaver);
    }

    @Test
    void aModelWhoseWeightsDoNotFitIsSkippedAndCounted() {
        solve(Market.problem(4, Market.linear(GNN)));
        StoredModel sound = index.list().get(0);
        ModelIndex other = new ModelIndex(10);
        other.add(new StoredModel(
                sound.info(),
                sound.embeddingSize(),
                sound.hiddenSize(),
                sound.experts(),
                sound.skills(),
                sound.embeddings(),
                new float[3]));
        try (GnnSolvers reader = new GnnSolvers(
                Resources.DEFAULTS, other, model -> CompletableFuture.completedFuture(0), new SimpleMeterRegistry())) {
            Result result = reader.solve(List.of(Market.problem(4, Market.linear(GNN_WARM))))
                    .get(0);
            assertThat(result.report().note()).contains("started cold");
        }
        assertThat(other.damaged()).isEqualTo(1);
    }

    @Test
    void aPoolModelLearnsToAnswerUnseenTasksEvenOnceEveryExpertIsNew() {
        Options.Builder options = Market.linear(GNN_POOL);
        List<Task> tasks = IntStream.range(100, 230).mapToObj(Market::task).toList();
        List<Problem> unseen = new ArrayList<>(Market.problems(Market.POOL, 0, 20, options));
        unseen.addAll(Market.problems(Market.pool("new", 2), 0, 20, options));
        solvers.trainPool(
                Market.POOL, options.gnn(Market.epochs(Preset.DEFAULT, 1)).build(), tasks);
        assertThat(Market.quality(unseen, solvers.solve(unseen))).isLessThan(0.8);

        Result training = solvers.trainPool(
                Market.POOL, options.gnn(Market.epochs(Preset.DEFAULT, 200)).build(), tasks);
        List<Result> answers = solvers.solve(unseen);

        assertThat(Market.quality(unseen.subList(0, 20), answers.subList(0, 20)))
                .isGreaterThan(0.95);
        assertThat(Market.quality(unseen.subList(20, 40), answers.subList(20, 40)))
                .isGreaterThan(0.95);
        assertThat(answers.get(0).report().model()).isEqualTo(training.report().storedModel());
        assertThat(index.size()).isEqualTo(1);
    }

    @Test
    void aTrainingThatIsCancelledOrHasNothingToLearnStoresNoModel() {
        Options options = Market.linear(GNN_POOL).build();
        Result cancelled = solvers.trainPool("p", 1, Market.POOL, options, List.of(), Control.within(1000, () -> true));
        Result idle =
                solvers.trainPool(Market.POOL, options.toBuilder().lambda(0).build(), List.of());

        assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
        assertThat(idle.reason()).contains("raise lambda");
        assertThat(index.size()).isZero();
    }

    private Result solve(Problem problem) {
        return solvers.solve(List.of(problem)).get(0);
    }
}

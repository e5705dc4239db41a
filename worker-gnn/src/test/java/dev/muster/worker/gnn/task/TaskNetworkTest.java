package dev.muster.worker.gnn.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.SolverName;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.qubo.Formulation;
import dev.muster.worker.gnn.Market;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.Leaks;
import dev.muster.worker.gnn.tensor.Parameter;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.Torch;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A task's training, on the test's own thread. */
class TaskNetworkTest {
    private static final Options.Builder COMBINED = Market.options(SolverName.GNN, Objective.COMBINED_COST);

    private final Torch torch = Torch.open(Resources.DEFAULTS);

    @AfterEach
    void free() {
        torch.close();
    }

    @Test
    void gradientsReachEveryWeightAndEmbedding() {
        TrainingRun run = run(3, COMBINED);
        NetworkShape shape = run.settings.shape();
        InitialParameters initial = run.initial();
        Parameter embeddings = new Parameter(
                torch.tensor(initial.embeddings, 1, run.nodes(), (long) shape.embeddingSize() * shape.starts()), 0.9);
        Parameter weights = new Parameter(torch.tensor(initial.weights, 1, shape.weightCount()), 0.9);
        TaskNetwork network = new TaskNetwork(torch, shape, List.of(run.graph), run.nodes());
        Loss loss = new Loss(torch, List.of(run.energy), run.nodes());

        Torch.differentiate(Torch.recording(
                () -> loss.of(network.forward(embeddings.value, weights.value, null), torch.scalar(0.1))));

        assertThat(weights.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
        assertThat(embeddings.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
    }

    @ParameterizedTest
    @EnumSource(GnnOptions.Preset.class)
    void theLossFalls(GnnOptions.Preset preset) {
        TrainingRun run = run(3, Market.linear(SolverName.GNN).gnn(Market.epochs(preset, 40)));
        train(List.of(run));

        List<Double> losses = run.curve.points();
        assertThat(losses).hasSize(40);
        assertThat(losses.get(39)).isLessThan(0.9 * losses.get(0));
    }

    @ParameterizedTest
    @EnumSource(names = {"LINEAR_COST", "GRAPH_COST", "MAX_K_COVER"})
    void aTaskTrainsAlikeWhateverSharesItsTensors(Objective objective) {
        GnnOptions withDropout =
                new GnnOptions(GnnOptions.Preset.DEFAULT, null, null, 0.1, null, null, 4, null, null, false);
        Options.Builder options = Market.options(SolverName.GNN, objective).gnn(withDropout);
        TrainingRun alone = run(2, options);
        train(List.of(alone));
        List<TrainingRun> together =
                IntStream.range(0, 10).mapToObj(number -> run(number, options)).toList();
        train(together);

        TrainingRun shared = together.get(2);
        assertThat(together).anyMatch(other -> other.nodes() > shared.nodes());
        assertThat(shared.curve.epochs()).isEqualTo(alone.curve.epochs());
        assertThat(shared.rounding.best().loss).isEqualTo(alone.rounding.best().loss);
        for (int at = 0; at < alone.curve.points().size(); at++) {
            assertThat(shared.curve.points().get(at))
                    .isCloseTo(alone.curve.points().get(at), within(0.5));
        }
    }

    @Test
    void aLossThatTurnsNanFailsThatTaskAloneAndRowsAreDroppedCleanly() {
        TrainingRun alone = run(1, COMBINED);
        train(List.of(alone));
        List<TrainingRun> runs = List.of(run(0, COMBINED), run(1, COMBINED), run(2, COMBINED));
        runs.get(0).energy.linear[0] = Float.NaN;
        train(runs);

        assertThat(runs.get(0).ended)
                .failsWithin(Duration.ZERO)
                .withThrowableThat()
                .withMessageContaining("NaN");
        assertThat(runs.get(1).ended).isCompleted();
        assertThat(runs.get(2).ended).isCompleted();
        assertThat(runs.get(1).rounding.best().loss).isEqualTo(alone.rounding.best().loss);
    }

    @Test
    void aStartSurvivesBeingStoredAndSpreadAgain() {
        NetworkShape many = new NetworkShape(3, 4, true, 5);
        NetworkShape one = many.withStarts(1);
        float[] weights = many.randomWeights(new SplittableRandom(1), 1, 1, 0);
        IntStream.range(many.sharedCount(), weights.length).forEach(at -> weights[at] = at);
        float[] stored = new float[one.weightCount()];
        many.copyStart(weights, 2, one, stored, 0);
        float[] again = weights.clone();
        one.copyStart(stored, 0, many, again, 2);

        assertThat(again).isEqualTo(weights);
        assertThat(stored[stored.length - 1]).isEqualTo(weights[weights.length - 3]);
    }

    @Test
    void noTensorOutlivesItsStepOrItsTraining() {
        Leaks.assertNone(torch, new TrainingBatch(List.of(run(1, COMBINED))));
    }

    private void train(List<TrainingRun> runs) {
        TrainingBatch batch = new TrainingBatch(runs);
        for (boolean more = true; more; ) {
            more = batch.step(torch);
        }
        batch.close();
    }

    private static TrainingRun run(int number, Options.Builder options) {
        Instance instance = Presolve.reduced(Market.problem(number, options));
        Graph graph = Graph.of(instance, Resources.DEFAULTS);
        TrainingSettings settings = TrainingSettings.of(options.build(), graph.nodes(), false);
        Energy energy = settings.isPublished()
                ? Energy.qubo(Formulation.of(instance, Penalties.DERIVED), true, Resources.DEFAULTS)
                : Energy.expected(instance, graph);
        return new TrainingRun(instance, graph, energy, settings, null, () -> Control.within(600_000));
    }
}

package dev.muster.worker.gnn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.search.Instance;
import dev.muster.core.search.Presolve;
import dev.muster.core.search.TeamState;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tensor code, on the test's own thread. */
class NetworkTest {
    private static final Options.Builder COMBINED = Market.options(SolverName.GNN, Objective.COMBINED_COST);

    private final Torch torch = Torch.open(Resources.DEFAULTS);

    @AfterEach
    void free() {
        torch.close();
    }

    @Test
    void gradientsReachEveryWeightAndEmbedding() {
        Run run = run(3, COMBINED);
        Layout layout = run.settings.layout();
        Origin origin = run.origin();
        Parameter embeddings = new Parameter(
                torch.tensor(origin.embeddings, 1, run.nodes(), (long) layout.embeddingSize() * layout.starts()), 0.9);
        Parameter weights = new Parameter(torch.tensor(origin.weights, 1, layout.weightCount()), 0.9);
        Network network = new Network(torch, layout, List.of(run.graph), run.nodes());
        Loss loss = new Loss(torch, List.of(run.energy), run.nodes());

        Torch.differentiate(Torch.recording(
                () -> loss.of(network.forward(embeddings.value, weights.value, null), torch.scalar(0.1))));

        assertThat(weights.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
        assertThat(embeddings.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
    }

    @Test
    void gradientsReachEveryWeightOfThePoolModel() {
        List<Example> examples = IntStream.range(0, 8)
                .mapToObj(number -> Market.problem(number, COMBINED))
                .map(problem -> Problem.of(
                        Market.POOL, problem.task().toBuilder().maxSize(3).build(), problem.options()))
                .map(problem -> new Example(Presolve.reduced(problem), Resources.DEFAULTS))
                .toList();
        // Positive weights leave no ReLU dead, which would hide a part that is not wired in.
        float[] first = Loss.filled(PoolNetwork.weightCount(4, true), 0.05);
        Parameter weights = new Parameter(torch.tensor(first, first.length), 0.9);

        PoolTraining.backpropagate(torch, weights, examples, 4, 0);

        assertThat(weights.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
    }

    @ParameterizedTest
    @EnumSource(GnnOptions.Preset.class)
    void theLossFalls(GnnOptions.Preset preset) {
        Run run = run(3, Market.linear(SolverName.GNN).gnn(Market.epochs(preset, 40)));
        train(List.of(run));

        List<Double> losses = run.curve.points();
        assertThat(losses).hasSize(40);
        assertThat(losses.get(39)).isLessThan(0.9 * losses.get(0));
    }

    @Test
    void theExpectedLossOfASureTeamIsItsShortfall() {
        Run run = run(4, COMBINED);
        int[] team = {0, 2, 5};
        TeamState state = new TeamState(run.instance);
        state.reset(team);
        float[] logits = Loss.filled(run.nodes(), -30);
        IntStream.of(team).forEach(member -> logits[member] = 30);

        assertThat(loss(run.energy, logits) * run.energy.unit).isCloseTo(state.loss(), within(1e-2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theRelaxedQuboAgreesWithQAtEveryCorner(boolean published) {
        Instance instance = Presolve.reduced(Market.problem(4, Market.options(SolverName.GNN, Objective.MAX_K_COVER)));
        Formulation formulation = Formulation.of(instance, Penalties.DERIVED);
        Energy energy = Energy.qubo(formulation, published, Resources.DEFAULTS);
        Random random = new Random(1);
        for (int corner = 0; corner < 10; corner++) {
            boolean[] y = new boolean[formulation.size()];
            float[] logits = new float[y.length];
            for (int variable = 0; variable < y.length; variable++) {
                y[variable] = random.nextInt(3) == 0;
                int skills = instance.skillCount();
                int graphNodes = skills + instance.candidateCount();
                int node = variable < graphNodes ? Math.floorMod(variable - skills, graphNodes) : variable;
                logits[node] = y[variable] ? 30 : -30;
            }
            assertThat(loss(energy, logits) * energy.unit + energy.constant)
                    .isCloseTo(formulation.energy(y) + instance.idealValue(), within(0.1));
        }
    }

    @Test
    void aGainIsTheLossWithoutTheCandidateLessTheLossWithThem() {
        Problem problem = Problem.of(
                Market.POOL, Market.task(4).toBuilder().maxSize(2).budget(70.0).build(), COMBINED.build());
        Energy energy = new Example(Presolve.reduced(problem), Resources.DEFAULTS).energy;
        int nodes = energy.variables;
        float[] logits = new float[nodes];
        Random random = new Random(2);
        IntStream.range(0, nodes).forEach(node -> logits[node] = (float) (random.nextGaussian() - 3));
        NDArray tensor = torch.tensor(logits, 1, nodes, 1);
        float[] gains = new Gains(torch, new Loss(torch, List.of(energy), nodes), List.of(energy), nodes)
                .of(tensor, Activation.sigmoid(tensor))
                .toFloatArray();

        for (int node = 0; node < 5; node++) {
            float[] sure = logits.clone();
            sure[node] = -30;
            double without = loss(energy, sure);
            sure[node] = 30;
            assertThat((double) gains[node]).isCloseTo(without - loss(energy, sure), within(1e-3));
        }
    }

    @Test
    void aLargeGraphGetsASparseProductThatIsRightBothWays() {
        int size = 200;
        Entries shift = new Entries();
        IntStream.range(0, size).forEach(row -> shift.add(row, (row + 1) % size, row + 1));
        Operator operator = new Operator(torch, List.of(new Entries(), shift), size, size);
        float[] values = new float[2 * size];
        IntStream.range(0, values.length).forEach(at -> values[at] = at);
        Parameter input = new Parameter(torch.tensor(values, 2, size, 1), 0.9);

        NDArray product = Torch.recording(() -> operator.times(input.value));
        Torch.differentiate(product);

        assertThat(operator.isSparse()).isTrue();
        assertThat(product.getFloat(0, 7, 0)).isZero();
        assertThat(product.getFloat(1, 7, 0)).isEqualTo(8f * (size + 8));
        assertThat(input.value.getGradient().getFloat(1, 8, 0)).isEqualTo(8f);
    }

    @ParameterizedTest
    @EnumSource(names = {"LINEAR_COST", "GRAPH_COST", "MAX_K_COVER"})
    void aTaskTrainsAlikeWhateverSharesItsTensors(Objective objective) {
        GnnOptions withDropout =
                new GnnOptions(GnnOptions.Preset.DEFAULT, null, null, 0.1, null, null, 4, null, null, false);
        Options.Builder options = Market.options(SolverName.GNN, objective).gnn(withDropout);
        Run alone = run(2, options);
        train(List.of(alone));
        List<Run> together =
                IntStream.range(0, 10).mapToObj(number -> run(number, options)).toList();
        train(together);

        Run shared = together.get(2);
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
        Run alone = run(1, COMBINED);
        train(List.of(alone));
        List<Run> runs = List.of(run(0, COMBINED), run(1, COMBINED), run(2, COMBINED));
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
    void noTensorOutlivesItsStepOrItsTraining() {
        Example example = new Example(Presolve.reduced(Market.problem(1, COMBINED)), Resources.DEFAULTS);
        for (Steps steps : List.of(
                new Cohort(List.of(run(1, COMBINED))),
                new PoolTraining(List.of(example), COMBINED.build(), Control.within(600_000)))) {
            steps.step(torch);
            int held = torch.tensorCount();
            steps.step(torch);
            steps.step(torch);
            assertThat(torch.tensorCount()).isPositive().isEqualTo(held);
            steps.close();
            assertThat(torch.tensorCount()).isZero();
        }
    }

    @Test
    void aStartSurvivesBeingStoredAndSpreadAgain() {
        Layout many = new Layout(3, 4, true, 5);
        Layout one = many.withStarts(1);
        float[] weights = many.randomWeights(new SplittableRandom(1), 1, 1, 0);
        IntStream.range(many.sharedCount(), weights.length).forEach(at -> weights[at] = at);
        float[] stored = new float[one.weightCount()];
        many.copyStart(weights, 2, one, stored, 0);
        float[] again = weights.clone();
        one.copyStart(stored, 0, many, again, 2);

        assertThat(again).isEqualTo(weights);
        assertThat(stored[stored.length - 1]).isEqualTo(weights[weights.length - 3]);
    }

    private double loss(Energy energy, float[] logits) {
        return new Loss(torch, List.of(energy), logits.length)
                .of(torch.tensor(logits, 1, logits.length, 1), torch.scalar(0))
                .toFloatArray()[0];
    }

    private void train(List<Run> runs) {
        Cohort cohort = new Cohort(runs);
        for (boolean more = true; more; ) {
            more = cohort.step(torch);
        }
        cohort.close();
    }

    private static Run run(int number, Options.Builder options) {
        Instance instance = Presolve.reduced(Market.problem(number, options));
        Graph graph = Graph.of(instance, Resources.DEFAULTS);
        Settings settings = Settings.of(options.build(), graph.nodes(), false);
        Energy energy = settings.isPublished()
                ? Energy.qubo(Formulation.of(instance, Penalties.DERIVED), true, Resources.DEFAULTS)
                : Energy.expected(instance, graph);
        return new Run(instance, graph, energy, settings, null, () -> Control.within(600_000));
    }
}

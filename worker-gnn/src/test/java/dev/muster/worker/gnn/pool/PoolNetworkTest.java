package dev.muster.worker.gnn.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import dev.muster.core.Control;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import dev.muster.core.presolve.Presolve;
import dev.muster.worker.gnn.Market;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.Leaks;
import dev.muster.worker.gnn.tensor.Parameter;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PoolNetworkTest {
    private static final Options.Builder COMBINED = Market.options(SolverName.GNN, Objective.COMBINED_COST);

    private final Torch torch = Torch.open(Resources.DEFAULTS);

    @AfterEach
    void free() {
        torch.close();
    }

    @Test
    void gradientsReachEveryWeightOfThePoolModel() {
        List<TaskFeatures> examples = IntStream.range(0, 8)
                .mapToObj(number -> Market.problem(number, COMBINED))
                .map(problem -> Problem.of(
                        Market.POOL, problem.task().toBuilder().maxSize(3).build(), problem.options()))
                .map(problem -> new TaskFeatures(Presolve.reduced(problem), Resources.DEFAULTS))
                .toList();
        // Positive weights leave no ReLU dead, which would hide a part that is not wired in.
        float[] first = Loss.filled(PoolNetwork.weightCount(4, true), 0.05);
        Parameter weights = new Parameter(torch.tensor(first, first.length), 0.9);

        PoolTraining.backpropagate(torch, weights, examples, 4, 0);

        assertThat(weights.value.getGradient().toFloatArray()).doesNotContain(0f, Float.NaN);
    }

    @Test
    void aGainIsTheLossWithoutTheCandidateLessTheLossWithThem() {
        Problem problem = Problem.of(
                Market.POOL, Market.task(4).toBuilder().maxSize(2).budget(70.0).build(), COMBINED.build());
        Energy energy = new TaskFeatures(Presolve.reduced(problem), Resources.DEFAULTS).energy;
        int nodes = energy.variables;
        float[] logits = new float[nodes];
        Random random = new Random(2);
        IntStream.range(0, nodes).forEach(node -> logits[node] = (float) (random.nextGaussian() - 3));
        NDArray tensor = torch.tensor(logits, 1, nodes, 1);
        float[] gains = new MarginalGains(torch, new Loss(torch, List.of(energy), nodes), List.of(energy), nodes)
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
    void noTensorOutlivesItsStepOrItsTraining() {
        TaskFeatures example = new TaskFeatures(Presolve.reduced(Market.problem(1, COMBINED)), Resources.DEFAULTS);

        Leaks.assertNone(torch, new PoolTraining(List.of(example), COMBINED.build(), Control.within(600_000)));
    }

    private double loss(Energy energy, float[] logits) {
        return new Loss(torch, List.of(energy), logits.length)
                .of(torch.tensor(logits, 1, logits.length, 1), torch.scalar(0))
                .toFloatArray()[0];
    }
}

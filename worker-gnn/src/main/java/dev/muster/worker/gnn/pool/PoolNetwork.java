package dev.muster.worker.gnn.pool;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import ai.djl.nn.Activation;
import dev.muster.worker.gnn.graph.AdjacencyMatrices;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The task-conditioned network, on the graphs of several tasks. All tasks and rounds share its weights.
 *
 * <p>In each round a node hears from its neighbours, and a candidate also sees their present chance, their {@link
 * Gains gain}, and how that compares with the best outsider's. Those inputs carry no gradient. Each start begins from
 * another of the candidates who are best alone, so one pass gives several teams.
 */
public final class PoolNetwork {
    static final int DEFAULT_WIDTH = 16;
    static final int DEFAULT_STARTS = 8;

    private static final int ROUNDS = 6;
    private static final int SIGNALS = 4;
    private static final int[] OVER_NODES = {1};
    private static final float SURE = 12;
    /** Lets small steps of the weights move a logit far. */
    private static final float OUTPUT_GAIN = 4;
    /** Orders candidates of equal gain, who would otherwise all join or all stay out. */
    private static final float TIE_BREAK = 0.01f;

    final Loss loss;

    private final Torch torch;
    private final long tasks;
    private final int nodes;
    private final int starts;
    private final int width;
    private final List<DeviceMatrices> adjacency;
    private final MarginalGains gains;
    private final NDArray features;
    private final NDArray firstLogits;
    private final NDArray prior;
    private final NDArray tieBreaks;

    PoolNetwork(Torch torch, List<TaskFeatures> examples, int width, int starts) {
        this.torch = torch;
        this.width = width;
        this.starts = starts;
        tasks = examples.size();
        nodes = examples.stream().mapToInt(TaskFeatures::nodes).max().orElseThrow();
        List<Energy> energies = examples.stream().map(each -> each.energy).toList();
        adjacency = AdjacencyMatrices.of(
                torch, examples.stream().map(each -> each.graph).toList(), nodes);
        loss = new Loss(torch, energies, nodes);
        gains = new MarginalGains(torch, loss, energies, nodes);
        features = Loss.columns(torch, examples, nodes * TaskFeatures.FEATURES, TaskFeatures::features)
                .reshape(-1, TaskFeatures.FEATURES);
        firstLogits =
                Loss.columns(torch, examples, nodes * starts, this::firstLogits).reshape(tasks, nodes, starts);
        prior = Loss.columns(torch, examples, 1, each -> Loss.filled(1, -Math.log(each.ranking.length)));
        tieBreaks = Loss.columns(torch, examples, nodes, this::tieBreaks);
    }

    /** The rows of each matrix, all {@code width} wide: features, signals, own state, each relation, the output. */
    private static List<Integer> rows(int width, boolean hasPairs) {
        List<Integer> rows = new ArrayList<>(List.of(TaskFeatures.FEATURES, SIGNALS));
        for (int source = 0; source <= AdjacencyMatrices.count(hasPairs); source++) {
            rows.add(width);
        }
        rows.add(1);
        return rows;
    }

    public static int weightCount(int width, boolean hasPairs) {
        return width
                * rows(width, hasPairs).stream().mapToInt(Integer::intValue).sum();
    }

    static float[] randomWeights(int width, boolean hasPairs, SplittableRandom random) {
        float[] weights = new float[weightCount(width, hasPairs)];
        int next = 0;
        for (int rows : rows(width, hasPairs)) {
            double deviation = rows == 1 ? 0.1 / Math.sqrt(width) : 0.6 / Math.sqrt(rows);
            for (int at = 0; at < rows * width; at++) {
                weights[next++] = (float) (random.nextGaussian() * deviation);
            }
        }
        return weights;
    }

    /** An estimate of what one task takes on the device, padded to this many nodes, with every round kept. */
    static long bytes(TaskFeatures example, int nodes, int width, int starts) {
        long numbers = (long) nodes * starts * ROUNDS * (12L * width + 48);
        return Float.BYTES * numbers + example.graph.bytes() + 2 * example.energy.bytes();
    }

    /** The logits after each round, as {@code [task, node, start]}. */
    List<NDArray> forward(NDArray weights) {
        List<Integer> rows = rows(width, adjacency.size() > 1);
        long[] cuts = new long[rows.size() - 1];
        for (int part = 0, end = 0; part < cuts.length; part++) {
            end += rows.get(part);
            cuts[part] = end;
        }
        NDList matrices = weights.reshape(-1, width).split(cuts, 0);
        NDArray output = matrices.get(rows.size() - 1).reshape(width, 1).mul(torch.scalar(OUTPUT_GAIN));
        NDArray input =
                features.matMul(matrices.get(0)).tile(new long[] {1, starts}).reshape(-1, width);

        List<NDArray> rounds = new ArrayList<>();
        NDArray logits = firstLogits;
        NDArray state = Activation.relu(input);
        for (int round = 0; round < ROUNDS; round++) {
            NDArray sum = input.add(signals(logits.stopGradient()).matMul(matrices.get(1)))
                    .add(state.matMul(matrices.get(2)));
            for (int relation = 0; relation < adjacency.size(); relation++) {
                NDArray messages = adjacency.get(relation).times(state.reshape(tasks, nodes, -1));
                sum = sum.add(messages.reshape(-1, width).matMul(matrices.get(3 + relation)));
            }
            state = Activation.relu(sum);
            logits = state.matMul(output).reshape(tasks, nodes, starts).add(prior);
            rounds.add(logits);
        }
        return rounds;
    }

    /** {@code [task × node × start, signal]}. */
    private NDArray signals(NDArray rawLogits) {
        NDArray logits = rawLogits.clip(-SURE, SURE);
        NDArray chances = Activation.sigmoid(logits).mul(loss.mask);
        NDArray gain = gains.of(logits, chances).clip(-1e3, 1e3).mul(loss.mask);
        NDArray claim = gain.mul(loss.mask.sub(chances.round())).sub(tieBreaks);
        NDArray lead = claim.sub(Activation.relu(claim.max(OVER_NODES, true)));
        NDArray leads = lead.gte(torch.scalar(0)).toType(DataType.FLOAT32, false);
        NDList signals = new NDList(chances, gain.tanh(), lead.tanh(), leads);
        return NDArrays.stack(signals).reshape(SIGNALS, -1).transpose();
    }

    private float[] firstLogits(TaskFeatures example) {
        float[] logits = Loss.filled(nodes * starts, -SURE);
        for (int start = 0; start < Math.min(starts, example.ranking.length); start++) {
            logits[example.ranking[start] * starts + start] = SURE;
        }
        return logits;
    }

    private float[] tieBreaks(TaskFeatures example) {
        float[] handicaps = Loss.filled(nodes, TIE_BREAK);
        for (int rank = 0; rank < example.ranking.length; rank++) {
            handicaps[example.ranking[rank]] = TIE_BREAK * (rank + 1) / example.ranking.length;
        }
        return handicaps;
    }
}

package dev.muster.worker.gnn.pool;

import static java.util.Objects.requireNonNullElse;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.LossCurve;
import dev.muster.worker.gnn.registry.ModelInfos;
import dev.muster.worker.gnn.tensor.Await;
import dev.muster.worker.gnn.tensor.DeviceWork;
import dev.muster.worker.gnn.tensor.Parameter;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Trains a {@link PoolNetwork} on the expected value of its teams, with no labels: a few tasks a step. */
public final class PoolTraining implements DeviceWork {
    private static final int DEFAULT_STEPS = 600;
    private static final double DEFAULT_LEARNING_RATE = 0.01;
    /** Without this pull towards 0.5, outputs saturate at "take everyone" before the network has learnt anything. */
    private static final double FIRST_ALPHA = -1;

    private static final int TRAINING_STARTS = 2;
    private static final int MOST_TASKS_A_STEP = 32;
    private static final int MOST_NODES_A_STEP = 2048;

    private final int width;
    private final LossCurve curve = new LossCurve();
    /** The trained weights. */
    private final CompletableFuture<float[]> ended = new CompletableFuture<>();

    /** Smallest first, so that neighbours in the list need little padding. */
    private final List<TaskFeatures> examples;

    private final Options options;
    private final Control control;
    private final SplittableRandom random;
    private final int steps;
    private final double learningRate;
    private final long bytes;
    private @Nullable Torch owner;
    private @Nullable Parameter weights;

    public PoolTraining(List<TaskFeatures> examples, Options options, Control control) {
        this.examples = examples.stream()
                .sorted(Comparator.comparingInt(TaskFeatures::nodes))
                .toList();
        this.options = options;
        this.control = control;
        random = new SplittableRandom(options.seed());
        width = requireNonNullElse(options.gnn().hiddenSize(), PoolNetwork.DEFAULT_WIDTH);
        steps = requireNonNullElse(options.gnn().maxEpochs(), DEFAULT_STEPS);
        learningRate = requireNonNullElse(options.gnn().learningRate(), DEFAULT_LEARNING_RATE);
        TaskFeatures largest = this.examples.get(examples.size() - 1);
        bytes = PoolNetwork.bytes(largest, Math.max(largest.nodes(), MOST_NODES_A_STEP), width, TRAINING_STARTS)
                + 8L * Float.BYTES * PoolNetwork.weightCount(width, largest.graph.hasPairs);
    }

    /** Waits for the last step, and gives the model to file under this pool. */
    public StoredModel awaitModel(String pool, long poolVersion) {
        float[] trained = Await.result(ended);
        return new StoredModel(
                ModelInfos.ofPool(pool, poolVersion, options, curve),
                TaskFeatures.FEATURES,
                width,
                List.of(),
                List.of(),
                new float[0],
                trained);
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public boolean step(Torch torch) {
        if (owner == null || weights == null) {
            owner = torch.child();
            float[] first = PoolNetwork.randomWeights(width, examples.get(0).graph.hasPairs, random);
            weights = new Parameter(owner.tensor(first, first.length), 0.99);
        }
        // The rate and α go to 0 with the steps, or with the time if that would run out first.
        double spent = (double) control.elapsedNanos() / (control.elapsedNanos() + control.remainingNanos());
        double progress = Math.max((double) curve.epochs() / steps, 2 * spent - 1);
        try (NDScope unused = new NDScope()) {
            curve.add(backpropagate(owner, weights, draw(), width, FIRST_ALPHA * (1 - progress)));
            weights.descend(learningRate * (1 - progress));
        }
        if (curve.epochs() < steps && !control.shouldStop()) {
            return true;
        }
        ended.complete(weights.value.toFloatArray());
        return false;
    }

    /** Adds to the gradient, and returns the mean loss after the last round, in the objective's units. */
    static double backpropagate(Torch torch, Parameter weights, List<TaskFeatures> batch, int width, double weight) {
        PoolNetwork network = new PoolNetwork(torch, batch, width, TRAINING_STARTS);
        NDArray alpha = torch.scalar(weight);
        List<NDArray> losses = new ArrayList<>();
        // Every round is scored, which gives the early ones a short path to the loss.
        Torch.differentiate(Torch.recording(() -> {
            network.forward(weights.value).forEach(logits -> losses.add(network.loss.of(logits, alpha)));
            return losses.stream().reduce(NDArray::add).orElseThrow().mean();
        }));
        float[] last = losses.get(losses.size() - 1).toFloatArray();
        double total = 0;
        for (int at = 0; at < last.length; at++) {
            total += last[at] * batch.get(at / TRAINING_STARTS).energy.unit;
        }
        if (!Double.isFinite(total)) {
            throw new ArithmeticException("the loss turned NaN or infinite; lower gnn.learningRate");
        }
        return total / last.length;
    }

    @Override
    public void fail(Throwable cause) {
        ended.completeExceptionally(cause);
    }

    @Override
    public void close() {
        if (owner != null) {
            owner.close();
        }
    }

    /** A random task, and others from the half of the list that lies below it. */
    private List<TaskFeatures> draw() {
        int largest = random.nextInt(examples.size());
        int count = Math.min(
                MOST_TASKS_A_STEP, MOST_NODES_A_STEP / examples.get(largest).nodes());
        List<TaskFeatures> batch = new ArrayList<>(List.of(examples.get(largest)));
        while (batch.size() < count) {
            batch.add(examples.get(random.nextInt(Math.max(0, largest - examples.size() / 2), largest + 1)));
        }
        return batch;
    }
}

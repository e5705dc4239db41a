package dev.muster.worker.gnn.task;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.DeviceWork;
import dev.muster.worker.gnn.tensor.Parameter;
import dev.muster.worker.gnn.tensor.Torch;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs with equal settings that train in one set of tensors, an epoch a step. Each ends when its own rule says. */
final class TrainingBatch implements DeviceWork {
    private final TrainingSettings settings;
    private final int nodes;
    private final long bytes;
    /** By row of the tensors. Runs that are over keep their rows until it pays to drop them. */
    private List<TrainingRun> runs;

    private @Nullable Tensors tensors;
    private int epoch;

    TrainingBatch(List<TrainingRun> runs) {
        this.runs = List.copyOf(runs);
        settings = runs.get(0).settings;
        nodes = runs.stream().mapToInt(TrainingRun::nodes).max().orElseThrow();
        bytes = runs.stream().mapToLong(run -> run.bytes(nodes)).sum();
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public boolean step(Torch torch) {
        if (tensors == null) {
            runs = runs.stream().filter(TrainingRun::begin).toList();
            if (runs.isEmpty()) {
                return false;
            }
            tensors = start(torch.child());
        }
        try (NDScope unused = new NDScope()) {
            tensors.train();
        }
        epoch++;
        long[] active = IntStream.range(0, runs.size())
                .filter(row -> !runs.get(row).isOver())
                .asLongStream()
                .toArray();
        if (active.length > 0 && 3 * active.length <= 2 * runs.size()) {
            dropEnded(torch.child(), tensors, active);
        }
        return active.length > 0;
    }

    @Override
    public void fail(Throwable cause) {
        runs.forEach(run -> run.fail(cause));
    }

    @Override
    public void close() {
        if (tensors != null) {
            tensors.owner.close();
        }
    }

    private Tensors start(Torch owner) {
        try {
            NetworkShape shape = settings.shape();
            int width = shape.starts() * shape.embeddingSize();
            List<InitialParameters> initials =
                    runs.stream().map(TrainingRun::initial).toList();
            NDArray embeddings = Loss.columns(owner, initials, nodes * width, initial -> initial.embeddings);
            NDArray weights = Loss.columns(owner, initials, shape.weightCount(), initial -> initial.weights);
            return new Tensors(
                    owner,
                    new Parameter(embeddings.reshape(runs.size(), nodes, width), settings.varianceDecay()),
                    new Parameter(weights.reshape(runs.size(), -1), settings.varianceDecay()));
        } catch (RuntimeException | OutOfMemoryError failure) {
            owner.close();
            throw failure;
        }
    }

    private void dropEnded(Torch owner, Tensors old, long[] active) {
        try {
            NDArray rows = owner.indices(active, active.length);
            runs = runs.stream().filter(run -> !run.isOver()).toList();
            tensors = new Tensors(owner, old.embeddings.keep(rows), old.weights.keep(rows));
            old.owner.close();
        } catch (RuntimeException | OutOfMemoryError failure) {
            owner.close();
            throw failure;
        }
    }

    /** What the device holds for the present rows. */
    private final class Tensors {
        final Torch owner;
        final Parameter embeddings;
        final Parameter weights;
        /** With no network, the embeddings are the logits. */
        private final @Nullable TaskNetwork network;

        private final Loss loss;
        private final NDArray firstAlpha;
        private final NDArray alphaRise;

        Tensors(Torch owner, Parameter embeddings, Parameter weights) {
            this.owner = owner;
            this.embeddings = embeddings;
            this.weights = weights;
            List<Energy> energies = runs.stream().map(run -> run.energy).toList();
            List<Graph> graphs = runs.stream().map(run -> run.graph).toList();
            network = settings.hasNetwork() ? new TaskNetwork(owner, settings.shape(), graphs, nodes) : null;
            loss = new Loss(owner, energies, nodes);
            firstAlpha = Loss.columns(owner, energies, 1, each -> Loss.filled(1, settings.firstAlpha(each.unit)));
            alphaRise = Loss.columns(owner, energies, 1, each -> Loss.filled(1, settings.lastAlpha(each.unit)))
                    .sub(firstAlpha);
        }

        void train() {
            double annealed = Math.min(1, (double) epoch / settings.annealingEpochs());
            NDArray alpha = alphaRise.mul(owner.scalar(annealed)).add(firstAlpha);
            NDArray dropout = dropout();
            NDArray logits = Torch.recording(() ->
                    network == null ? embeddings.value : network.forward(embeddings.value, weights.value, dropout));
            NDArray losses = Torch.recording(() -> loss.of(logits, alpha));
            report(Torch.read(logits), Torch.read(losses));

            Torch.differentiate(losses);
            embeddings.descend(settings.learningRate());
            if (network != null) {
                weights.descend(settings.weightLearningRate());
            }
        }

        private void report(FloatBuffer logits, FloatBuffer losses) {
            FloatBuffer embedded = null;
            FloatBuffer weighted = null;
            for (int row = 0; row < runs.size(); row++) {
                TrainingRun run = runs.get(row);
                if (run.isOver()) {
                    continue;
                }
                run.observe(logits, losses, row, nodes);
                if (run.wantsParameters()) {
                    if (embedded == null || weighted == null) {
                        embedded = Torch.read(embeddings.value);
                        weighted = Torch.read(weights.value);
                    }
                    run.keep(embedded, weighted, row, nodes);
                }
                if (run.isOver()) {
                    run.ended.complete(run);
                }
            }
        }

        private @Nullable NDArray dropout() {
            if (settings.dropout() == 0) {
                return null;
            }
            int width = settings.shape().starts() * settings.shape().hiddenSize();
            return Loss.columns(owner, runs, nodes * width, run -> run.isOver() ? new float[0] : run.dropout(nodes))
                    .reshape(runs.size(), settings.shape().hiddenSize(), nodes, -1);
        }
    }
}

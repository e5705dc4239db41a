package dev.muster.worker.gnn.task;

import dev.muster.core.Control;
import dev.muster.core.presolve.Instance;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.graph.LossCurve;
import dev.muster.worker.gnn.graph.Rounding;
import dev.muster.worker.gnn.tensor.Batchable;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One training of one task: all that the host knows of it. It belongs to the training thread from when it is handed in
 * until {@link #ended} completes.
 */
final class TrainingRun implements Batchable {
    /** The paper's: a smaller fall of the loss is no progress. */
    private static final double TOLERANCE = 1e-3;

    final Instance instance;
    final Graph graph;
    final Energy energy;
    final TrainingSettings settings;
    final Rounding rounding;
    final LossCurve curve = new LossCurve();
    final CompletableFuture<TrainingRun> ended = new CompletableFuture<>();
    /** The best start, as it stood when it showed the best team: {@code [node, embeddingSize]}. */
    final float[] embeddings;

    final float[] weights;

    private final @Nullable StoredModel source;
    private final Supplier<Control> clock;
    /** The run's own, as libtorch's generator is shared by all. */
    private final SplittableRandom random;

    private @Nullable Control control;
    private double leastLoss = Double.POSITIVE_INFINITY;
    private int lastProgress;
    private int keptStart;
    private boolean keepWanted;
    private boolean over;

    TrainingRun(
            Instance instance,
            Graph graph,
            Energy energy,
            TrainingSettings settings,
            @Nullable StoredModel source,
            Supplier<Control> clock) {
        this.instance = instance;
        this.graph = graph;
        this.energy = energy;
        this.settings = settings;
        this.source = source;
        this.clock = clock;
        random = new SplittableRandom(instance.problem().options().seed());
        rounding = new Rounding(instance, settings.shape().starts());
        embeddings = new float[graph.nodes() * settings.shape().embeddingSize()];
        weights = new float[settings.shape().withStarts(1).weightCount()];
    }

    /** A QUBO's slack bits are nodes with no edges. */
    @Override
    public int nodes() {
        return Math.max(graph.nodes(), energy.variables);
    }

    @Override
    public long bytes(int paddedNodes) {
        return settings.shape().bytes(paddedNodes) + graph.bytes() + energy.bytes();
    }

    @Override
    public TrainingSettings batchKey() {
        return settings;
    }

    @Override
    public TrainingBatch batch(List<Batchable> group) {
        return new TrainingBatch(group.stream().map(TrainingRun.class::cast).toList());
    }

    @Override
    public void fail(Throwable cause) {
        ended.completeExceptionally(cause);
    }

    long hostBytes() {
        return (long) Float.BYTES * (embeddings.length + weights.length) + graph.bytes() + energy.bytes();
    }

    /** Starts the clock, and says whether to train. A run that is cancelled already ends at once, with nobody. */
    boolean begin() {
        over = control().isCancelled();
        if (over) {
            ended.complete(this);
        }
        return !over;
    }

    private Control control() {
        if (control == null) {
            control = clock.get();
        }
        return control;
    }

    InitialParameters initial() {
        InitialParameters initial = new InitialParameters(settings, graph, nodes(), random);
        if (source != null) {
            initial.borrow(source, graph);
        }
        return initial;
    }

    /** A factor for each hidden number of the next epoch, as {@code [hidden, node, start]}. */
    float[] dropout(int paddedNodes) {
        NetworkShape shape = settings.shape();
        int row = paddedNodes * shape.starts();
        float[] factors = new float[shape.hiddenSize() * row];
        float kept = (float) (1 / (1 - settings.dropout()));
        for (int first = 0; first < factors.length; first += row) {
            for (int at = 0; at < nodes() * shape.starts(); at++) {
                factors[first + at] = random.nextDouble() < settings.dropout() ? 0 : kept;
            }
        }
        return factors;
    }

    /** Takes one epoch's outputs, in which this run has the given row. A loss that is not finite fails the run. */
    void observe(FloatBuffer logits, FloatBuffer losses, int row, int paddedNodes) {
        int starts = settings.shape().starts();
        double total = 0;
        int lowest = 0;
        for (int start = 0; start < starts; start++) {
            float loss = losses.get(row * starts + start);
            total += loss;
            lowest = loss < losses.get(row * starts + lowest) ? start : lowest;
        }
        if (!Double.isFinite(total)) {
            over = true;
            keepWanted = false;
            ended.completeExceptionally(new ArithmeticException("the loss turned NaN or infinite at epoch "
                    + (curve.epochs() + 1) + "; lower gnn.learningRate, gnn.alpha or the penalties"));
            return;
        }
        double loss = total / starts * energy.unit + energy.constant;
        curve.add(loss);

        Rounding.Choice before = rounding.best();
        boolean changed = rounding.observe(logits, row * paddedNodes * starts);
        if (changed && control().isListening()) {
            control().improved(instance.team(rounding.best().members), Double.POSITIVE_INFINITY);
        }
        boolean published = settings.isPublished();
        if (published ? loss < leastLoss - TOLERANCE : rounding.best().beats(before)) {
            leastLoss = loss;
            lastProgress = curve.epochs();
        }
        boolean ideal = rounding.best().missingRequired == 0 && rounding.best().loss == 0;
        over = curve.epochs() >= settings.maxEpochs()
                || (curve.epochs() >= settings.annealingEpochs()
                        && curve.epochs() - lastProgress >= settings.patience())
                || (ideal && !published)
                || control().shouldStop();
        keepWanted = settings.hasNetwork() && (published ? over : changed || curve.epochs() == 1);
        keptStart = published ? lowest : rounding.bestStart();
    }

    /** Whether the parameters behind the last outputs should be passed to {@link #keep}. */
    boolean wantsParameters() {
        return keepWanted;
    }

    void keep(FloatBuffer allEmbeddings, FloatBuffer allWeights, int row, int paddedNodes) {
        NetworkShape shape = settings.shape();
        int width = shape.embeddingSize();
        for (int at = 0; at < embeddings.length; at++) {
            embeddings[at] = allEmbeddings.get((row * paddedNodes * width + at) * shape.starts() + keptStart);
        }
        float[] own = new float[shape.weightCount()];
        allWeights.get(row * own.length, own);
        shape.copyStart(own, keptStart, shape.withStarts(1), weights, 0);
    }

    boolean isOver() {
        return over;
    }
}

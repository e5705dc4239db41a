package dev.muster.worker.gnn.task;

import static java.util.Objects.requireNonNullElse;

import dev.muster.core.GnnOptions;
import dev.muster.core.GnnOptions.Preset;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.numbers.Amounts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request's {@link GnnOptions} with the preset's values filled in. Tasks with equal settings can share tensors.
 *
 * @param alpha in the objective's units; null for the preset's, which follows the prizes
 * @param patience how many epochs without progress end the training
 */
public record TrainingSettings(
        Preset preset,
        NetworkShape shape,
        GnnOptions.Loss loss,
        double dropout,
        @Nullable Double alpha,
        double learningRate,
        int maxEpochs,
        int patience) {

    /** With more nodes times starts than this, the default number of starts shrinks. */
    private static final int MOST_DEFAULT_CELLS = 1 << 16;

    public static final int WIDEST_LAYER = 4096;

    static TrainingSettings of(Options options, int nodes, boolean warm) {
        GnnOptions asked = options.gnn();
        return asked.preset() == Preset.PAPER
                ? published(asked, options.objective(), nodes)
                : measured(asked, options.objective(), nodes, warm);
    }

    private static TrainingSettings measured(GnnOptions asked, Objective objective, int nodes, boolean warm) {
        // Pair costs leave many more candidates after presolve, and many more local optima.
        boolean pairs = objective.sumsPairs();
        int starts = pairs ? 32 : 8;
        while (starts > 1 && (long) starts * nodes > MOST_DEFAULT_CELLS) {
            starts /= 2;
        }
        int patience = pairs ? 30 : 20;
        boolean network = asked.preset() != Preset.LOGITS;
        NetworkShape shape = new NetworkShape(
                network ? requireNonNullElse(asked.embeddingSize(), 4) : 1,
                network ? requireNonNullElse(asked.hiddenSize(), pairs ? 8 : 4) : 1,
                pairs,
                requireNonNullElse(asked.starts(), starts));
        return new TrainingSettings(
                asked.preset(),
                shape,
                requireNonNullElse(asked.loss(), GnnOptions.Loss.EXPECTED),
                network ? requireNonNullElse(asked.dropout(), 0.0) : 0,
                asked.alpha(),
                requireNonNullElse(asked.learningRate(), network ? 0.2 : 0.5),
                requireNonNullElse(asked.maxEpochs(), 1000),
                warm ? patience * 9 / 20 : patience);
    }

    /** The paper's table of parameters. It has no row for combined cost, which takes that of graph cost. */
    private static TrainingSettings published(GnnOptions asked, Objective objective, int nodes) {
        boolean linear = objective == Objective.LINEAR_COST;
        boolean pairs = objective.sumsPairs();
        NetworkShape shape = new NetworkShape(
                requireNonNullElse(asked.embeddingSize(), width(nodes / 2.0)),
                requireNonNullElse(asked.hiddenSize(), width(nodes / 4.0)),
                pairs,
                requireNonNullElse(asked.starts(), 1));
        return new TrainingSettings(
                Preset.PAPER,
                shape,
                requireNonNullElse(asked.loss(), GnnOptions.Loss.QUBO),
                requireNonNullElse(asked.dropout(), linear ? 0.2 : 0.25),
                requireNonNullElse(asked.alpha(), linear ? 1.5 : pairs ? 2.5 : 2),
                requireNonNullElse(asked.learningRate(), linear ? 5e-3 : pairs ? 1e-2 : 1e-3),
                requireNonNullElse(asked.maxEpochs(), 100_000),
                3000);
    }

    /** These settings, then both ends of the paper's range for each one that the request left open. */
    List<TrainingSettings> grid(GnnOptions asked, int nodes) {
        List<Integer> widths = List.of(width(Math.sqrt(nodes)), width(nodes / 2.0));
        List<TrainingSettings> grid = new ArrayList<>(List.of(this));
        for (double rate : choices(asked.learningRate(), List.of(1e-2, 1e-4))) {
            for (double weight : choices(asked.alpha(), List.of(1.0, 10.0))) {
                if (!hasNetwork()) {
                    grid.add(new TrainingSettings(preset, shape, loss, 0, weight, rate, maxEpochs, patience));
                    continue;
                }
                for (double share : choices(asked.dropout(), List.of(0.1, 0.3))) {
                    for (int embedding : choices(asked.embeddingSize(), widths)) {
                        for (int hidden : choices(asked.hiddenSize(), widths)) {
                            NetworkShape sized = new NetworkShape(embedding, hidden, shape.hasPairs(), shape.starts());
                            grid.add(new TrainingSettings(
                                    preset, sized, loss, share, weight, rate, maxEpochs, patience));
                        }
                    }
                }
            }
        }
        return grid.stream().distinct().toList();
    }

    /** The settings that a grid search varies, by their names in a request. */
    String tuned() {
        return "embeddingSize " + shape.embeddingSize() + ", hiddenSize " + shape.hiddenSize() + ", dropout "
                + Amounts.text(dropout) + (alpha == null ? "" : ", alpha " + Amounts.text(alpha)) + ", learningRate "
                + Amounts.text(learningRate);
    }

    boolean hasNetwork() {
        return preset != Preset.LOGITS;
    }

    /** As published, the loss is not rescaled, α is fixed, the loss decides when to stop, and the last epoch counts. */
    boolean isPublished() {
        return preset == Preset.PAPER;
    }

    /** The deviation of the first logits. */
    double spread() {
        return isPublished() ? 0.5 : 2;
    }

    /** The mean of the first logits, which makes a first team of a few members, and of fewer if pairs cost. */
    double bias(int candidates) {
        return isPublished() ? 0 : (shape.hasPairs() ? -2 : 0.7) - Math.log(candidates);
    }

    /** How strong messages from neighbours start out, next to a node's own state. */
    double neighbourShare() {
        return isPublished() ? 1 : 0.3;
    }

    /** A task's starts share its weights, so those move gently while each start's embeddings roam. */
    double weightLearningRate() {
        return isPublished() ? learningRate : learningRate * 0.03;
    }

    /** Adam's β₂. A short memory lets a logit come back from where its gradient has all but vanished. */
    double varianceDecay() {
        return isPublished() ? 0.999 : 0.99;
    }

    /** The regulariser's weight at the first epoch, in units of the loss. Below 0 it keeps outputs undecided. */
    double firstAlpha(double unit) {
        return isPublished() ? lastAlpha(unit) : -0.2;
    }

    double lastAlpha(double unit) {
        return alpha == null ? 0.1 : alpha / unit;
    }

    /** How many epochs α takes from the first value to the last. Patience ends no training before that. */
    int annealingEpochs() {
        return isPublished() ? 1 : Math.min(maxEpochs, 2 * patience);
    }

    private static <T> List<T> choices(@Nullable T asked, List<T> range) {
        return asked == null ? range : List.of(asked);
    }

    private static int width(double size) {
        return (int) Math.min(WIDEST_LAYER, Math.max(2, size));
    }
}

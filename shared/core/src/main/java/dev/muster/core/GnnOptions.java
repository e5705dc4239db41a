package dev.muster.core;

import dev.muster.core.numbers.Amounts;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Settings of the GNN solvers. One that is null takes the preset's value.
 *
 * @param embeddingSize the paper's d₀
 * @param hiddenSize the paper's dₕ
 * @param alpha the final weight of the regulariser that drives outputs to 0 or 1
 * @param starts how many sets of embeddings train side by side for one task, of which the best counts
 * @param maxEpochs for a pool model, the number of steps
 * @param grid whether to run the paper's grid search over the settings that are left null
 */
public record GnnOptions(
        Preset preset,
        @Nullable Integer embeddingSize,
        @Nullable Integer hiddenSize,
        @Nullable Double dropout,
        @Nullable Double alpha,
        @Nullable Double learningRate,
        @Nullable Integer starts,
        @Nullable Integer maxEpochs,
        @Nullable Loss loss,
        boolean grid) {
    public static final GnnOptions DEFAULTS =
            new GnnOptions(Preset.DEFAULT, null, null, null, null, null, null, null, null, false);

    /** A whole set of settings. */
    public enum Preset {
        /** What measures best. */
        DEFAULT,
        /** The method as published. */
        PAPER,
        /** The default training with no network: each output is a free number. It shows what the network adds. */
        LOGITS;

        public static Preset named(String id) {
            return Choices.named("preset", id, List.of(values()));
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What training minimises. */
    public enum Loss {
        /** The relaxed QUBO energy. */
        QUBO,
        /** The negated expected value of a team drawn from the outputs. */
        EXPECTED;

        public static Loss named(String id) {
            return Choices.named("loss", id, List.of(values()));
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public GnnOptions {
        within("embeddingSize", embeddingSize, 1, 4096);
        within("hiddenSize", hiddenSize, 1, 4096);
        within("dropout", dropout, 0, 0.9);
        within("alpha", alpha, 0, 1e6);
        within("learningRate", learningRate, 1e-6, 10);
        within("starts", starts, 1, 1024);
        within("maxEpochs", maxEpochs, 1, 1_000_000);
    }

    private static void within(String field, @Nullable Number value, double least, double most) {
        if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
            throw new BadInputException(
                    "invalid-value",
                    "gnn." + field + " must be from " + Amounts.text(least) + " to " + Amounts.text(most) + ", but is "
                            + Amounts.text(value.doubleValue()));
        }
    }
}

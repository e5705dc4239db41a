package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solver says about its own run.
 *
 * @param penalties those that a QUBO used
 * @param epochs how long a network trained
 * @param lossCurve its loss at evenly spaced epochs
 * @param model the id of the stored model that the solver started from
 * @param similarity the Jaccard similarity of that model's task to this one
 * @param storedModel the id of the model that this run stored
 * @param note anything else that the user should know, such as a cold start
 */
public record Report(
        @Nullable Penalties penalties,
        @Nullable Integer epochs,
        List<Double> lossCurve,
        @Nullable String model,
        @Nullable Double similarity,
        @Nullable String storedModel,
        @Nullable String note) {
    public static final Report NONE = new Report(null, null, List.of(), null, null, null, null);

    public Report withPenalties(Penalties used) {
        return new Report(used, epochs, lossCurve, model, similarity, storedModel, note);
    }

    public Report withTraining(int trainedEpochs, List<Double> losses) {
        return new Report(penalties, trainedEpochs, losses, model, similarity, storedModel, note);
    }

    public Report withModel(String id, @Nullable Double taskSimilarity) {
        return new Report(penalties, epochs, lossCurve, id, taskSimilarity, storedModel, note);
    }

    public Report withStoredModel(String id) {
        return new Report(penalties, epochs, lossCurve, model, similarity, id, note);
    }

    public Report withNote(String text) {
        return new Report(penalties, epochs, lossCurve, model, similarity, storedModel, text);
    }
}

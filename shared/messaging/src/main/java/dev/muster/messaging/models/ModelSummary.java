package dev.muster.messaging.models;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.muster.core.Objective;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the API lists of a model, which is also the start of its stored description. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ModelSummary(
        String id,
        String kind,
        int formatVersion,
        String pool,
        long poolVersion,
        String objective,
        double lambda,
        int k,
        @Nullable String taskId,
        List<String> skills,
        List<String> team,
        @Nullable Double value,
        int epochs,
        String createdAt,
        int embeddingSize,
        int hiddenSize,
        long bytes,
        @Nullable PricesSummary prices) {
    static ModelSummary of(StoredModel model) {
        ModelInfo info = model.info();
        return new ModelSummary(
                info.id(),
                info.kind().toString(),
                ModelFormat.VERSION,
                info.pool(),
                info.poolVersion(),
                info.objective().toString(),
                info.lambda(),
                info.k(),
                info.taskId(),
                info.skills(),
                info.team(),
                info.value(),
                info.epochs(),
                info.createdAt().toString(),
                model.embeddingSize(),
                model.hiddenSize(),
                model.bytes(),
                model.pricing() == null ? null : model.pricing().summary());
    }

    ModelInfo info(List<Double> lossCurve) {
        return new ModelInfo(
                id,
                ModelInfo.Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
                pool,
                poolVersion,
                Objective.named(objective),
                lambda,
                k,
                taskId,
                skills,
                team,
                value,
                epochs,
                lossCurve,
                Instant.parse(createdAt));
    }
}

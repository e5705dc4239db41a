package dev.muster.system.api;

import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.prices.Policy;
import dev.muster.core.prices.PriceModel;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.messaging.models.PricesSummary;
import dev.muster.messaging.models.StoredModel;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Models for tests of the registry that need no training. */
final class MadeUpModels {
    private MadeUpModels() {}

    /** Prices by id for linear cost at the default λ. */
    static StoredModel prices(String pool, long poolVersion, Map<String, Double> byExpert) {
        ModelInfo info = new ModelInfo(
                UUID.randomUUID().toString(),
                ModelInfo.Kind.PRICES,
                pool,
                poolVersion,
                Objective.LINEAR_COST,
                50,
                0,
                null,
                List.of(),
                List.of(),
                null,
                0,
                List.of(),
                Instant.now().minusSeconds(3600));
        PricesSummary summary =
                PricesSummary.of(Goal.VALUE, Policy.DUALS, Map.of(Policy.NONE, 80.0, Policy.DUALS, 100.0), 30, null);
        PriceModel prices = new PriceModel(0, byExpert, null, Collections.max(byExpert.values()));
        return new StoredModel(
                info, 1, 1, List.of(), List.of(), new float[0], new float[0], new StoredModel.Pricing(summary, prices));
    }

    /** The model of a task for java, which has chosen this expert. */
    static StoredModel of(String pool, String expert) {
        String id = UUID.randomUUID().toString();
        List<String> skills = List.of("java");
        ModelInfo info = new ModelInfo(
                id,
                ModelInfo.Kind.TASK,
                pool,
                0,
                Objective.LINEAR_COST,
                50,
                0,
                id,
                skills,
                List.of(expert),
                49.0,
                1,
                List.of(1.0),
                Instant.now());
        return new StoredModel(info, 1, 1, List.of(expert), skills, new float[] {1, 2}, new float[] {3});
    }
}

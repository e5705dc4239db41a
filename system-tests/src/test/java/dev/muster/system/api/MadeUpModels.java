package dev.muster.system.api;

import dev.muster.core.Objective;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.messaging.models.StoredModel;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Models for tests of the registry that need no training. */
final class MadeUpModels {
    private MadeUpModels() {}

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

package dev.muster.worker.gnn.registry;

import dev.muster.core.Options;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.worker.gnn.graph.LossCurve;
import dev.muster.worker.gnn.job.GnnJob;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Describes a finished training for the registry. */
public final class ModelInfos {
    private ModelInfos() {}

    public static ModelInfo ofTask(GnnJob job, Team team, LossCurve curve) {
        return info(job.pool, job.poolVersion, job.problem.options(), job.problem.task(), team, curve);
    }

    /** A prices model if the options have foresight, and else one for {@code gnn-pool}. */
    public static ModelInfo ofPool(String pool, long poolVersion, Options options, LossCurve curve) {
        return info(pool, poolVersion, options, null, null, curve);
    }

    private static ModelInfo info(
            String pool, long poolVersion, Options options, @Nullable Task task, @Nullable Team team, LossCurve curve) {
        ModelInfo.Kind ofPool = options.foresight() ? ModelInfo.Kind.PRICES : ModelInfo.Kind.POOL;
        return new ModelInfo(
                UUID.randomUUID().toString(),
                task == null ? ofPool : ModelInfo.Kind.TASK,
                pool,
                poolVersion,
                options.objective(),
                options.lambda(),
                ModelInfo.kOf(options),
                task == null ? null : task.id(),
                task == null ? List.of() : task.skillKeys(),
                team == null ? List.of() : team.members(),
                team == null ? null : team.value(),
                curve.epochs(),
                curve.points(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }
}

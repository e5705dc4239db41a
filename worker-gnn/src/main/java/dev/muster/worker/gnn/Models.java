package dev.muster.worker.gnn;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Scorer;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.messaging.models.StoredModel;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns finished trainings into what the registry stores. */
final class Models {
    private Models() {}

    /** @param members the team that the network chose, as pool indices */
    static StoredModel ofTask(Job job, Run run, int[] members) {
        Team team = Scorer.score(job.problem, members);
        Layout layout = run.settings.layout();
        return new StoredModel(
                info(job.pool, job.poolVersion, job.problem.options(), job.problem.task(), team, run.curve),
                layout.embeddingSize(),
                layout.hiddenSize(),
                run.graph.expertIds(),
                run.graph.skillKeys(),
                run.embeddings,
                run.weights);
    }

    static StoredModel ofPool(String pool, long poolVersion, Options options, PoolTraining training, float[] weights) {
        return new StoredModel(
                info(pool, poolVersion, options, null, null, training.curve),
                Example.FEATURES,
                training.width,
                List.of(),
                List.of(),
                new float[0],
                weights);
    }

    /** The request's k where it counts, else 0. */
    static int k(Options options) {
        return options.objective() == Objective.MAX_K_COVER ? options.k() : 0;
    }

    private static ModelInfo info(
            String pool, long poolVersion, Options options, @Nullable Task task, @Nullable Team team, LossCurve curve) {
        return new ModelInfo(
                UUID.randomUUID().toString(),
                task == null ? ModelInfo.Kind.POOL : ModelInfo.Kind.TASK,
                pool,
                poolVersion,
                options.objective(),
                options.lambda(),
                k(options),
                task == null ? null : task.id(),
                task == null ? List.of() : task.skillKeys(),
                team == null ? List.of() : team.members(),
                team == null ? null : team.value(),
                curve.epochs(),
                curve.points(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }
}

package dev.muster.messaging.models;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a model was trained on, and how the training went.
 *
 * @param k 0 unless the objective has one
 * @param taskId null unless it is a task model; the others have no skills, team or value either
 * @param skills the keys of the task's skills
 * @param team the ids of the team that the network chose, before repair and polish
 */
public record ModelInfo(
        String id,
        Kind kind,
        String pool,
        long poolVersion,
        Objective objective,
        double lambda,
        int k,
        @Nullable String taskId,
        List<String> skills,
        List<String> team,
        @Nullable Double value,
        int epochs,
        List<Double> lossCurve,
        Instant createdAt) {

    /** What a model answers. */
    public enum Kind {
        /** The one task that it was trained on. */
        TASK,
        /** Any task on its pool. */
        POOL,
        /** No task: it gives each expert of its pool a price, for jobs with foresight. */
        PRICES;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The request's k where it counts, else 0. */
    public static int kOf(Options options) {
        return options.objective() == Objective.MAX_K_COVER ? options.k() : 0;
    }

    public ModelInfo {
        skills = List.copyOf(skills);
        team = List.copyOf(team);
        lossCurve = List.copyOf(lossCurve);
    }
}

package dev.muster.worker.gnn.registry;

import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.ModelIndex.Nearest;
import dev.muster.messaging.models.ModelInfo;
import dev.muster.messaging.models.ModelInfo.Kind;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.job.GnnMetrics;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;

/** Chooses stored models for jobs. A model whose weights do not fit its stated shape is discarded as damaged. */
public final class ModelRegistry {
    private final ModelIndex index;
    private final GnnMetrics metrics;
    private final Predicate<StoredModel> fitsItsShape;

    public ModelRegistry(ModelIndex index, GnnMetrics metrics, Predicate<StoredModel> fitsItsShape) {
        this.index = index;
        this.metrics = metrics;
        this.fitsItsShape = fitsItsShape;
    }

    /** The most similar model that is usable and shares a skill with the job's task. */
    public Optional<Nearest> toStartFrom(GnnJob job, Predicate<StoredModel> usable) {
        Optional<Nearest> found = nearest(job, usable);
        metrics.lookedUp(found.isPresent());
        found.ifPresent(nearest -> metrics.warmStarted(nearest.similarity()));
        return found;
    }

    /** The most similar model or, if none shares a skill, the newest. */
    public Nearest mostSimilar(GnnJob job) {
        Optional<Nearest> found = nearest(job, model -> true);
        if (found.isPresent()) {
            metrics.lookedUp(true);
            return found.get();
        }
        List<StoredModel> models = taskModels(job);
        return new Nearest(models.get(models.size() - 1), 0);
    }

    /** Some different models, drawn by the job's seed and task. */
    public List<StoredModel> drawn(GnnJob job, int count) {
        List<StoredModel> models = taskModels(job);
        long seed = 31 * job.problem.options().seed()
                + job.problem.task().skillKeys().hashCode();
        Collections.shuffle(models, new Random(seed));
        return models.subList(0, Math.min(count, models.size()));
    }

    /** The newest pool model of the job's objective, and of its λ and k if there is one. */
    public StoredModel poolModel(GnnJob job) {
        Options options = job.problem.options();
        Comparator<ModelInfo> fit =
                Comparator.comparing(info -> info.lambda() == options.lambda() && info.k() == ModelInfo.kOf(options));
        String advice = "train one with POST /v1/pools/" + job.pool + "/models, or use solver gnn";
        return sound(job, Kind.POOL, advice).stream()
                .reduce((older, newer) -> fit.compare(older.info(), newer.info()) > 0 ? older : newer)
                .orElseThrow();
    }

    /** The pool's prices model for these options, or else its newest of their objective. */
    public Optional<StoredModel> lastPrices(String pool, Options options) {
        return index.prices(pool, options)
                .or(() -> index.list(pool, options.objective(), Kind.PRICES).stream()
                        .reduce((older, newer) -> newer));
    }

    private List<StoredModel> taskModels(GnnJob job) {
        return sound(job, Kind.TASK, "first solve some tasks with solver gnn on the same server, or use gnn-warm");
    }

    /** Oldest first, and never empty. */
    private List<StoredModel> sound(GnnJob job, Kind kind, String advice) {
        Objective objective = job.problem.objective();
        List<StoredModel> models = index.list(job.pool, objective, kind);
        models.removeIf(this::discardIfDamaged);
        metrics.lookedUp(!models.isEmpty());
        if (models.isEmpty()) {
            throw new BadInputException(
                    "no-model",
                    job.problem.options().solver() + " needs a " + kind + " model of " + objective
                            + ", and this pool has none; " + advice);
        }
        return models;
    }

    private Optional<Nearest> nearest(GnnJob job, Predicate<StoredModel> usable) {
        while (true) {
            Optional<Nearest> found = index.nearest(
                    job.pool, job.problem.objective(), job.problem.task().skillKeys(), usable);
            if (found.isEmpty() || !discardIfDamaged(found.get().model())) {
                return found;
            }
        }
    }

    private boolean discardIfDamaged(StoredModel model) {
        boolean damaged = !fitsItsShape.test(model);
        if (damaged) {
            index.discard(model.info().id());
        }
        return damaged;
    }
}

package dev.muster.worker.gnn;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.job.FailureReason;
import dev.muster.worker.gnn.pool.PoolTraining;
import dev.muster.worker.gnn.pool.TaskFeatures;
import dev.muster.worker.gnn.pool.TrainingSet;
import dev.muster.worker.gnn.prices.PriceLearning;
import dev.muster.worker.gnn.prices.PricesReport;
import dev.muster.worker.gnn.registry.ModelRegistry;
import dev.muster.worker.gnn.tensor.Await;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Trains and stores a model of a whole pool: its prices if the options have foresight, else one for {@code gnn-pool}. */
final class ModelTrainer {
    private static final String TRAINING = "training";

    private final DeviceThread deviceThread;
    private final Resources resources;
    private final ModelRegistry registry;
    private final Function<StoredModel, CompletableFuture<?>> store;

    ModelTrainer(
            DeviceThread deviceThread,
            Resources resources,
            ModelRegistry registry,
            Function<StoredModel, CompletableFuture<?>> store) {
        this.deviceThread = deviceThread;
        this.resources = resources;
        this.registry = registry;
        this.store = store;
    }

    /** A refusal is a failed result. Throws only if the model cannot be stored. */
    Result train(String name, long version, Pool pool, Options options, List<Task> tasks, Control control) {
        SolverName solver = options.foresight() ? options.solver() : SolverName.GNN_POOL;
        StoredModel model;
        try {
            model = options.foresight()
                    ? pricesModel(name, version, pool, options, tasks, control)
                    : poolModel(name, version, pool, options, tasks, control);
            if (!model.isFinite() || model.bytes() > StoredModel.MOST_BYTES) {
                throw new ArithmeticException("the model is not finite, or is over " + (StoredModel.MOST_BYTES >> 20)
                        + " MiB; lower gnn.learningRate or gnn.hiddenSize");
            }
        } catch (RuntimeException failure) {
            return control.isCancelled()
                    ? Result.without(TRAINING, Status.CANCELLED, solver, null)
                    : Result.without(TRAINING, Status.FAILED, solver, FailureReason.of(failure));
        }
        Report report =
                Report.NONE.withTraining(model.info().epochs(), model.info().lossCurve());
        if (model.pricing() != null) {
            report = PricesReport.added(report, model.pricing().summary());
        }
        // Half a training must not replace a good model.
        boolean cancelled = control.isCancelled();
        if (!cancelled) {
            Await.result(store.apply(model));
            report = report.withStoredModel(model.info().id());
        }
        return new Result(
                TRAINING,
                cancelled ? Status.CANCELLED : Status.DONE,
                null,
                false,
                null,
                solver,
                Math.rint(control.elapsedNanos() / 1e6),
                null,
                List.of(),
                List.of(),
                null,
                report);
    }

    private StoredModel poolModel(
            String name, long version, Pool pool, Options options, List<Task> tasks, Control control) {
        if (!SolverName.GNN_POOL.expresses(options.objective())) {
            throw new BadInputException("unsupported", "gnn-pool cannot express " + options.objective());
        }
        List<TaskFeatures> examples = TrainingSet.of(pool, options, tasks, resources, control.share(0.25));
        PoolTraining training = new PoolTraining(examples, options, control);
        resources.checkFits("training this pool model", training.bytes());
        deviceThread.submit(training);
        return training.awaitModel(name, version);
    }

    private StoredModel pricesModel(
            String name, long version, Pool pool, Options options, List<Task> tasks, Control control) {
        deviceThread.device();
        PriceLearning learning = new PriceLearning(
                pool,
                options,
                tasks,
                registry.lastPrices(name, options).orElse(null),
                deviceThread,
                resources,
                control);
        return learning.publish(name, version, control);
    }
}

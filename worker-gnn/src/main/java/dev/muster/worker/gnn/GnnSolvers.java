package dev.muster.worker.gnn;

import dev.muster.core.Answer;
import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.job.GnnMetrics;
import dev.muster.worker.gnn.job.ResultDelivery;
import dev.muster.worker.gnn.pool.PoolInference;
import dev.muster.worker.gnn.pool.PoolNetwork;
import dev.muster.worker.gnn.prices.PriceLearning;
import dev.muster.worker.gnn.registry.ModelRegistry;
import dev.muster.worker.gnn.task.ModelReplay;
import dev.muster.worker.gnn.task.NetworkShape;
import dev.muster.worker.gnn.task.PendingTrainings;
import dev.muster.worker.gnn.task.TaskTraining;
import dev.muster.worker.gnn.task.TrainingSettings;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Resources;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs {@code gnn}, {@code gnn-warm}, {@code gnn-sim}, {@code gnn-rand} and {@code gnn-pool}. Thread-safe. */
public final class GnnSolvers implements AutoCloseable {
    private static final String LOCAL_POOL = "local";
    private static final int RANDOM_MODELS = 3;

    private final Resources resources;
    private final Function<StoredModel, CompletableFuture<?>> store;
    private final GnnMetrics metrics;
    private final ModelRegistry registry;
    private @Nullable DeviceThread deviceThread;

    /** @param store makes a model durable, and sees to it that it reaches the index */
    GnnSolvers(
            Resources resources,
            ModelIndex index,
            Function<StoredModel, CompletableFuture<?>> store,
            MeterRegistry meters) {
        this.resources = resources;
        this.store = store;
        metrics = new GnnMetrics(meters, index);
        registry = new ModelRegistry(index, metrics, GnnSolvers::fitsItsShape);
    }

    /** Solvers for one pool and its patched versions, which keep their models in memory. Libtorch loads on first use. */
    public static GnnSolvers local() {
        return local(DeviceChoice.AUTO);
    }

    public static GnnSolvers local(DeviceChoice device) {
        Resources defaults = Resources.DEFAULTS;
        return local(new Resources(device, defaults.threads(), defaults.memoryMib(), defaults.maxModels()));
    }

    public static GnnSolvers local(Resources resources) {
        ModelIndex index = new ModelIndex(resources.maxModels());
        return new GnnSolvers(
                resources,
                index,
                model -> CompletableFuture.completedFuture(index.add(model)),
                new CompositeMeterRegistry());
    }

    /**
     * Solves the problems together, each within its own time limit, and returns their results in the same order. A
     * refusal is a failed result. The models that this call stores serve later calls.
     *
     * @throws BadInputException if the GPU that was asked for is not there
     */
    public List<Result> solve(List<Problem> problems) {
        return solve(problems, () -> false);
    }

    /** The same, but once {@code cancelled} is true each problem ends with the best team that it has. */
    public List<Result> solve(List<Problem> problems, BooleanSupplier cancelled) {
        checkGpu();
        Result[] results = new Result[problems.size()];
        List<GnnJob> jobs = new ArrayList<>();
        for (Problem problem : problems) {
            int place = jobs.size();
            long limitMs = problem.options().timeLimitMs();
            jobs.add(new GnnJob(
                    problem, LOCAL_POOL, 0, () -> Control.within(limitMs, cancelled), done -> results[place] = done));
        }
        run(jobs);
        return List.of(results);
    }

    /**
     * Trains the model that {@code gnn-pool} uses for the options' objective, within their time limit. The result has
     * no team; its report names the model. Options with foresight train prices instead.
     *
     * @param tasks to learn from; if they are few, more are made up from the pool's skills
     */
    public Result trainPool(Pool pool, Options options, List<Task> tasks) {
        checkGpu();
        return trainPool(LOCAL_POOL, 0, pool, options, tasks, Control.within(options.timeLimitMs()));
    }

    Result trainPool(String name, long version, Pool pool, Options options, List<Task> tasks, Control control) {
        return new ModelTrainer(deviceThread(), resources, registry, store)
                .train(name, version, pool, options, tasks, control);
    }

    /** Learns prices from past tasks, from nothing and without storing them. Internal. */
    public PriceLearning learnPrices(Pool pool, Options options, List<Task> tasks, Control control) {
        deviceThread().device();
        return new PriceLearning(pool, options, tasks, null, deviceThread(), resources, control);
    }

    /** Gives each job its result, on the calling thread. Throws only if a model cannot be stored. */
    void run(List<GnnJob> jobs) {
        ResultDelivery delivery = new ResultDelivery(store);
        ModelReplay replay = new ModelReplay(deviceThread(), resources);
        PoolInference poolInference = new PoolInference(resources, delivery);
        PendingTrainings trainings = new PendingTrainings(deviceThread(), replay, metrics, delivery);
        Iterator<GnnJob> next = jobs.iterator();
        while (next.hasNext()) {
            // Large graphs go in waves, as a whole batch of them would not fit the heap.
            for (long prepared = 0; next.hasNext() && prepared < resources.preparedBytes(); ) {
                GnnJob job = next.next();
                try {
                    deviceThread().device();
                    prepared += begin(job, delivery, replay, poolInference, trainings);
                } catch (RuntimeException failure) {
                    delivery.fail(job, failure);
                }
            }
            trainings.submit();
            poolInference.answer(deviceThread(), metrics);
            trainings.await();
        }
    }

    /** Starts loading libtorch, if nothing has yet. */
    synchronized DeviceThread deviceThread() {
        if (deviceThread == null) {
            deviceThread = new DeviceThread(resources, metrics::batched);
        }
        return deviceThread;
    }

    /** Fails the jobs that are under way, and frees the device. */
    @Override
    public synchronized void close() {
        if (deviceThread != null) {
            deviceThread.close();
        }
    }

    /** Any other failure to load is each job's to report. */
    private void checkGpu() {
        try {
            deviceThread().device();
        } catch (RuntimeException failure) {
            if (resources.device().needsGpu()) {
                throw failure;
            }
        }
    }

    /** Answers the job, or prepares it and returns about how many bytes that took. */
    private long begin(
            GnnJob job,
            ResultDelivery delivery,
            ModelReplay replay,
            PoolInference poolInference,
            PendingTrainings trainings) {
        Problem problem = job.problem;
        SolverName solver = problem.options().solver();
        if (solver.worker() != SolverName.Worker.GNN) {
            throw new BadInputException("unsupported", "solver " + solver + " does not run on a GNN worker");
        }
        if (solver == SolverName.GNN_SIM || solver == SolverName.GNN_RAND) {
            List<StoredModel> models = solver == SolverName.GNN_SIM
                    ? List.of(registry.mostSimilar(job).model())
                    : registry.drawn(job, RANDOM_MODELS);
            delivery.answer(job, replay.best(problem, models, job.control()), null);
            return 0;
        }
        StoredModel poolModel = solver == SolverName.GNN_POOL ? registry.poolModel(job) : null;
        boolean published = poolModel == null && problem.options().gnn().preset() == GnnOptions.Preset.PAPER;
        Instance instance = published ? Presolve.fullSize(problem) : Presolve.asRequested(problem);
        if (instance.isInfeasible()) {
            delivery.answer(job, Answer.of(null), null);
        } else if (instance.candidateCount() == 0) {
            Report report = Report.NONE.withTraining(0, List.of()).withNote("presolve left nobody to choose from");
            delivery.answer(job, Answer.of(instance.team(new int[0])).with(report), null);
        } else if (poolModel != null) {
            return poolInference.add(job, instance, poolModel);
        } else {
            return trainings.add(new TaskTraining(job, instance, registry, resources));
        }
        return 0;
    }

    private static boolean fitsItsShape(StoredModel model) {
        if (Math.max(model.embeddingSize(), model.hiddenSize()) > TrainingSettings.WIDEST_LAYER) {
            return false;
        }
        int weights = switch (model.info().kind()) {
            case TASK -> NetworkShape.of(model).weightCount();
            case POOL ->
                PoolNetwork.weightCount(
                        model.hiddenSize(), model.info().objective().sumsPairs());
            // Only the next training reads these, and it checks them itself.
            case PRICES -> model.weights().length;
        };
        return model.weights().length == weights;
    }
}

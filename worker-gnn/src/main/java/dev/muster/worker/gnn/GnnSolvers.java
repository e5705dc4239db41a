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
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.search.Instance;
import dev.muster.core.search.Presolve;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.StoredModel;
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
    private static final String TRAINING = "training";
    private static final int RANDOM_MODELS = 3;

    private final Resources resources;
    private final Function<StoredModel, CompletableFuture<?>> store;
    private final GnnMetrics metrics;
    private final Registry registry;
    private @Nullable Trainer trainer;

    /** @param store makes a model durable, and sees to it that it reaches the index */
    GnnSolvers(
            Resources resources,
            ModelIndex index,
            Function<StoredModel, CompletableFuture<?>> store,
            MeterRegistry meters) {
        this.resources = resources;
        this.store = store;
        metrics = new GnnMetrics(meters, index);
        registry = new Registry(index, metrics);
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
        List<Job> jobs = new ArrayList<>();
        for (Problem problem : problems) {
            int place = jobs.size();
            long limitMs = problem.options().timeLimitMs();
            jobs.add(new Job(
                    problem, LOCAL_POOL, 0, () -> Control.within(limitMs, cancelled), done -> results[place] = done));
        }
        run(jobs);
        return List.of(results);
    }

    /**
     * Trains the model that {@code gnn-pool} uses for the options' objective, within their time limit. The result has
     * no team; its report names the model.
     *
     * @param tasks to learn from; if they are few, more are made up from the pool's skills
     */
    public Result trainPool(Pool pool, Options options, List<Task> tasks) {
        checkGpu();
        return trainPool(LOCAL_POOL, 0, pool, options, tasks, Control.within(options.timeLimitMs()));
    }

    Result trainPool(String name, long version, Pool pool, Options options, List<Task> tasks, Control control) {
        StoredModel model;
        try {
            if (!SolverName.GNN_POOL.expresses(options.objective())) {
                throw new BadInputException("unsupported", "gnn-pool cannot express " + options.objective());
            }
            List<Example> examples = Curriculum.of(pool, options, tasks, resources, control.share(0.25));
            PoolTraining training = new PoolTraining(examples, options, control);
            resources.checkFits("training this pool model", training.bytes());
            trainer().submit(training);
            model = Models.ofPool(name, version, options, training, Failures.await(training.ended));
            if (!model.isFinite() || model.bytes() > StoredModel.MOST_BYTES) {
                throw new ArithmeticException("the model is not finite, or is over " + (StoredModel.MOST_BYTES >> 20)
                        + " MiB; lower gnn.learningRate or gnn.hiddenSize");
            }
        } catch (RuntimeException failure) {
            return Result.without(TRAINING, Status.FAILED, SolverName.GNN_POOL, Failures.reason(failure));
        }
        Report report =
                Report.NONE.withTraining(model.info().epochs(), model.info().lossCurve());
        // Half a training must not replace a good model.
        boolean cancelled = control.isCancelled();
        if (!cancelled) {
            Failures.await(store.apply(model));
            report = report.withStoredModel(model.info().id());
        }
        return new Result(
                TRAINING,
                cancelled ? Status.CANCELLED : Status.DONE,
                null,
                false,
                null,
                SolverName.GNN_POOL,
                Math.rint(control.elapsedNanos() / 1e6),
                null,
                List.of(),
                List.of(),
                null,
                report);
    }

    /** Gives each job its result, on the calling thread. Throws only if a model cannot be stored. */
    void run(List<Job> jobs) {
        Outbox outbox = new Outbox(store);
        Replay replay = new Replay(trainer(), resources);
        PoolAnswers poolAnswers = new PoolAnswers(resources, outbox);
        Trainings trainings = new Trainings(trainer(), replay, metrics, outbox);
        Iterator<Job> next = jobs.iterator();
        while (next.hasNext()) {
            // Large graphs go in waves, as a whole batch of them would not fit the heap.
            for (long prepared = 0; next.hasNext() && prepared < resources.preparedBytes(); ) {
                Job job = next.next();
                try {
                    trainer().device();
                    prepared += begin(job, outbox, replay, poolAnswers, trainings);
                } catch (RuntimeException failure) {
                    outbox.fail(job, failure);
                }
            }
            trainings.submit();
            poolAnswers.answer(trainer(), metrics);
            trainings.await();
        }
    }

    /** Starts loading libtorch, if nothing has yet. */
    synchronized Trainer trainer() {
        if (trainer == null) {
            trainer = new Trainer(resources, metrics::batched);
        }
        return trainer;
    }

    /** Fails the jobs that are under way, and frees the device. */
    @Override
    public synchronized void close() {
        if (trainer != null) {
            trainer.close();
        }
    }

    /** Any other failure to load is each job's to report. */
    private void checkGpu() {
        try {
            trainer().device();
        } catch (RuntimeException failure) {
            if (resources.device().needsGpu()) {
                throw failure;
            }
        }
    }

    /** Answers the job, or prepares it and returns about how many bytes that took. */
    private long begin(Job job, Outbox outbox, Replay replay, PoolAnswers poolAnswers, Trainings trainings) {
        Problem problem = job.problem;
        SolverName solver = problem.options().solver();
        if (solver.worker() != SolverName.Worker.GNN) {
            throw new BadInputException("unsupported", "solver " + solver + " does not run on a GNN worker");
        }
        if (solver == SolverName.GNN_SIM || solver == SolverName.GNN_RAND) {
            List<StoredModel> models = solver == SolverName.GNN_SIM
                    ? List.of(registry.mostSimilar(job).model())
                    : registry.drawn(job, RANDOM_MODELS);
            outbox.answer(job, replay.best(problem, models, job.control()), null);
            return 0;
        }
        StoredModel poolModel = solver == SolverName.GNN_POOL ? registry.poolModel(job) : null;
        boolean published = poolModel == null && problem.options().gnn().preset() == GnnOptions.Preset.PAPER;
        Instance instance = published ? Presolve.fullSize(problem) : Presolve.asRequested(problem);
        if (instance.isInfeasible()) {
            outbox.answer(job, Answer.of(null), null);
        } else if (instance.candidateCount() == 0) {
            Report report = Report.NONE.withTraining(0, List.of()).withNote("presolve left nobody to choose from");
            outbox.answer(job, Answer.of(instance.team(new int[0])).with(report), null);
        } else if (poolModel != null) {
            return poolAnswers.add(job, instance, poolModel);
        } else {
            return trainings.add(new TaskTraining(job, instance, registry, resources));
        }
        return 0;
    }
}

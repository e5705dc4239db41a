package dev.muster.worker.gnn;

import dev.muster.core.Control;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.Work;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.worker.gnn.job.FailureReason;
import dev.muster.worker.gnn.job.GnnJob;
import dev.muster.worker.gnn.tensor.Await;
import dev.muster.worker.gnn.tensor.Resources;
import dev.muster.worker.gnn.tensor.Torch;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the GNN solvers from Kafka. Where libtorch cannot load, it still runs and fails each job with the reason. */
public final class GnnWorker implements Handler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GnnWorker.class);

    private final ModelTopic models;
    private final GnnSolvers solvers;
    private final AtomicInteger onGpu = new AtomicInteger();

    private GnnWorker(Cluster cluster, Resources resources, MeterRegistry meters) {
        models = ModelTopic.follow(cluster, resources.maxModels());
        solvers = new GnnSolvers(resources, models.index(), models::store, meters);
    }

    /** Refuses a GPU that is not there. It needs no Kafka, so a command can call it before it waits for any. */
    public static void checkDevice(Resources resources) {
        if (resources.device().needsGpu()) {
            Torch.open(resources).close();
        }
    }

    /** Replays the registry and starts to take work. Libtorch loads meanwhile, and the first jobs wait for it. */
    public static WorkerLoop start(Cluster cluster, Resources resources, WorkerSettings slots, MeterRegistry meters) {
        checkDevice(resources);
        GnnWorker worker = new GnnWorker(cluster, resources, meters);
        try {
            Gauge.builder("muster.gnn.gpu", worker.onGpu, AtomicInteger::get)
                    .description("1 once tensors live on a GPU, else 0")
                    .register(meters);
            var unused = worker.solvers.deviceThread().loaded().whenComplete((device, failure) -> {
                if (failure == null) {
                    worker.onGpu.set(device.startsWith("gpu") ? 1 : 0);
                    LOG.info("GNN solvers run on {}", device);
                } else {
                    LOG.warn("Every GNN job will fail: {}", FailureReason.of(failure));
                }
            });
            Await.result(worker.models.caughtUp());
            return WorkerLoop.start(cluster, SolverName.Worker.GNN, slots, worker, meters);
        } catch (RuntimeException failure) {
            worker.close();
            throw failure;
        }
    }

    @Override
    public void handle(List<Work> items) {
        List<GnnJob> jobs = new ArrayList<>();
        for (Work item : items) {
            if (item instanceof Work.Solve solve) {
                jobs.add(job(solve));
            } else if (item instanceof Work.Train train) {
                train(train);
            } else {
                item.fail("a GNN worker does not allocate; use solver auto");
            }
        }
        // A client that has seen a model's id may count on it, whichever worker stored it.
        if (jobs.stream().anyMatch(job -> job.problem.options().solver() != SolverName.GNN)) {
            Await.result(models.sync());
        }
        solvers.run(jobs);
    }

    @Override
    public void close() {
        solvers.close();
        models.close();
    }

    /** Work that may not start is given a control that has already run out, and its result goes nowhere. */
    private static GnnJob job(Work.Solve work) {
        AtomicBoolean withdrawn = new AtomicBoolean();
        Supplier<Control> clock = () -> {
            Control control = work.start();
            withdrawn.set(control == null);
            return control == null ? Control.within(0, () -> true) : control;
        };
        return new GnnJob(work.problem(), work.pool().name(), work.pool().version(), clock, result -> {
            if (!withdrawn.get()) {
                work.finish(result);
            }
        });
    }

    private void train(Work.Train work) {
        if (work.options().foresight()) {
            // It starts from the last model, whichever worker stored it.
            Await.result(models.sync());
        }
        Control control = work.start();
        if (control != null) {
            StoredPool pool = work.pool();
            Result result =
                    solvers.trainPool(pool.name(), pool.version(), pool.pool(), work.options(), work.tasks(), control);
            work.finish(result);
        }
    }
}

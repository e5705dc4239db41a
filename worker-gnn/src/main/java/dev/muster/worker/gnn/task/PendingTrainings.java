package dev.muster.worker.gnn.task;

import dev.muster.worker.gnn.job.GnnMetrics;
import dev.muster.worker.gnn.job.ResultDelivery;
import dev.muster.worker.gnn.tensor.DeviceThread;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** One call's {@link TaskTraining}s. The calling thread prepares their runs, and finishes each as soon as it ends. */
public final class PendingTrainings {
    private record Ended(
            TaskTraining training,
            TrainingRun run,
            @Nullable Throwable failure) {}

    private final DeviceThread deviceThread;
    private final ModelReplay replay;
    private final GnnMetrics metrics;
    private final ResultDelivery delivery;
    private final List<TrainingRun> ready = new ArrayList<>();
    private final BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();
    private int open;

    public PendingTrainings(
            DeviceThread deviceThread, ModelReplay replay, GnnMetrics metrics, ResultDelivery delivery) {
        this.deviceThread = deviceThread;
        this.replay = replay;
        this.metrics = metrics;
        this.delivery = delivery;
    }

    /** Prepares the training's next run, and returns about how many bytes that takes on the host. */
    public long add(TaskTraining training) {
        TrainingRun run = training.next();
        var unused = run.ended.whenComplete((done, failure) -> ended.add(new Ended(training, run, failure)));
        ready.add(run);
        open++;
        return run.hostBytes();
    }

    /** Hands the prepared runs to the device at once, so that they can share tensors. */
    public void submit() {
        if (!ready.isEmpty()) {
            deviceThread.train(List.copyOf(ready), this);
            ready.clear();
        }
    }

    public void await() {
        List<Ended> arrived = new ArrayList<>();
        while (open > 0) {
            try {
                arrived.add(ended.take());
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("interrupted while training", interrupted);
            }
            ended.drainTo(arrived);
            open -= arrived.size();
            arrived.forEach(this::advance);
            arrived.clear();
            submit();
            delivery.flush();
        }
    }

    private void advance(Ended end) {
        TaskTraining training = end.training();
        Throwable failure = end.failure();
        try {
            if (failure == null) {
                metrics.trained(end.run().curve.epochs());
                training.accept(end.run(), replay);
            } else if (failure instanceof ArithmeticException) {
                metrics.diverged();
            }
            if (training.hasNext()) {
                add(training);
                return;
            }
        } catch (RuntimeException refusal) {
            failure = refusal;
        }
        training.finish(delivery, failure);
    }
}

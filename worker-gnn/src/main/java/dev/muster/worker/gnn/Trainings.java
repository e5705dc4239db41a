package dev.muster.worker.gnn;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** One call's {@link TaskTraining}s. The calling thread prepares their runs, and finishes each as soon as it ends. */
final class Trainings {
    private record Ended(
            TaskTraining training, Run run, @Nullable Throwable failure) {}

    private final Trainer trainer;
    private final Replay replay;
    private final GnnMetrics metrics;
    private final Outbox outbox;
    private final List<Run> ready = new ArrayList<>();
    private final BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();
    private int open;

    Trainings(Trainer trainer, Replay replay, GnnMetrics metrics, Outbox outbox) {
        this.trainer = trainer;
        this.replay = replay;
        this.metrics = metrics;
        this.outbox = outbox;
    }

    /** Prepares the training's next run, and returns about how many bytes that takes on the host. */
    long add(TaskTraining training) {
        Run run = training.next();
        var unused = run.ended.whenComplete((done, failure) -> ended.add(new Ended(training, run, failure)));
        ready.add(run);
        open++;
        return run.hostBytes();
    }

    /** Hands the prepared runs to the trainer at once, so that they can share tensors. */
    void submit() {
        if (!ready.isEmpty()) {
            trainer.train(List.copyOf(ready), this);
            ready.clear();
        }
    }

    void await() {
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
            outbox.flush();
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
        training.finish(outbox, failure);
    }
}

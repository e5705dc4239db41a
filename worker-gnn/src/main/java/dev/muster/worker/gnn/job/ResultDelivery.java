package dev.muster.worker.gnn.job;

import dev.muster.core.Answer;
import dev.muster.core.Matcher;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.tensor.Await;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Delivers the results of one call, each only once its model is stored. It belongs to the calling thread. */
public final class ResultDelivery {
    private record Held(GnnJob job, Result result, CompletableFuture<?> stored) {}

    private final Function<StoredModel, CompletableFuture<?>> store;
    private final List<Held> held = new ArrayList<>();

    public ResultDelivery(Function<StoredModel, CompletableFuture<?>> store) {
        this.store = store;
    }

    /** Repairs, polishes and scores the answer. With a model, the result is held until {@link #flush}. */
    public void answer(GnnJob job, Answer answer, @Nullable StoredModel model) {
        // A training that was cut short is tried again or no longer wanted, and must not replace a finished one.
        if (model == null || job.control().isCancelled()) {
            job.onResult.accept(Matcher.finish(job.problem, answer, job.control()));
        } else if (model.bytes() > StoredModel.MOST_BYTES) {
            String note = "the model was not stored, as it is over " + (StoredModel.MOST_BYTES >> 20) + " MiB";
            answer(job, answer.with(answer.report().withNote(note)), null);
        } else {
            Report report = answer.report().withStoredModel(model.info().id());
            Result result = Matcher.finish(job.problem, answer.with(report), job.control());
            held.add(new Held(job, result, store.apply(model)));
        }
    }

    public void fail(GnnJob job, Throwable cause) {
        job.onResult.accept(Result.without(
                job.problem.task().id(), Status.FAILED, job.problem.options().solver(), FailureReason.of(cause)));
    }

    /** Waits for the held results' models. If one cannot be stored, this throws and its job stays unanswered. */
    public void flush() {
        for (Held each : held) {
            Await.result(each.stored());
            each.job().onResult.accept(each.result());
        }
        held.clear();
    }
}

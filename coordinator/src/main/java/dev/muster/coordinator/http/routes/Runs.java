package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.formats.RequestSettings;
import dev.muster.messaging.protocol.JobEvent.Kind;
import io.vertx.core.Future;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the routes of jobs, batches and allocations have in common: submitting, finding and waiting. */
final class Runs {
    private static final int LONGEST_KEY = 255;

    private Runs() {}

    static CompletableFuture<Run> submit(
            Exchange exchange, Kind kind, RequestSettings request, Submission.Tasks tasks, Executor executor) {
        exchange.caller().allowed(request.pool());
        exchange.query().refuseRest();
        return exchange.backend()
                .intake()
                .submit(new Submission(kind, request, tasks, idempotencyKey(exchange), null), executor);
    }

    /** The request's key, set apart from those of callers with other pools. */
    static @Nullable String idempotencyKey(Exchange exchange) {
        String key = exchange.header("Idempotency-Key");
        if (key != null && (key.isEmpty() || key.length() > LONGEST_KEY)) {
            throw new BadInputException(
                    "invalid-value",
                    "Idempotency-Key must have 1 to " + LONGEST_KEY + " characters, but has " + key.length());
        }
        return key == null ? null : exchange.caller().scope() + "\n" + key;
    }

    /** The run that the path names. */
    static Future<Run> find(Exchange exchange, Kind kind) {
        return find(exchange, kind, exchange.pathParameter("id"), run -> kindOf(run) == kind);
    }

    /** To a key that may not use its pool, a run does not exist. */
    static Future<Run> find(Exchange exchange, Kind kind, String id, Predicate<Run> fits) {
        return exchange.when(exchange.backend().log().find(id))
                .map(found -> found.filter(fits)
                        .filter(run -> exchange.caller().mayUse(run.header().pool()))
                        .orElseThrow(() -> unknown(exchange, kind)));
    }

    static Refusal unknown(Exchange exchange, Kind kind) {
        return new Refusal(
                404,
                "unknown-" + kind,
                "there is no " + kind + " " + quote(exchange.pathParameter("id")) + "; each is forgotten "
                        + exchange.backend().cluster().settings().retentionMs() / 1000 + " s after its acceptance");
    }

    static Future<Run> awaitEnd(Exchange exchange, Run run, long waitMs) {
        return exchange.whileConnected(exchange.backend().log().await(run, Run::hasEnded, waitMs));
    }

    /** The status of an answer to a submission, which also gets its {@code Location}. */
    static int statusOfSubmitted(Exchange exchange, Run run, long waitMs) {
        String collection = switch (run.header().kind()) {
            case JOB, TRAINING -> "jobs";
            case BATCH -> "batches";
            case ALLOCATION -> "allocations";
        };
        exchange.response().putHeader("Location", "/v1/" + collection + "/" + run.id());
        return waitMs > 0 && run.hasEnded() ? 200 : 202;
    }

    /** To a client, a training is a job. */
    private static Kind kindOf(Run run) {
        return run.isSingle() ? Kind.JOB : run.header().kind();
    }
}

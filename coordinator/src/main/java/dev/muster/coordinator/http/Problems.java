package dev.muster.coordinator.http;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.coordinator.http.routes.Documents;
import dev.muster.coordinator.jobs.TryLaterException;
import dev.muster.core.BadInputException;
import dev.muster.formats.Disk;
import dev.muster.formats.json.Json;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.UnavailableException;
import dev.muster.messaging.pools.Pools;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.UUID;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure as {@code application/problem+json} (RFC 9457). */
final class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final String RETRY_AFTER_SECONDS = "2";

    /** A client that is still sending reads its refusal only if the rest of the body is taken, for a while. */
    private static final long DRAIN_MS = 10_000;

    private Problems() {}

    /** Answers a failed request. The status is the router's, and counts only if the failure is of no known kind. */
    static void answer(RoutingContext context, int status, DiskGuard disk) {
        HttpServerRequest request = context.request();
        if (Exchange.isAbandoned(context) || context.response().ended()) {
            return;
        }
        Throwable failure = context.failure() == null ? null : Failures.unwrap(context.failure());
        // A refusal may quote the caller's own words.
        boolean noRoom = !(failure instanceof BadInputException || failure instanceof Refusal) && Disk.ranOut(failure);
        Refusal refusal = noRoom ? disk.ranOut() : refusal(context, status, failure);
        if (context.response().headWritten()) {
            // Too late for a status. A stream that is cut off cannot be taken for a whole one.
            request.connection().close();
            return;
        }
        if (!request.isEnded()) {
            request.resume();
            context.vertx().setTimer(DRAIN_MS, timer -> {
                if (!request.isEnded()) {
                    request.connection().close();
                }
            });
        }
        send(request, refusal, failure instanceof BadInputException bad ? bad : null);
    }

    /** For bytes that never became a request. */
    static void answerUnreadable(HttpServerRequest request) {
        send(
                        request,
                        new Refusal(400, "invalid-request", "the request is not valid HTTP, or its head is too long"),
                        null)
                .onComplete(sent -> request.connection().close());
    }

    private static Refusal refusal(RoutingContext context, int status, @Nullable Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof BadInputException bad) {
            return new Refusal(status(bad.code()), bad.code(), bad.getMessage());
        }
        if (failure instanceof TryLaterException later && later.isQueueFull()) {
            return new Refusal(429, "queue-full", Failures.describe(later));
        }
        if (failure instanceof TryLaterException || failure instanceof UnavailableException) {
            return new Refusal(503, "unavailable", Failures.describe(failure));
        }
        if (failure instanceof TimeoutException || failure instanceof RejectedExecutionException) {
            return new Refusal(503, "unavailable", "the coordinator is behind Kafka, or is stopping");
        }
        if (failure instanceof OutOfMemoryError) {
            LOG.error("A request needed more heap than was free; raise -Xmx or lower the limits");
            return new Refusal(503, "out-of-memory", "the coordinator's heap has no room for this request");
        }
        String route = context.request().method() + " "
                + quote(String.valueOf(context.request().path()));
        return switch (status) {
            case 400 -> new Refusal(400, "invalid-request", "the URL or the Host header is malformed");
            case 404 -> new Refusal(404, "unknown-route", "there is no route " + route + "; see /openapi.json");
            case 405 -> new Refusal(405, "method-not-allowed", "there is no route " + route + "; see /openapi.json");
            default -> unexpected(route, failure);
        };
    }

    /** The cause goes to the log alone, since nobody has checked what it gives away. */
    private static Refusal unexpected(String route, @Nullable Throwable failure) {
        String mark = UUID.randomUUID().toString().substring(0, 8);
        LOG.error("{} failed (error {})", route, mark, failure);
        return new Refusal(500, "internal-error", "the coordinator failed; its log has the cause under error " + mark);
    }

    private static int status(String code) {
        return switch (code) {
            case "unknown-pool", "unknown-booking", "unknown-job", "unknown-allocation" -> 404;
            case "unknown-version", "not-free", "not-bookable", "hold-expired", "booking-released" -> 409;
            case "version-mismatch" -> 412;
            case "idempotency-key-reused" -> 422;
            case Pools.UPGRADE_REQUIRED -> 503;
            default -> 400;
        };
    }

    private static Future<Void> send(HttpServerRequest request, Refusal refusal, @Nullable BadInputException cause) {
        int status = refusal.status();
        HttpServerResponse response =
                request.response().setStatusCode(status).putHeader("Content-Type", "application/problem+json");
        if (status == 429 || status == 503) {
            response.putHeader("Retry-After", RETRY_AFTER_SECONDS);
        }
        if (status == 401) {
            response.putHeader("WWW-Authenticate", "Bearer");
        }
        if (status == 413 || request.headers().contains("Expect")) {
            response.putHeader("Connection", "close");
        }
        return response.end(Buffer.buffer(Json.bytes(generator -> {
            generator.writeStartObject();
            generator.writeStringField(
                    "title", HttpResponseStatus.valueOf(status).reasonPhrase());
            generator.writeNumberField("status", status);
            generator.writeStringField("code", refusal.code());
            generator.writeStringField("detail", refusal.getMessage());
            if (cause != null) {
                Documents.writeFileProblems(generator, cause);
            }
            generator.writeEndObject();
        })));
    }
}

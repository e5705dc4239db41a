package dev.muster.coordinator.http;

import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request to the API with all that its handler needs. The futures that it gives complete on the event loop. */
final class Exchange {
    private final RoutingContext routing;
    private final Context eventLoop;
    private final Backend backend;
    private final Workshop workshop;
    private final HttpSettings settings;
    private final Caller caller;
    private final Query query = new Query();
    private @Nullable CompletableFuture<?> awaited;

    Exchange(RoutingContext routing, Backend backend, Workshop workshop, HttpSettings settings) {
        this.routing = routing;
        this.eventLoop = routing.vertx().getOrCreateContext();
        this.backend = backend;
        this.workshop = workshop;
        this.settings = settings;
        this.caller = Caller.of(routing);
        query.add(routing.queryParams());
        routing.addEndHandler(ended -> {
            if (awaited != null) {
                awaited.cancel(false);
            }
        });
    }

    Backend backend() {
        return backend;
    }

    Caller caller() {
        return caller;
    }

    Query query() {
        return query;
    }

    Limits limits() {
        return settings.limits();
    }

    String pathParameter(String name) {
        return routing.pathParam(name);
    }

    /** The pool that the path names, if the caller may use it. */
    String pool() {
        return caller.allowed(pathParameter("pool"));
    }

    @Nullable
    String header(String name) {
        return routing.request().getHeader(name);
    }

    HttpServerResponse response() {
        return routing.response();
    }

    <T> Future<T> when(CompletableFuture<T> outcome) {
        return Future.fromCompletionStage(outcome, eventLoop);
    }

    /** As {@link #when}, for a wait that is of no use once the client has gone. */
    <T> Future<T> whileConnected(CompletableFuture<T> wait) {
        awaited = wait;
        if (response().closed()) {
            wait.cancel(false);
        }
        return when(wait);
    }

    <T> Future<T> quickly(Supplier<T> work) {
        return when(CompletableFuture.supplyAsync(work, workshop.quick()));
    }

    <T> Future<T> slowly(Supplier<T> work) {
        return when(CompletableFuture.supplyAsync(work, workshop.heavy()));
    }

    /** Receives a body that is read as a stream, and gives it to {@code reader} on a thread that suits its size. */
    <T> Future<T> withLargeBody(BodyReader<T> reader) {
        return withBody("bodyBytes", limits().bodyBytes(), reader);
    }

    /** The same for a body whose content is held in memory whole. */
    <T> Future<T> withSmallBody(BodyReader<T> reader) {
        return settings.jobBytes() < limits().bodyBytes()
                ? withBody("jobBytes", settings.jobBytes(), reader)
                : withLargeBody(reader);
    }

    interface BodyReader<T> {
        /**
         * The upload stays until the future completes.
         *
         * @param executor the one that this call runs on, for further passes over the body
         */
        CompletableFuture<T> read(Upload upload, Executor executor);
    }

    Future<Void> send(int status, byte[] json) {
        return response()
                .setStatusCode(status)
                .putHeader("Content-Type", "application/json")
                .end(Buffer.buffer(json));
    }

    /** Answers 200 with a document that is made off the event loop. */
    Future<Void> send(Json.Encoder document) {
        return quickly(() -> Json.bytes(document)).compose(json -> send(200, json));
    }

    private <T> Future<T> withBody(String limitName, long limit, BodyReader<T> reader) {
        Upload upload = new Upload(routing, workshop.uploads(), bytes -> {
            if (bytes > limit) {
                throw new Refusal(
                        413,
                        "limit-exceeded",
                        Limits.exceeded("the size of the body", limitName, limit)
                                .getMessage());
            }
        });
        Executor executor = upload.isSmall() ? workshop.quick() : workshop.heavy();
        return upload.receive()
                .compose(received -> {
                    if (upload.isMultipart()) {
                        query.add(routing.request().formAttributes());
                    }
                    return when(CompletableFuture.completedFuture(upload)
                            .thenComposeAsync(whole -> reader.read(whole, executor), executor));
                })
                .andThen(done -> upload.discard());
    }
}

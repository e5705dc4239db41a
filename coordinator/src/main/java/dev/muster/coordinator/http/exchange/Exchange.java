package dev.muster.coordinator.http.exchange;

import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request to the API with all that its handler needs. The futures that it gives complete on the event loop. */
public final class Exchange {
    private static final String ABANDONED = "abandoned";

    private final RoutingContext routing;
    private final Context eventLoop;
    private final Backend backend;
    private final BlockingWork blocking;
    private final Limits limits;
    private final long jobBytes;
    private final Caller caller;
    private final Query query = new Query();
    private @Nullable CompletableFuture<?> awaited;

    /** No body of more than {@code jobBytes} is held in memory whole. */
    public Exchange(RoutingContext routing, Backend backend, BlockingWork blocking, Limits limits, long jobBytes) {
        this.routing = routing;
        this.eventLoop = routing.vertx().getOrCreateContext();
        this.backend = backend;
        this.blocking = blocking;
        this.limits = limits;
        this.jobBytes = jobBytes;
        this.caller = Caller.of(routing);
        query.add(routing.queryParams());
        routing.addEndHandler(ended -> {
            if (ended.failed()) {
                routing.put(ABANDONED, true);
            }
            if (awaited != null) {
                awaited.cancel(false);
            }
        });
    }

    /** Whether the client has gone. After a reset, that is known before the response counts as closed. */
    public static boolean isAbandoned(RoutingContext routing) {
        return routing.response().closed() || routing.get(ABANDONED, false);
    }

    public boolean isHead() {
        return routing.request().method().equals(HttpMethod.HEAD);
    }

    public Backend backend() {
        return backend;
    }

    public Caller caller() {
        return caller;
    }

    public Query query() {
        return query;
    }

    public Limits limits() {
        return limits;
    }

    public String pathParameter(String name) {
        return routing.pathParam(name);
    }

    /** The pool that the path names, if the caller may use it. */
    public String pool() {
        return caller.allowed(pathParameter("pool"));
    }

    public @Nullable String header(String name) {
        return routing.request().getHeader(name);
    }

    public HttpServerResponse response() {
        return routing.response();
    }

    public <T> Future<T> when(CompletableFuture<T> outcome) {
        return Future.fromCompletionStage(outcome, eventLoop);
    }

    /** As {@link #when}, for a wait that is of no use once the client has gone. */
    public <T> Future<T> whileConnected(CompletableFuture<T> wait) {
        awaited = wait;
        if (isAbandoned(routing)) {
            wait.cancel(false);
        }
        return when(wait);
    }

    public <T> Future<T> quickly(Supplier<T> work) {
        return when(CompletableFuture.supplyAsync(work, blocking.quick()));
    }

    public <T> Future<T> slowly(Supplier<T> work) {
        return when(CompletableFuture.supplyAsync(work, blocking.heavy()));
    }

    /** The threads of {@link #slowly}. */
    public Executor slowThreads() {
        return blocking.heavy();
    }

    /** Receives a body that is read as a stream, and gives it to {@code reader} on a thread that suits its size. */
    public <T> Future<T> withLargeBody(BodyReader<T> reader) {
        return receive("bodyBytes", limits.bodyBytes(), upload -> read(upload, reader));
    }

    /** The same for a body whose content is held in memory whole. */
    public <T> Future<T> withSmallBody(BodyReader<T> reader) {
        return receiveSmallBody(upload -> read(upload, reader));
    }

    /** Calls {@code user} on the event loop, for a route that has threads of its own to read the body on. */
    public <T> Future<T> receiveSmallBody(Function<Upload, Future<T>> user) {
        return jobBytes < limits.bodyBytes()
                ? receive("jobBytes", jobBytes, user)
                : receive("bodyBytes", limits.bodyBytes(), user);
    }

    public interface BodyReader<T> {
        /**
         * The upload stays until the future completes.
         *
         * @param executor the one that this call runs on, for further passes over the body
         */
        CompletableFuture<T> read(Upload upload, Executor executor);
    }

    public Future<Void> send(int status, byte[] json) {
        return response()
                .setStatusCode(status)
                .putHeader("Content-Type", "application/json")
                .end(Buffer.buffer(json));
    }

    /** Answers 200 with a document that is made off the event loop. */
    public Future<Void> send(Json.Encoder document) {
        return quickly(() -> Json.bytes(document)).compose(json -> send(200, json));
    }

    private <T> Future<T> read(Upload upload, BodyReader<T> reader) {
        Executor executor = upload.isSmall() ? blocking.quick() : blocking.heavy();
        return when(CompletableFuture.completedFuture(upload)
                .thenComposeAsync(whole -> reader.read(whole, executor), executor));
    }

    private <T> Future<T> receive(String limitName, long limit, Function<Upload, Future<T>> user) {
        Upload upload = new Upload(routing, blocking.uploads(), bytes -> {
            if (bytes > limit) {
                throw new Refusal(
                        413,
                        "limit-exceeded",
                        Limits.exceeded("the size of the body", limitName, limit)
                                .getMessage());
            }
        });
        return upload.receive()
                .compose(received -> {
                    if (upload.isMultipart()) {
                        query.add(routing.request().formAttributes());
                    }
                    return user.apply(upload);
                })
                .andThen(done -> upload.discard());
    }
}

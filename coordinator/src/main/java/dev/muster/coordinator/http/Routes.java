package dev.muster.coordinator.http;

import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.HEAD;

import dev.muster.coordinator.console.Console;
import dev.muster.coordinator.http.exchange.Backend;
import dev.muster.coordinator.http.exchange.BlockingWork;
import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.routes.ApiRoutes;
import dev.muster.coordinator.jobs.TryLaterException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The router, with its handlers in the order in which a request meets them. {@code openapi.json} describes each route. */
final class Routes {
    /** Encoded once, as they go with every answer. */
    private record Header(CharSequence name, CharSequence value) {
        static Header of(String name, String value) {
            return new Header(HttpHeaders.createOptimized(name), HttpHeaders.createOptimized(value));
        }
    }

    private static final List<Header> HARDENING = List.of(
            Header.of("X-Content-Type-Options", "nosniff"),
            Header.of("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"),
            Header.of("Cache-Control", "no-store"));

    private final Router router;
    private final HttpMetrics metrics;
    /** By path. */
    private final Map<String, Set<String>> methods = new LinkedHashMap<>();

    private volatile @Nullable Backend backend;

    Routes(
            Vertx vertx,
            HttpSettings settings,
            BlockingWork blocking,
            DiskGuard disk,
            PrometheusMeterRegistry registry,
            Supplier<@Nullable String> whyNotReady) {
        this.router = Router.router(vertx);
        this.metrics = new HttpMetrics(registry);
        AccessControl access = new AccessControl(settings);

        router.route()
                .handler(metrics::observe)
                .handler(Routes::harden)
                .failureHandler(context -> Problems.answer(context, context.statusCode(), disk));
        List.of(400, 404, 405, 500)
                .forEach(status -> router.errorHandler(status, context -> Problems.answer(context, status, disk)));
        add(GET, "/healthz", Routes::ok);
        add(GET, "/readyz", context -> {
            String why = whyNotReady.get();
            if (why != null) {
                throw TryLaterException.unavailable(why);
            }
            backend().log().requireKafka();
            ok(context);
        });

        router.route().handler(access::checkOrigin);
        add(
                GET,
                "/metrics",
                context -> vertx.executeBlocking(registry::scrape, false)
                        .onFailure(context::fail)
                        .onSuccess(text -> context.response()
                                .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                                .end(text)));
        add(GET, "/openapi.json", resource("openapi.json", "application/json"));
        Console console = new Console();
        add(GET, "/", console::page);
        add(GET, "/assets/{folder}/{file}", console::asset);

        router.route("/v1/*").handler(access::identify);
        ApiRoutes.register((method, path, stores, handler) -> add(method, path, context -> {
            if (stores) {
                disk.requireRoom();
            }
            handler.apply(new Exchange(context, backend(), blocking, settings.limits(), settings.jobBytes()))
                    .onFailure(context::fail);
        }));
        methods.forEach(this::refuseOtherMethods);
    }

    Router router() {
        return router;
    }

    void serve(Backend replayed) {
        backend = replayed;
    }

    private void add(HttpMethod method, String path, Handler<RoutingContext> handler) {
        HttpMetrics.RouteTimers route = metrics.announce(method.name(), path);
        Route added = router.route(method, pattern(path));
        Set<String> allowed = methods.computeIfAbsent(path, unused -> new TreeSet<>());
        allowed.add(method.name());
        if (method.equals(GET)) {
            added.method(HEAD);
            allowed.add(HEAD.name());
        }
        added.handler(context -> {
            route.attachTo(context);
            handler.handle(context);
        });
    }

    private void refuseOtherMethods(String path, Set<String> allowed) {
        String allow = String.join(", ", allowed);
        router.route(pattern(path)).handler(context -> {
            context.response().putHeader("Allow", allow);
            context.fail(405);
        });
    }

    private static String pattern(String path) {
        return path.replaceAll("\\{(\\w+)}", ":$1");
    }

    private Backend backend() {
        Backend ready = backend;
        if (ready == null) {
            throw TryLaterException.unavailable("the coordinator is waiting for Kafka, or replaying its topics");
        }
        return ready;
    }

    /** Answers hold users' text, so no browser may take one for a page or a script, or keep it. */
    private static void harden(RoutingContext context) {
        for (Header header : HARDENING) {
            context.response().putHeader(header.name(), header.value());
        }
        context.next();
    }

    private static void ok(RoutingContext context) {
        context.response().putHeader("Content-Type", "application/json").end("{\"status\":\"ok\"}");
    }

    private static Handler<RoutingContext> resource(String name, String mediaType) {
        try (InputStream in = Objects.requireNonNull(Routes.class.getResourceAsStream(name), name)) {
            byte[] content = in.readAllBytes();
            return context ->
                    context.response().putHeader("Content-Type", mediaType).end(Buffer.buffer(content));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

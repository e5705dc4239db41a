package dev.muster.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.muster.cli.checks.Ports;
import dev.muster.messaging.kafka.Threads;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A worker's {@code /healthz}, {@code /readyz} and {@code /metrics}. They hold nothing of any user's. */
final class HealthServer implements AutoCloseable {
    private static final String PLAIN = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("health"));
    private final String host;
    private final PrometheusMeterRegistry registry;
    private final Supplier<@Nullable String> whyNotReady;

    HealthServer(String host, int port, PrometheusMeterRegistry registry, Supplier<@Nullable String> whyNotReady) {
        this.host = host;
        this.registry = registry;
        this.whyNotReady = whyNotReady;
        try {
            server = HttpServer.create(Ports.address(host, port, "--port"), 0);
        } catch (IOException failure) {
            throw Ports.refusal(host, port, "--port", failure);
        }
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "http://" + Ports.join(host, server.getAddress().getPort());
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/healthz" -> send(exchange, 200, PLAIN, "ok\n");
                case "/readyz" -> {
                    String why = whyNotReady.get();
                    send(
                            exchange,
                            why == null ? 200 : 503,
                            PLAIN,
                            why == null ? "ready\n" : "not taking jobs: " + why + "\n");
                }
                case "/metrics" -> send(exchange, 200, PROMETHEUS, registry.scrape());
                default -> send(exchange, 404, PLAIN, "a worker serves /healthz, /readyz and /metrics\n");
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, head ? -1 : bytes.length);
        if (!head) {
            exchange.getResponseBody().write(bytes);
        }
    }
}

package dev.muster.coordinator.http;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Backend;
import dev.muster.coordinator.http.exchange.BlockingWork;
import dev.muster.core.BadInputException;
import dev.muster.formats.Disk;
import dev.muster.messaging.kafka.Failures;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The HTTP server. It listens from the start, so that probes get an answer, and serves the API once it has a backend. */
public final class HttpApi implements AutoCloseable {
    private static final int EVENT_LOOPS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    private static final long SHUTDOWN_GRACE_SECONDS = 2;

    private final HttpSettings settings;
    private final InetAddress address;
    private final BlockingWork blocking;
    private final Vertx vertx;
    private final Routes routes;
    private final List<HttpServer> servers = new CopyOnWriteArrayList<>();

    /**
     * @param uploads a folder for large bodies while they are read
     * @param whyNotReady a further reason for {@code /readyz} to fail, or null; it must not block
     */
    public HttpApi(
            HttpSettings settings,
            Path uploads,
            PrometheusMeterRegistry registry,
            Supplier<@Nullable String> whyNotReady)
            throws IOException {
        this.settings = settings;
        address = checkedAddress(settings);
        HttpServerOptions options = serverOptions();
        blocking = new BlockingWork(uploads);
        vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(EVENT_LOOPS)
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false)));
        checkTls(options);
        routes = new Routes(
                vertx, settings, blocking, new DiskGuard(new Disk(uploads), registry), registry, whyNotReady);
        SocketAddress socket = settings.port() == 0
                ? SocketAddress.sharedRandomPort(1, address.getHostAddress())
                : SocketAddress.inetSocketAddress(settings.port(), address.getHostAddress());
        Supplier<Deployable> listener = () -> context -> vertx.createHttpServer(options)
                .requestHandler(routes.router())
                .invalidRequestHandler(Problems::answerUnreadable)
                // Clients that hang up or fail the TLS handshake are no concern of the log's.
                .exceptionHandler(ignored -> {})
                .listen(socket)
                .onSuccess(servers::add);
        try {
            join(vertx.deployVerticle(listener, new DeploymentOptions().setInstances(EVENT_LOOPS)));
        } catch (CompletionException failure) {
            close();
            String cause = Failures.describe(failure);
            boolean inUse = failure.getCause() instanceof BindException && cause.contains("in use");
            throw new IllegalStateException(
                    inUse
                            ? "port " + settings.port() + " is already in use; choose another with --port"
                            : "cannot listen on " + settings.host() + " port " + settings.port() + ": " + cause,
                    failure);
        }
    }

    public int port() {
        return servers.get(0).actualPort();
    }

    /** An address at which this machine reaches the server. */
    public String url() {
        String host = address.isAnyLocalAddress() ? "localhost" : settings.host();
        return (settings.tls() == null ? "http://" : "https://")
                + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port();
    }

    /** Threads for reading the index. */
    public Executor readers() {
        return blocking.quick();
    }

    public void serve(Backend backend) {
        routes.serve(backend);
    }

    /** Gives requests a moment to finish. Waits and streams are cut, and any other coordinator can take them up. */
    @Override
    public void close() {
        join(Future.join(servers.stream()
                        .map(server -> server.shutdown(SHUTDOWN_GRACE_SECONDS, TimeUnit.SECONDS))
                        .toList())
                .otherwiseEmpty());
        join(vertx.close());
        blocking.close();
    }

    private static InetAddress checkedAddress(HttpSettings settings) {
        try {
            InetAddress address = InetAddress.getByName(settings.host());
            if (!address.isLoopbackAddress() && settings.apiKeys().isEmpty() && !settings.openToAll()) {
                throw new BadInputException(
                        "invalid-setting",
                        "listening on " + quote(settings.host())
                                + " would let in anyone who can reach it; set --api-key, or pass --no-auth to allow that");
            }
            return address;
        } catch (UnknownHostException unknown) {
            throw new BadInputException("invalid-setting", "--host " + quote(settings.host()) + " is not known");
        }
    }

    private HttpServerOptions serverOptions() {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                // No route takes a WebSocket, and every answer would pass through their handler.
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false)
                .setUseSemicolonAsQueryParamDelimiter(false)
                .setTcpKeepAlive(true)
                .setMaxChunkSize(64 << 10);
        HttpSettings.Tls tls = settings.tls();
        if (tls != null) {
            PemKeyCertOptions pem = new PemKeyCertOptions()
                    .setCertValue(read("--tls-cert", tls.certificate()))
                    .setKeyValue(read("--tls-key", tls.key()));
            options.setSsl(true).setKeyCertOptions(pem);
        }
        return options;
    }

    private void checkTls(HttpServerOptions options) {
        try {
            if (options.isSsl()) {
                options.getKeyCertOptions().getKeyManagerFactory(vertx);
            }
        } catch (Exception unusable) {
            close();
            // The parser's own message might quote the key.
            throw new BadInputException(
                    "invalid-setting",
                    "--tls-cert must be a PEM certificate chain, and --tls-key its PEM private key with no password");
        }
    }

    private static Buffer read(String option, Path file) {
        try {
            return Buffer.buffer(Files.readAllBytes(file));
        } catch (IOException unreadable) {
            throw new BadInputException("invalid-setting", option + ": cannot read " + quote(file.toString()));
        }
    }

    private static void join(Future<?> outcome) {
        outcome.toCompletionStage().toCompletableFuture().join();
    }
}

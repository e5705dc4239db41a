package dev.muster.cli.solve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.core.BadInputException;
import dev.muster.formats.json.Json;
import dev.muster.formats.output.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Calls a coordinator. It waits out a busy or restarting one, and turns a refusal into an exception with its detail. */
final class Server {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Duration LONGEST_ANSWER = Duration.ofMinutes(10);
    private static final int LONGEST_ERROR = 1 << 16;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** 502 and 504 are a proxy's words for a coordinator that restarts, or that has been silent for too long. */
    private static final Set<Integer> PASSING = Set.of(429, 502, 503, 504);

    private final String base;
    private final @Nullable String apiKey;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private volatile boolean reached;

    Server(String url, @Nullable String apiKey) {
        base = (url.contains("://") ? url : "http://" + url).replaceFirst("/+$", "");
        this.apiKey = apiKey == null || apiKey.isBlank() ? null : apiKey.strip();
        if (!isUsable(base)) {
            // The URL is not quoted, as it may hold a password.
            throw new BadInputException(
                    "invalid-value", "--server must be a URL such as http://localhost:8080, with no user or query");
        }
        if (this.apiKey != null && !this.apiKey.matches("[!-~]+")) {
            throw new BadInputException("invalid-value", "the API key holds a character that HTTP cannot carry");
        }
    }

    /** With the key of a flag or, if that is not given, of the environment. */
    static Server ofFlags(String url, @Nullable String apiKey) {
        return new Server(url, apiKey == null ? System.getenv("MUSTER_API_KEY") : apiKey);
    }

    static String segment(String name) {
        return URLEncoder.encode(name, UTF_8).replace("+", "%20");
    }

    /** Makes a call whose answer is JSON. A POST carries an idempotency key, so that trying it again is safe. */
    <T> T call(String method, String path, Json.@Nullable Encoder body, Json.Decoder<T> decoder) {
        try (InputStream answer = open(method, path, body)) {
            return decode(answer.readAllBytes(), decoder);
        } catch (IOException failure) {
            throw unreachable(failure);
        }
    }

    JsonNode call(String method, String path, Json.@Nullable Encoder body) {
        return call(method, path, body, MAPPER::readTree);
    }

    void delete(String path) {
        try {
            open("DELETE", path, null).close();
        } catch (IOException failure) {
            throw unreachable(failure);
        }
    }

    <T> T decode(byte[] answer, Json.Decoder<T> decoder) {
        try {
            return Json.readOwn(answer, decoder);
        } catch (BadInputException unreadable) {
            throw new IllegalStateException(
                    base + " does not answer as Muster does: " + unreadable.getMessage(), unreadable);
        }
    }

    /** The body of a successful answer, as it arrives. */
    InputStream open(String method, String path, Json.@Nullable Encoder body) {
        HttpRequest request = request(method, path, body);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            boolean patient = System.nanoTime() - deadline < 0;
            long seconds = 1;
            try {
                HttpResponse<InputStream> response = client.send(request, HttpResponse.BodyHandlers.ofInputStream());
                reached = true;
                int status = response.statusCode();
                if (status / 100 == 2) {
                    return response.body();
                }
                RuntimeException refusal = refusal(response);
                if (!patient || !PASSING.contains(status)) {
                    throw refusal;
                }
                seconds = response.headers()
                        .firstValue("Retry-After")
                        .filter(text -> text.matches("\\d"))
                        .map(Long::parseLong)
                        .orElse(5L);
            } catch (IOException failure) {
                // A server that has never answered is more likely a wrong address than a restart.
                if (!patient || !reached) {
                    throw unreachable(failure);
                }
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("interrupted", interrupted);
            }
            pause(Math.max(1, seconds));
        }
    }

    static void pause(long seconds) {
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(seconds));
    }

    private HttpRequest request(String method, String path, Json.@Nullable Encoder body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(Json.bytes(body)));
        if (!path.contains("/results?")) {
            request.timeout(LONGEST_ANSWER);
        }
        if (body != null) {
            request.header("Content-Type", "application/json");
        }
        if (method.equals("POST")) {
            request.header("Idempotency-Key", UUID.randomUUID().toString());
        }
        if (apiKey != null) {
            request.header("Authorization", "Bearer " + apiKey);
        }
        return request.build();
    }

    private RuntimeException refusal(HttpResponse<InputStream> response) throws IOException {
        int status = response.statusCode();
        JsonNode problem;
        try (InputStream body = response.body()) {
            problem = MAPPER.readTree(body.readNBytes(LONGEST_ERROR));
        } catch (JsonProcessingException notJson) {
            problem = MAPPER.missingNode();
        }
        if (!problem.has("detail")) {
            return new IllegalStateException(
                    base + " answered with status " + status + "; is it a Muster coordinator?");
        }
        String detail = Terminal.safe(problem.path("detail").asText())
                + (status == 401 ? " (set MUSTER_API_KEY, or give --api-key)" : "");
        return status / 100 == 4 && status != 429
                ? new BadInputException(problem.path("code").asText(), detail)
                : new IllegalStateException("the server answered " + status + ": " + detail);
    }

    private UncheckedIOException unreachable(IOException failure) {
        String why =
                failure instanceof ConnectException ? "nothing answers there; is Muster running?" : failure.toString();
        return new UncheckedIOException("cannot reach " + base + ": " + why, failure);
    }

    private static boolean isUsable(String url) {
        try {
            URI uri = URI.create(url);
            return uri.getHost() != null
                    && uri.getUserInfo() == null
                    && uri.getQuery() == null
                    && uri.getFragment() == null
                    && uri.getPort() <= 0xFFFF
                    && List.of("http", "https").contains(uri.getScheme());
        } catch (IllegalArgumentException malformed) {
            return false;
        }
    }
}

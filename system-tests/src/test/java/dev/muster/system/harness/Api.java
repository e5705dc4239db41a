package dev.muster.system.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Arrays;
import java.util.List;

/** Calls a service over HTTP, as a client would. */
public record Api(String url) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A whole response. */
    public record Reply(int status, HttpHeaders headers, String body) {
        public JsonNode json() {
            return parse(body);
        }

        /** The JSON of a successful response. */
        public JsonNode ok() {
            if (status / 100 != 2) {
                throw new AssertionError("status " + status + ": " + body);
            }
            return json();
        }

        public List<JsonNode> lines() {
            return body.lines().filter(line -> !line.isBlank()).map(Api::parse).toList();
        }
    }

    public static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public Reply get(String path) {
        return send("GET", path, "");
    }

    public Reply post(String path, String json, String... headers) {
        return send("POST", path, json, headers);
    }

    /** Sends a body, which is JSON unless the headers (name, value, and so on) give another type. */
    public Reply send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Wait.LIMIT)
                .method(method, body.isEmpty() ? BodyPublishers.noBody() : BodyPublishers.ofString(body));
        if (!body.isEmpty()) {
            request.header("Content-Type", "application/json");
        }
        for (int at = 0; at < headers.length; at += 2) {
            request.setHeader(headers[at], headers[at + 1]);
        }
        HttpResponse<String> response;
        try {
            response = Wait.of(CLIENT.sendAsync(request.build(), BodyHandlers.ofString()));
        } catch (RuntimeException failure) {
            throw failure.getCause() instanceof IOException broken ? new UncheckedIOException(broken) : failure;
        }
        return new Reply(response.statusCode(), response.headers(), response.body());
    }

    public boolean isReady() {
        try {
            return get("/readyz").status() == 200;
        } catch (UncheckedIOException notListening) {
            return false;
        }
    }

    /** The sum of the metric's series that have all these labels, each given as {@code lane="fast"}. */
    public double metric(String name, String... labels) {
        return get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> Arrays.stream(labels).allMatch(line::contains))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
                .reduce(Double::sum)
                .orElseThrow(() -> new AssertionError("no series of " + name + " " + Arrays.toString(labels)));
    }
}

package dev.muster.bench.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;

/** Calls one service on loopback. It blocks its own thread, which adds less to a round trip than the JDK's newer client. */
final class Client {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int PATIENCE_MS = 300_000;
    private static final HttpClient PATCHER = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    static {
        // Without this, all but five connections would be closed after each call.
        System.setProperty("http.maxConnections", "256");
    }

    /** Throws if the service has ended. */
    interface Liveness {
        void check() throws IOException;
    }

    private final int port;
    private final ProcessHandle process;
    private final Liveness liveness;

    Client(int port, ProcessHandle process, Liveness liveness) {
        this.port = port;
        this.process = process;
        this.liveness = liveness;
    }

    int port() {
        return port;
    }

    ProcessHandle process() {
        return process;
    }

    Client awaitReady() throws IOException, InterruptedException {
        while (true) {
            liveness.check();
            try (InputStream ready = get("/readyz")) {
                ready.readAllBytes();
                return this;
            } catch (IOException notYet) {
                Thread.sleep(200);
            }
        }
    }

    InputStream get(String path) throws IOException {
        return answer(open("GET", path));
    }

    byte[] post(String path, byte[] body) throws IOException {
        HttpURLConnection call = open("POST", path);
        call.setRequestProperty("Content-Type", "application/json");
        call.setDoOutput(true);
        call.getOutputStream().write(body);
        try (InputStream in = answer(call)) {
            return in.readAllBytes();
        }
    }

    JsonNode upload(String method, String path, String type, Path file) throws IOException {
        HttpURLConnection call = open(method, path);
        call.setRequestProperty("Content-Type", type);
        call.setDoOutput(true);
        call.setFixedLengthStreamingMode(Files.size(file));
        try (OutputStream out = call.getOutputStream()) {
            Files.copy(file, out);
        }
        try (InputStream in = answer(call)) {
            return JSON.readTree(in);
        }
    }

    /** The older client knows no PATCH. */
    void patch(String path, byte[] body) throws IOException, InterruptedException {
        HttpResponse<String> response = PATCHER.send(
                HttpRequest.newBuilder(uri(path))
                        .header("Content-Type", "application/json")
                        .method("PATCH", HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != 200) {
            throw new IOException("PATCH " + path + " gave " + response.statusCode() + ": " + response.body());
        }
    }

    /** The sum of a metric's series. */
    double metric(String name) throws IOException {
        try (InputStream in = get("/metrics")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name + "{"))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        }
    }

    private HttpURLConnection open(String method, String path) throws IOException {
        HttpURLConnection call = (HttpURLConnection) uri(path).toURL().openConnection(Proxy.NO_PROXY);
        call.setRequestMethod(method);
        call.setRequestProperty("Accept", "*/*");
        call.setReadTimeout(PATIENCE_MS);
        return call;
    }

    private URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }

    private static InputStream answer(HttpURLConnection call) throws IOException {
        if (call.getResponseCode() < 400) {
            return call.getInputStream();
        }
        try (InputStream problem = call.getErrorStream()) {
            throw new IOException(call.getURL().getPath() + " gave " + call.getResponseCode()
                    + (problem == null ? "" : ": " + new String(problem.readAllBytes(), UTF_8)));
        }
    }
}

package dev.muster.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A client that holds every answer against the OpenAPI document. JSON may be written with single quotes. */
final class Client {
    static final String WAIT = "?wait=4m";

    /** For java and sql, bo alone is best, with 70. The first expert, whom a scripted slow task picks, has 30. */
    static final String EXPERTS = "id,skills,cost\nana,java,20\nbo,java;sql,30\ncy,sql,25\n";

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static Contract contract;

    final Api api;
    private final List<String> standingHeaders;

    Client(Api api, String... standingHeaders) {
        this.api = api;
        this.standingHeaders = List.of(standingHeaders);
    }

    static synchronized Contract contract(Api api) {
        if (contract == null) {
            contract = new Contract(api.get("/openapi.json").body());
        }
        return contract;
    }

    Client with(String... headers) {
        return new Client(
                api, Stream.concat(standingHeaders.stream(), Stream.of(headers)).toArray(String[]::new));
    }

    Reply get(String path) {
        return send("GET", path, "");
    }

    Reply post(String path, String json) {
        return send("POST", path, json);
    }

    Reply delete(String path) {
        return send("DELETE", path, "");
    }

    Reply send(String method, String path, String singleQuoted) {
        String json = singleQuoted.replace('\'', '"');
        Reply reply = api.send(method, path, json, standingHeaders.toArray(String[]::new));
        contract(api).check(method, path, json, reply);
        return reply;
    }

    Reply upload(String method, String path, String type, String text) {
        return upload(method, path, type, HttpRequest.BodyPublishers.ofString(text));
    }

    Reply upload(String method, String path, String type, BodyPublisher body) {
        HttpResponse<String> response =
                with("Content-Type", type).open(method, path, body, HttpResponse.BodyHandlers.ofString());
        Reply reply = new Reply(response.statusCode(), response.headers(), response.body());
        contract(api).check(method, path, "", reply);
        return reply;
    }

    /** A part whose name has a dot is a file, sent under the name before the dot. */
    Reply form(String method, String path, Map<String, String> parts) {
        StringBuilder body = new StringBuilder();
        parts.forEach((name, content) -> body.append("--cut-here\r\nContent-Disposition: form-data; name=\"")
                .append(name.contains(".") ? name.split("\\.", 2)[0] + "\"; filename=\"" + name : name)
                .append("\"\r\n\r\n")
                .append(content)
                .append("\r\n"));
        return upload(method, path, "multipart/form-data; boundary=cut-here", body + "--cut-here--\r\n");
    }

    /** Returns as soon as the head of the answer is in, if the handler streams. */
    <T> HttpResponse<T> open(String method, String path, BodyPublisher body, BodyHandler<T> handler) {
        return Wait.of(start(method, path, body, handler));
    }

    <T> CompletableFuture<HttpResponse<T>> start(
            String method, String path, BodyPublisher body, BodyHandler<T> handler) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(api.url() + path)).method(method, body);
        for (int at = 0; at < standingHeaders.size(); at += 2) {
            request.setHeader(standingHeaders.get(at), standingHeaders.get(at + 1));
        }
        return HTTP.sendAsync(request.build(), handler);
    }

    Stream<String> stream(String path) {
        return open("GET", path, HttpRequest.BodyPublishers.noBody(), HttpResponse.BodyHandlers.ofLines())
                .body();
    }

    /** Sends a head that the JDK's client would refuse to, and gives the answer up to the end of its JSON. */
    String raw(String... headLines) {
        URI server = URI.create(api.url());
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.setSoTimeout((int) Wait.LIMIT.toMillis());
            socket.getOutputStream().write((String.join("\r\n", headLines) + "\r\n\r\n").getBytes(UTF_8));
            StringBuilder answer = new StringBuilder();
            for (int letter = 0; letter >= 0 && letter != '}'; answer.append((char) letter)) {
                letter = socket.getInputStream().read();
            }
            return answer.toString();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A new pool of {@link #EXPERTS}. */
    String newPool() {
        String name = "p" + UUID.randomUUID();
        upload("PUT", "/v1/pools/" + name, "text/csv", EXPERTS).ok();
        return name;
    }

    /** Posts a request, and gives the path of what it made. */
    String submit(String path, String json) {
        Reply reply = post(path, json);
        assertThat(reply.status()).as(reply.body()).isEqualTo(202);
        return reply.headers().firstValue("Location").orElseThrow();
    }

    /** A job for java and sql. Further fields start with a comma. */
    static String job(String pool, String taskId, String more) {
        return "{'pool':'" + pool + "','task':" + task(taskId) + more + "}";
    }

    /** Tasks for java and sql, with the ids t0, t1 and so on. */
    static String batch(String pool, int tasks, String more) {
        return IntStream.range(0, tasks)
                .mapToObj(index -> task("t" + index))
                .collect(Collectors.joining(",", "{'tasks':[", "],'pool':'" + pool + "'" + more + "}"));
    }

    static String task(String id) {
        return "{'id':'" + id + "','skills':['java','sql']}";
    }

    static List<String> eventData(String stream) {
        return stream.lines()
                .filter(line -> line.startsWith("data: "))
                .map(line -> line.substring("data: ".length()))
                .toList();
    }

    /** The texts of a list or, given a field, that field of each of its objects. */
    static List<String> texts(Iterable<JsonNode> list, String... field) {
        List<String> texts = new ArrayList<>();
        list.forEach(item -> texts.add((field.length == 0 ? item : item.path(field[0])).asText()));
        return texts;
    }

    static void assertRefused(Reply reply, int status, String code, String... mentions) {
        assertThat(reply.status() + " " + reply.json().path("code").asText())
                .as(reply.body())
                .isEqualTo(status + " " + code);
        for (String mention : mentions) {
            assertThat(reply.json().get("detail").asText()).contains(mention);
        }
    }
}

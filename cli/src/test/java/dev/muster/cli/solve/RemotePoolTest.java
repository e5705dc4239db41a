package dev.muster.cli.solve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The client's side of faults that a real coordinator shows only now and then, on a server that follows a script. */
class RemotePoolTest {
    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    private final Set<String> keys = ConcurrentHashMap.newKeySet();
    private final Deque<Map.Entry<Integer, String>> script = new ArrayDeque<>();
    private HttpServer http;

    @BeforeEach
    void start() throws IOException {
        http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        http.createContext("/", exchange -> {
            exchange.getRequestBody().readAllBytes();
            calls.add(exchange.getRequestMethod() + " "
                    + exchange.getRequestURI().getPath().replaceFirst("cli-.*", "NEW") + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            keys.addAll(exchange.getRequestHeaders().getOrDefault("Idempotency-Key", List.of()));
            Map.Entry<Integer, String> answer = script.remove();
            exchange.getResponseHeaders().add("Retry-After", "1");
            exchange.sendResponseHeaders(answer.getKey(), 0);
            exchange.getResponseBody()
                    .write(answer.getValue().replace('\'', '"').getBytes(UTF_8));
            exchange.close();
        });
        http.start();
    }

    @AfterEach
    void stop() {
        http.stop(0);
    }

    @Test
    void outlastsABusyServerAndABrokenStream() {
        script.addAll(List.of(
                Map.entry(200, "{'version':7}"),
                Map.entry(503, "{'detail':'wait'}"),
                Map.entry(202, "{'id':'b'}"),
                Map.entry(200, line("c") + line("a") + "{'id':'cut"),
                Map.entry(200, line("c") + line("a") + line("b")),
                Map.entry(200, "")));

        assertThat(solve()).containsExactly("a", "b", "c");
        assertThat(calls)
                .containsExactly(
                        "PUT /v1/pools/NEW Bearer k",
                        "POST /v1/batches Bearer k",
                        "POST /v1/batches Bearer k",
                        "GET /v1/batches/b/results Bearer k",
                        "GET /v1/batches/b/results Bearer k",
                        "DELETE /v1/pools/NEW Bearer k");
        assertThat(keys).hasSize(1);
    }

    @Test
    void aRefusalIsBadInputAndLeavesNoPoolBehind() {
        script.addAll(List.of(
                Map.entry(200, "{'version':7}"),
                Map.entry(400, "{'code':'x','detail':'no\\u001b[2J'}"),
                Map.entry(200, "")));

        assertThatThrownBy(this::solve).isInstanceOf(BadInputException.class).hasMessage("no\\u001b[2J");
        assertThat(calls).last().isEqualTo("DELETE /v1/pools/NEW Bearer k");
    }

    @Test
    void anotherKindOfServerIsNamed() {
        script.add(Map.entry(404, "<html>"));
        assertThatThrownBy(this::solve)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("is it a Muster coordinator?");
    }

    private List<String> solve() {
        List<String> order = new ArrayList<>();
        Server server = new Server("127.0.0.1:" + http.getAddress().getPort(), "k");
        try (Interruption interruption = new Interruption();
                RemotePool pool = new RemotePool(server, null, Pool.of(Expert.of("e", 1, "x")))) {
            pool.solve(
                    Stream.of("a", "b", "c").map(id -> Task.of(id, "x")).toList(),
                    Options.DEFAULTS,
                    interruption,
                    ended -> {},
                    job -> order.add(job.result().taskId()));
        }
        return order;
    }

    private static String line(String task) {
        return "{'id':'j','status':'done','taskId':'" + task + "'}\n";
    }
}

package dev.muster.system.api;

import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What clients and proxies do besides calling the API. No worker runs, so all work stays queued. */
@Tag("any-broker")
class HttpMannersTest {
    private static Site site;
    private static Client client;
    private static String pool;

    @BeforeAll
    static void start() {
        site = new Site(TestKafka.shared().settings());
        client = site.coordinator().client();
        pool = client.newPool();
    }

    @AfterAll
    static void stop() throws Exception {
        site.close();
    }

    @Test
    void aClientThatGoesAwayIsNoFaultOfTheServer() throws IOException {
        String job = client.submit("/v1/jobs", job(pool, "t", ""));
        String batch = client.submit("/v1/batches", batch(pool, 2, ""));
        String body = job(pool, "t", "").replace('\'', '"');
        List<String> requests = List.of(
                request("GET " + job + "?wait=1h", "", ""),
                request("GET " + job + "/events", "", ""),
                request("GET " + batch + "/results", "", ""),
                request("POST /v1/jobs?wait=1h", "Content-Length: " + body.length() + "\r\n", body),
                request("POST /v1/jobs", "Content-Length: 500\r\n", "{"),
                request("POST /v1/previews", "Content-Length: 500\r\n", "{"),
                request("POST /v1/batches", "Content-Length: 500000\r\n", "{"),
                request(
                        "PUT /v1/pools/cut",
                        "Content-Length: 500000\r\nContent-Type: multipart/form-data; boundary=b\r\n",
                        "--b\r\nContent-Disposition: form-data; name=\"experts\"; filename=\"e.csv\"\r\n\r\nid,"));
        URI server = URI.create(client.api.url());
        for (boolean reset : new boolean[] {true, false}) {
            for (String request : requests) {
                try (Socket socket = new Socket(server.getHost(), server.getPort())) {
                    socket.setSoLinger(reset, 0);
                    socket.getOutputStream().write(request.getBytes(UTF_8));
                    Wait.until("the request is being served", () -> othersBeingServed() == 1);
                }
                Wait.until("the request has ended", () -> othersBeingServed() == 0);
                assertThat(client.api.metric("muster_http_requests_seconds_count", "5xx"))
                        .as(request)
                        .isZero();
            }
        }
        assertThat(client.api.metric("muster_http_requests_seconds_count", "GET", "\"/v1/jobs/{id}\"", "4xx"))
                .isEqualTo(2);
    }

    @Test
    void headAnswersAsGetDoesWithNoBodyAndEndsAStreamAtOnce() {
        String batch = client.submit("/v1/batches", batch(pool, 2, ""));
        for (String path :
                List.of("/", "/healthz", "/readyz", "/openapi.json", "/v1/pools/" + pool, batch, "/v1/jobs/none")) {
            Reply get = client.api.get(path);
            Reply head = client.api.send("HEAD", path, "");
            assertThat(head.status()).as(path).isEqualTo(get.status());
            assertThat(head.body()).isEmpty();
            for (String header : List.of("Content-Type", "ETag")) {
                assertThat(head.headers().firstValue(header))
                        .isEqualTo(get.headers().firstValue(header));
            }
        }
        Reply stream = client.api.send("HEAD", batch + "/results", "");
        assertThat(stream.headers().firstValue("Content-Type")).hasValue("application/x-ndjson");
        Wait.until("the stream has ended", () -> othersBeingServed() == 0);
    }

    @Test
    void aWrongMethodIsToldTheRightOnes() {
        assertAllows("POST", "/v1/pools/" + pool, "DELETE, GET, HEAD, PATCH, PUT");
        assertAllows("GET", "/v1/previews", "POST");
        assertAllows("OPTIONS", "/v1/batches", "GET, HEAD, POST");
        assertAllows("DELETE", "/healthz", "GET, HEAD");
        assertRefused(client.api.get("/v1/nothing"), 404, "unknown-route");
    }

    @Test
    void aQuietStreamHasHeartbeatsOnlyForAReaderWhoAsks() {
        String batch = client.submit("/v1/batches", batch(pool, 2, ""));
        String job = client.submit("/v1/jobs", job(pool, "t", ""));
        try (Stream<String> plain = client.stream(batch + "/results");
                Stream<String> beating = client.stream(batch + "/results?heartbeat=100ms");
                Stream<String> table = client.stream(batch + "/results?format=csv&heartbeat=100ms");
                Stream<String> events = client.stream(job + "/events?heartbeat=100ms")) {
            Iterator<String> lines = beating.iterator();
            assertThat(List.of(lines.next(), lines.next())).containsOnly("");
            assertThat(table.skip(1).findFirst()).hasValue("");
            assertThat(events.findFirst()).hasValue(": waiting");

            client.delete(batch).ok();

            assertThat(plain.map(line -> Api.parse(line).path("status").asText()))
                    .containsExactly("cancelled", "cancelled");
            assertThat(lines).toIterable().filteredOn(line -> !line.isEmpty()).hasSize(2);
        }
        assertRefused(client.get(batch + "/results?heartbeat=0"), 400, "invalid-value", "heartbeat", "100ms");
        Wait.until("the streams have ended", () -> othersBeingServed() == 0);
    }

    private static void assertAllows(String method, String path, String allowed) {
        Reply reply = client.api.send(method, path, "");
        assertRefused(reply, 405, "method-not-allowed");
        assertThat(reply.headers().allValues("Allow")).containsExactly(allowed);
    }

    private static double othersBeingServed() {
        return client.api.metric("muster_http_active_requests") - 1;
    }

    private static String request(String target, String headers, String body) {
        return target + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "\r\n" + body;
    }
}

package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Workbook;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A real process with a small heap meets each limit, and must solve a job after every one. */
class LimitsTest {
    private static final String SECRET = "never-in-a-log";
    private static Child coordinator;
    private static Client client;
    private static String pool;

    @BeforeAll
    static void start() {
        coordinator = Child.start(
                        Muster.class,
                        List.of("-Xmx96m", "-XX:+ExitOnOutOfMemoryError"),
                        Map.of(
                                "MUSTER_API_KEY",
                                SECRET,
                                "MUSTER_LIMIT",
                                "experts=50000,edges=1000,xlsxBytes=1000000,jointTasks=1000"),
                        Child.serviceArgs("coordinator", Site.shared().kafka, "--log-level", "debug"))
                .awaitReady();
        client = new Client(coordinator.api(), "Authorization", "Bearer " + SECRET);
        pool = client.newPool();
    }

    @AfterAll
    static void stop() {
        try (Child process = coordinator) {
            String id = client.post("/v1/jobs" + WAIT, job(pool, "t", ""))
                    .ok()
                    .get("id")
                    .asText();
            client.with("Authorization", "Bearer " + SECRET + "-wrong").get("/v1/pools");
            assertThat(process.terminate()).isZero();
            assertThat(process.out() + process.err()).contains(id).doesNotContain(SECRET, "ERROR");
        }
    }

    @Test
    void expertsAndEdges() {
        assertPast(
                "experts",
                client.upload(
                        "PUT", "/v1/pools/" + pool, "text/csv", "id,skills\n" + repeat(300_000, "e%,java", "\n")));
        assertPast(
                "experts",
                client.send("PUT", "/v1/pools/" + pool, "{'experts':[" + repeat(300_000, "{'id':'e%'}", ",") + "]}"));
        assertPast(
                "experts",
                client.send("PATCH", "/v1/pools/" + pool, "{'upsert':[" + repeat(49_999, "{'id':'e%'}", ",") + "]}"));
        assertPast(
                "edges",
                client.send(
                        "PUT",
                        "/v1/pools/" + pool,
                        "{'edges':[" + repeat(1001, "{'a':'x','b':'e%','cost':1}", ",") + "]}"));
    }

    @Test
    void tasks() {
        assertPast(
                "tasks",
                client.post(
                        "/v1/batches",
                        "{'pool':'" + pool + "','tasks':[" + repeat(1_000_001, "{'skills':['a']}", ",") + "]}"));
        assertPast("jointTasks", client.post("/v1/allocations", batch(pool, 1001, "")));
    }

    @Test
    void theSizeOfOneTask() {
        assertPast(
                "skills",
                client.post(
                        "/v1/jobs", "{'pool':'" + pool + "','task':{'skills':[" + repeat(10_001, "'s%'", ",") + "]}}"));
        assertPast("textLength", client.post("/v1/jobs", job(pool, "t".repeat(1001), "")));
        assertPast("textLength", client.post("/v1/jobs", job(pool, "t".repeat(15_000_000), "")));
        assertPast("timeLimitMs", client.post("/v1/jobs", job(pool, "t", ",'timeLimitMs':3600001")));
        assertPast("nesting", client.post("/v1/batches", "{'tasks':" + "[".repeat(100_000)));
    }

    @Test
    void theSizeOfABody() {
        String announced = client.raw(
                "PUT /v1/pools/" + pool + " HTTP/1.1",
                "Host: localhost",
                "X-API-Key: " + SECRET,
                "Content-Length: 2000000000",
                "Expect: 100-continue");
        assertThat(announced).startsWith("HTTP/1.1 413").contains("bodyBytes");
        Reply unannounced = client.upload(
                "POST",
                "/v1/jobs",
                "application/json",
                BodyPublishers.ofByteArrays(Collections.nCopies(120, new byte[1 << 20])));
        assertThat(unannounced.status()).isEqualTo(413);
        assertPast("jobBytes", unannounced);
        assertPast(
                "xlsxBytes",
                client.upload(
                        "PUT",
                        "/v1/pools/" + pool,
                        Workbook.TYPE,
                        Workbook.of("id,skills\n" + repeat(20_000, "e%,java", "\n"))));
    }

    private static void assertPast(String limit, Reply reply) {
        assertRefused(reply, reply.status() == 413 ? 413 : 400, "limit-exceeded", "\"" + limit + "\"");
        assertThat(client.post("/v1/jobs" + WAIT, job(pool, "t", ""))
                        .ok()
                        .get("value")
                        .asInt())
                .isEqualTo(70);
    }

    /** The pattern, with % standing for each number in turn. */
    private static String repeat(int times, String pattern, String separator) {
        return IntStream.range(0, times)
                .mapToObj(at -> pattern.replace("%", String.valueOf(at)))
                .collect(Collectors.joining(separator));
    }
}

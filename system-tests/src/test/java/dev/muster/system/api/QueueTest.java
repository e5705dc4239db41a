package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What happens while no worker is running. */
@Tag("any-broker")
class QueueTest {
    private static Site site;
    private static Client client;
    private static String pool;

    @BeforeAll
    static void start() {
        site = new Site(TestKafka.shared().settings());
        client = site.coordinator("--limit", "queuedJobs=2,queuedTasks=100").client();
        pool = client.newPool();
    }

    @AfterAll
    static void stop() throws Exception {
        site.close();
    }

    @Test
    void queuedWorkExpiresWithAReason() {
        String soon = ",'expiresInMs':200";
        JsonNode job = client.post("/v1/jobs" + WAIT, job(pool, "t", soon)).ok();
        JsonNode allocation =
                client.post("/v1/allocations" + WAIT, batch(pool, 3, soon)).ok();
        String batch = client.submit("/v1/batches", batch(pool, 70, soon));
        List<JsonNode> results = client.get(batch + "/results").lines();

        assertThat(texts(results, "taskId")).hasSize(70).doesNotHaveDuplicates();
        assertThat(List.of(job, allocation, client.get(batch).ok(), results.get(69)))
                .allSatisfy(expired -> {
                    assertThat(expired.get("status").asText()).isEqualTo("failed");
                    assertThat(expired.get("reason").asText()).contains("expired");
                });
    }

    @Test
    void aFullQueueGives429UntilThereIsRoom() {
        String batch = client.submit("/v1/batches", batch(pool, 100, ""));
        assertRefused(client.post("/v1/batches", batch(pool, 1, "")), 429, "queue-full", "queuedTasks");
        assertRefused(client.post("/v1/batches", batch(pool, 101, "")), 400, "limit-exceeded", "queuedTasks");
        Client keyed = client.with("Idempotency-Key", "full");
        String job = keyed.submit("/v1/jobs", job(pool, "t", ""));
        String allocation = client.submit("/v1/allocations", batch(pool, 2, ""));

        Reply refused = client.post("/v1/jobs", job(pool, "t", ""));
        assertRefused(refused, 429, "queue-full", "queuedJobs");
        assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        assertThat(keyed.submit("/v1/jobs", job(pool, "t", "")))
                .as("a retry needs no room")
                .isEqualTo(job);
        assertThat(client.get("/v1/status").ok().get("backlog").toString())
                .isEqualTo("{\"jobs\":2,\"batchTasks\":100}");
        String[] bulk = {"worker=\"qubo\"", "lane=\"bulk\""};
        Wait.until(
                "the lane shows its lag",
                () -> client.api.metric("muster_queue_lag", bulk) > 0
                        && client.api.metric("muster_queue_oldest_age_seconds", bulk) > 0);

        for (String path : List.of(batch, job, allocation)) {
            assertThat(client.get(path).ok().get("status").asText()).isEqualTo("queued");
            assertThat(client.delete(path).ok().get("status").asText()).isEqualTo("cancelled");
        }
        assertThat(texts(client.get(batch + "/results").lines(), "status"))
                .hasSize(100)
                .containsOnly("cancelled");
        client.delete(client.submit("/v1/jobs", job(pool, "t", ""))).ok();
    }

    @Test
    void aJobIsForgottenAfterTheRetentionAndItsKeyIsFreeAgain() throws Exception {
        try (Site brief = new Site(TestKafka.shared().settings().withRetentionMs(4000))) {
            Client keyed = brief.coordinator().client().with("Idempotency-Key", "k");
            String ownPool = keyed.newPool();
            String path = keyed.submit("/v1/jobs", job(ownPool, "first", ""));

            Wait.until("it is forgotten", () -> keyed.get(path).status() == 404);
            assertThat(keyed.post("/v1/jobs", job(ownPool, "second", ""))
                            .ok()
                            .get("taskId")
                            .asText())
                    .isEqualTo("second");
        }
    }
}

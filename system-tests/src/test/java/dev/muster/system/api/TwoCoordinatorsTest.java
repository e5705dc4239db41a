package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.task;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class TwoCoordinatorsTest {
    private static final Executor NEW_THREAD = work -> new Thread(work).start();
    private static Site.Node node;

    private final Client first = Site.sharedClient();
    private final Client second = node.client();
    private final String pool = first.newPool();
    private final String key = UUID.randomUUID().toString();

    @BeforeAll
    static void start() {
        node = Site.shared().coordinator();
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void concurrentPatchesAreAllKeptAndOneIfMatchWins() {
        String path = "/v1/pools/" + pool;
        together(20, at -> either(at).send("PATCH", path, "{'upsert':[{'id':'new" + at + "','cost':1}]}"))
                .forEach(Reply::ok);
        Reply described = second.get(path);
        assertThat(described.ok().get("experts").asInt()).isEqualTo(23);

        String tag = described.headers().firstValue("ETag").orElseThrow();
        assertThat(together(
                        6, at -> either(at).with("If-Match", tag).send("PATCH", path, "{'remove':['new" + at + "']}")))
                .extracting(Reply::status)
                .containsExactlyInAnyOrder(200, 412, 412, 412, 412, 412);
        assertThat(first.get(path).ok().get("experts").asInt()).isEqualTo(22);
    }

    @Test
    void aJobWithMinPoolVersionNeverGetsARemovedExpert() {
        for (int round = 0; round < 20; round++) {
            String patch = "{'remove':['star" + (round - 1) + "'],'upsert':[{'id':'star" + round
                    + "','skills':['java','sql'],'cost':1}]}";
            JsonNode version =
                    either(round).send("PATCH", "/v1/pools/" + pool, patch).ok().get("version");
            JsonNode job = either(round + 1)
                    .post("/v1/jobs" + WAIT, job(pool, "t", ",'minPoolVersion':" + version))
                    .ok();
            assertThat(texts(job.get("team"))).containsExactly("star" + round);
        }
    }

    @Test
    void aRetryGetsTheSameJobAnywhereAndAnotherBodyIsRefused() {
        JsonNode job = keyed(first).post("/v1/jobs" + WAIT, job(pool, "t", "")).ok();
        first.delete("/v1/pools/" + pool);
        assertThat(second.get("/v1/jobs/" + job.get("id").asText() + WAIT).ok()).isEqualTo(job);

        String respelt = "{ 'lambda': 50, 'task':" + task("t") + ", 'pool':'" + pool + "' }";
        assertThat(keyed(second).post("/v1/jobs" + WAIT, respelt).ok()).isEqualTo(job);
        assertRefused(keyed(second).post("/v1/jobs", job(pool, "t", ",'lambda':51")), 422, "idempotency-key-reused");
        assertRefused(keyed(second).post("/v1/batches", batch(pool, 1, "")), 422, "idempotency-key-reused");
    }

    @Test
    void ofRacingBodiesUnderOneKeyExactlyOneIsAcceptedAndAnswered() {
        List<Reply> replies = together(
                8, at -> keyed(either(at)).post("/v1/batches" + WAIT, batch(pool, 40, ",'lambda':" + (100 + at / 2))));

        List<Integer> accepted = IntStream.range(0, 8)
                .filter(at -> replies.get(at).status() == 200)
                .boxed()
                .toList();
        assertThat(replies).extracting(Reply::status).containsOnly(200, 422);
        assertThat(accepted).hasSize(2);
        for (int at : accepted) {
            assertThat(replies.get(at).json().get("totalValue").asInt()).isEqualTo(40 * (2 * (100 + at / 2) - 30));
        }
    }

    @Test
    void aRestartedOrRebuiltCoordinatorGivesTheSameAnswersAndCountsNothingTwice() throws IOException {
        Path data = TestKafka.scratch("restarted");
        String request = batch(pool, 2000, "");
        String path;
        String results;
        // The metrics would also count the jobs that earlier tests left running.
        Wait.until(
                "no job is open",
                () -> first.get("/v1/status").ok().get("backlog").valueStream().allMatch(open -> open.asLong() == 0));
        try (Site.Node before = Site.shared().coordinator(data)) {
            path = keyed(before.client()).submit("/v1/batches", request);
            results = before.client().get(path + "/results").body();
            assertThat(before.client().api.metric("muster_jobs_total", "solver=\"auto\"", "outcome=\"done\""))
                    .isEqualTo(2000);
            assertThat(before.client().api.metric("muster_jobs_optimal_total")).isEqualTo(2000);
            assertThat(before.client().api.metric("muster_job_latency_seconds_count", "kind=\"batch\""))
                    .isEqualTo(2000);
            assertThat(before.client().api.metric("muster_job_gap_count")).isEqualTo(2000);
            Wait.until(
                    "the upload is deleted",
                    () -> data.resolve("uploads").toFile().list().length == 0);
        }
        Path leftover = Files.writeString(data.resolve("uploads/killed.upload"), "half");

        for (Path folder : List.of(data, TestKafka.scratch("empty"))) {
            try (Site.Node after = Site.shared().coordinator(folder)) {
                assertThat(after.client().get(path + "/results").body()).isEqualTo(results);
                assertThat(after.client().get(path).ok())
                        .isEqualTo(first.get(path + WAIT).ok());
                assertThat(keyed(after.client()).submit("/v1/batches", request)).isEqualTo(path);
                assertThat(after.client().api.metric("muster_jobs_total")).isZero();
            }
        }
        assertThat(leftover).doesNotExist();
    }

    private Client either(int number) {
        return number % 2 == 0 ? first : second;
    }

    private Client keyed(Client client) {
        return client.with("Idempotency-Key", key);
    }

    private static List<Reply> together(int count, IntFunction<Reply> request) {
        List<CompletableFuture<Reply>> replies = IntStream.range(0, count)
                .mapToObj(at -> CompletableFuture.supplyAsync(() -> request.apply(at), NEW_THREAD))
                .toList();
        return replies.stream().map(Wait::of).toList();
    }
}

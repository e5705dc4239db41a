package dev.muster.system.bookings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.messaging.kafka.Threads;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/** Callers who each send one kind of work after another, and remember the first final answer that they got. */
final class JobStream {
    private static final int BATCH = 40;

    private record Answered(String route, String key, String body, JsonNode answer) {}

    private final Servers servers;
    private final Queue<Answered> answered = new ConcurrentLinkedQueue<>();
    private final List<CompletableFuture<?>> callers = new ArrayList<>();
    private volatile boolean calm;

    /** @param slowMs how long the jobs take of which every long slot always has one */
    JobStream(Servers servers, int longSlots, long slowMs) {
        this.servers = servers;
        servers.call("PUT", "/v1/pools/plain", """
                        {"experts": [{"id": "ana", "skills": ["java"], "cost": 20}]}""").ok();
        call("/v1/jobs", "\"task\":" + task("quick"));
        call(
                "/v1/batches",
                IntStream.range(0, BATCH)
                        .mapToObj(index -> task("t" + index))
                        .collect(joining(",", "\"tasks\":[", "]")));
        for (int caller = 0; caller <= longSlots; caller++) {
            call("/v1/jobs", "\"timeLimitMs\":" + slowMs + ",\"task\":" + task("slow"));
        }
    }

    /** Ends the load, and checks every answer against each coordinator. Returns how many there were. */
    int verify() {
        calm = true;
        callers.forEach(Wait::of);
        assertThat(answered.stream().map(work -> work.answer().get("id").asText()))
                .doesNotHaveDuplicates();
        for (Api api : servers.coordinators()) {
            answered.forEach(work -> verify(api, work));
            Wait.until(
                    "nothing is left over",
                    () -> api.metric("muster_backlog_jobs") + api.metric("muster_backlog_batch_tasks") == 0);
        }
        return answered.size();
    }

    private static void verify(Api api, Answered work) {
        String path = work.route() + "/" + work.answer().get("id").asText();
        assertThat(work.answer().get("status").asText()).as(work.toString()).isEqualTo("done");
        assertThat((Object) api.get(path + "?wait=30s").ok()).isEqualTo(work.answer());
        assertThat((Object) api.post(work.route(), work.body(), "Idempotency-Key", work.key())
                        .ok())
                .isEqualTo(work.answer());
        List<JsonNode> jobs = work.route().equals("/v1/jobs")
                ? List.of(work.answer())
                : api.get(path + "/results").lines();
        assertThat(jobs)
                .hasSize(work.route().equals("/v1/jobs") ? 1 : BATCH)
                .allMatch(job -> job.at("/team/0").asText().equals("ana"));
        assertThat(jobs.stream().map(job -> job.get("id").asText())).doesNotHaveDuplicates();
    }

    private void call(String route, String fields) {
        String body = "{\"pool\":\"plain\"," + fields + "}";
        callers.add(CompletableFuture.runAsync(
                () -> {
                    while (!calm) {
                        String key = UUID.randomUUID().toString();
                        JsonNode answer;
                        do {
                            answer = servers.call("POST", route + "?wait=2s", body, "Idempotency-Key", key)
                                    .ok();
                        } while (answer.get("status").asText().matches("queued|running"));
                        answered.add(new Answered(route, key, body, answer));
                        Threads.pause(Duration.ofMillis(100));
                    }
                },
                work -> Threads.named("caller").newThread(work).start()));
    }

    private static String task(String id) {
        return "{\"id\":\"" + id + "\",\"skills\":[\"java\"]}";
    }
}

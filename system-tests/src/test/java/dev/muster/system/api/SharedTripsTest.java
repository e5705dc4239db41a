package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Outline;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharedTripsTest {
    private static final int JOBS = 120;
    private static final int TASKS = 4000;

    @Test
    void workThatArrivesTogetherKeepsItsOwnRecordsAndIsCountedOnce() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Site.Node node = site.coordinator();
            site.worker(Worker.QUBO, new ScriptedWorker());
            Client client = node.client();
            String pool = client.newPool();

            String batch = client.submit("/v1/batches", batch(pool, TASKS, ""));
            List<CompletableFuture<HttpResponse<String>>> calls = IntStream.range(0, JOBS)
                    .mapToObj(number -> (number % 3 == 0 ? client.with("Idempotency-Key", "k" + number) : client)
                            .start(
                                    "POST",
                                    "/v1/jobs" + WAIT,
                                    BodyPublishers.ofString(
                                            job(pool, "t" + number, "").replace('\'', '"')),
                                    BodyHandlers.ofString()))
                    .toList();
            List<JsonNode> jobs =
                    calls.stream().map(call -> Api.parse(Wait.of(call).body())).toList();
            assertThat(client.get(batch + WAIT).ok().get("totalValue").asInt()).isEqualTo(70 * TASKS);

            List<Entry> log = new CopyOnWriteArrayList<>();
            Wait.of(node.cluster().follow(Topic.JOBS, Map.of(), log::addAll).caughtUp());
            for (int number = 0; number < JOBS; number++) {
                JsonNode job = jobs.get(number);
                assertThat(job.path("taskId").asText()).isEqualTo("t" + number);
                List<Entry> own = log.stream()
                        .filter(entry -> job.get("id").asText().equals(entry.key()))
                        .toList();
                assertThat(own)
                        .map(SharedTripsTest::json)
                        .filteredOn(event -> event.path("complete").asBoolean())
                        .hasSize(1);
                assertThat(own)
                        .filteredOn(entry -> json(entry).get("type").asText().equals("ended"))
                        .singleElement()
                        .satisfies(entry -> {
                            assertThat(json(entry).get("jobs")).containsExactly(job);
                            assertThat(entry.headers()).containsKey(Outline.HEADER);
                        });
            }
            Wait.until("each task is counted", () -> client.api.metric("muster_jobs_total") == JOBS + TASKS);
        }
    }

    private static JsonNode json(Entry entry) {
        return Api.parse(new String(entry.value(), UTF_8));
    }
}

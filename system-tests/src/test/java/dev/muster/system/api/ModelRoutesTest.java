package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelRoutesTest {
    @Test
    void aRealGnnWorkersModelsAreListedForThoseWhoMayUseTheirPool() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings());
                Child worker = Child.service("worker-gnn", site.kafka)) {
            Client stranger = site.coordinator("--api-key", "all,one:elsewhere").client();
            Client client = stranger.with("X-API-Key", "all");
            String pool = client.newPool();
            worker.awaitReady();

            JsonNode solved = client.post(
                            "/v1/jobs" + WAIT, job(pool, "t", ",'solver':'gnn','presolve':false,'timeLimitMs':200000"))
                    .ok();
            String path = "/v1/models/" + solved.get("storedModel").asText();
            JsonNode model = client.get(path).ok();
            assertThat(model.get("lossCurve")).isNotEmpty();
            assertThat(texts(model.at("/embeddings/experts"), "id")).containsExactlyInAnyOrder("ana", "bo", "cy");

            String request = "{'timeLimitMs':200000,'gnn':{'maxEpochs':5}}";
            JsonNode training =
                    client.post("/v1/pools/" + pool + "/models" + WAIT, request).ok();
            assertThat(training.get("status").asText()).as("%s", training).isEqualTo("done");
            assertThat(client.get("/v1/jobs/" + training.get("id").asText()).ok())
                    .isEqualTo(training);
            JsonNode unseen = client.post("/v1/jobs" + WAIT, job(pool, "t", ",'solver':'gnn-pool'"))
                    .ok();
            assertThat(unseen.get("model")).isEqualTo(training.get("storedModel"));
            assertThat(texts(client.get("/v1/models?pool=" + pool).ok().get("models"), "kind"))
                    .containsExactly("pool", "task");
            assertThat(client.get("/v1/models?pool=elsewhere").ok().get("models"))
                    .isEmpty();

            String past = IntStream.range(10, 50)
                    .mapToObj(year ->
                            "{'skills':['java'],'from':'20" + year + "-01-01','to':'20" + (year + 3) + "-01-01'}")
                    .collect(Collectors.joining(",", "{'kind':'prices','gnn':{'maxEpochs':20},'tasks':[", "]}"));
            JsonNode learned =
                    client.post("/v1/pools/" + pool + "/models" + WAIT, past).ok();
            JsonNode prices = client.get(
                            "/v1/models/" + learned.path("storedModel").asText())
                    .ok();
            assertThat(prices.get("kind").asText()).isEqualTo("prices");
            assertThat(prices.at("/prices/scores")).hasSize(4);

            Client limited = stranger.with("X-API-Key", "one");
            assertThat(limited.get("/v1/models").ok().get("models")).isEmpty();
            assertRefused(limited.get(path), 404, "unknown-model");

            JsonNode raced = client.post("/v1/jobs" + WAIT, job(pool, "t", ",'solver':'portfolio','timeLimitMs':3000"))
                    .ok();
            assertThat(List.of("status", "solver"))
                    .map(field -> raced.get(field).asText())
                    .containsExactly("done", "gnn");
        }
    }
}

package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.models.ModelFormat;
import dev.muster.messaging.models.StoredModel;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Jobs at the prices of a stored model. {@link ModelRoutesTest} trains one. */
class ForesightRoutesTest {
    private static final String TASK = "{'id':'t','skills':['java'],'from':'2099-03-01','to':'2099-03-10'}";

    private final Client client = Site.sharedClient();
    private final String pool = "p" + UUID.randomUUID();
    private final String path = "/v1/pools/" + pool;

    @Test
    void jobsBatchesAndAllocationsSpareTheDearExpertAndNameTheModel() {
        long version = putPool();
        assertThat(job("").get("note").asText()).contains("no prices model");
        String model = store(version).info().id();

        JsonNode job = job("");

        assertThat(texts(job.get("team"))).containsExactly("bo");
        assertThat(job.get("model").asText()).isEqualTo(model);
        assertThat(List.of("value", "cost", "bound", "optimal"))
                .map(field -> job.get(field).asText())
                .containsExactly("25", "25", "40", "false");
        assertThat(job.at("/explanation/foresight").toString().replace('"', '\''))
                .isEqualTo("{'passedOver':[{'expert':'ana','price':30}],'valueLost':15,'costAdded':15}");
        assertThat(job(",'lambda':60").has("model")).isFalse();
        assertThat(texts(client.post("/v1/jobs" + WAIT, "{'pool':'" + pool + "','task':" + TASK + "}")
                        .ok()
                        .get("team")))
                .containsExactly("ana");
        for (String route : List.of("/v1/batches", "/v1/allocations")) {
            String id = client.post(route + WAIT, "{'pool':'" + pool + "','foresight':true,'tasks':[" + TASK + "]}")
                    .ok()
                    .get("id")
                    .asText();
            JsonNode each = client.get("/v1/jobs/" + id + ".0").ok();
            assertThat(texts(each.get("team"))).as(route).containsExactly("bo");
            assertThat(each.get("model").asText()).as(route).isEqualTo(model);
        }
    }

    @Test
    void aHoldAndItsReplacementUseThePrices() {
        store(putPool());

        JsonNode held = job(",'holdMs':600000");
        JsonNode replaced = client.post(
                        path + "/bookings/" + held.get("booking").asText() + "/replace" + WAIT, "{'expert':'bo'}")
                .ok();

        assertThat(texts(held.get("team"))).containsExactly("bo");
        assertThat(texts(replaced.get("team"))).containsExactly("cy");
    }

    @Test
    void pricesShowInThePoolAndInTheMetrics() {
        long version = putPool();
        assertRefused(client.get(path + "/skills?sort=price"), 404, "unknown-model");
        String model = store(version).info().id();

        JsonNode experts =
                client.get(path + "/experts?sort=price&model=" + model).ok();
        JsonNode skills = client.get(path + "/skills?sort=price").ok();

        assertThat(experts.get("model").asText()).isEqualTo(model);
        assertThat(texts(experts.get("experts"), "id")).containsExactly("di", "ana", "bo", "cy");
        assertThat(texts(skills.get("skills"), "name")).containsExactly("rust", "java");
        assertThat(texts(skills.get("skills"), "scarcityPrice")).containsExactly("7", "3.5");
        client.send("PATCH", path, "{'upsert':[" + experts.at("/experts/0") + "]}")
                .ok();
        assertThat(client.get("/v1/models/" + model)
                        .ok()
                        .at("/prices/expectedGain")
                        .asDouble())
                .isEqualTo(0.25);
        assertThat(client.get("/metrics").body())
                .contains("muster_prices_expected_gain_ratio 0.25")
                .containsPattern("muster_prices_model_age_seconds [3-9]\\d{3}\\.");
    }

    @Test
    void aDamagedModelAndThatOfADeletedPoolArePassedOver() {
        store(putPool());
        client.delete(path);
        StoredModel model = MadeUpModels.prices(pool, putPool(), Map.of("ana", 3.0));
        byte[] body = new String(ModelFormat.body(model), UTF_8)
                .replace("\"ceiling\":3.0", "\"ceiling\":-30")
                .getBytes(UTF_8);
        try (Cluster cluster = TestKafka.connect(Site.shared().kafka)) {
            Wait.of(Blobs.put(cluster.publisher(), Topic.MODELS, model.info().id(), ModelFormat.header(), body));
        }

        JsonNode job = job("");

        assertThat(texts(job.get("team"))).containsExactly("ana");
        assertThat(job.get("note").asText()).contains("no prices model");
    }

    @Test
    void refusesWhatLacksDatesOrIsTooLittleToLearnFrom() {
        putPool();
        String undated = "{'id':'u','skills':['java']}";

        assertRefused(
                client.post("/v1/jobs", "{'pool':'" + pool + "','foresight':true,'task':" + undated + "}"),
                400,
                "missing-field",
                "both from and to");
        assertRefused(
                client.post(path + "/models", "{'kind':'prices','tasks':[" + undated + "]}"),
                400,
                "missing-field",
                "both from and to");
        assertRefused(
                client.post(path + "/models", "{'kind':'prices','tasks':[" + TASK + "]}"),
                400,
                "invalid-value",
                "at least 30");
        assertRefused(client.post(path + "/models", "{'kind':'prices'}"), 400, "invalid-value", "there are 0");
    }

    private long putPool() {
        String experts = "id,skills,cost\nana,java;rust,10\nbo,java,25\ncy,java,35\ndi,rust,5\n";
        return client.upload("PUT", path, "text/csv", experts)
                .ok()
                .get("version")
                .asLong();
    }

    private StoredModel store(long version) {
        StoredModel model = MadeUpModels.prices(pool, version, Map.of("ana", 3.0, "bo", 0.5, "di", 4.0));
        Site.shared().store(model);
        return model;
    }

    private JsonNode job(String more) {
        return client.post("/v1/jobs" + WAIT, "{'pool':'" + pool + "','foresight':true,'task':" + TASK + more + "}")
                .ok();
    }
}

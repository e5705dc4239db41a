package dev.muster.system.api;

import static dev.muster.system.api.Client.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Topic;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A coordinator and a worker meet a patch from a later release. */
@Tag("any-broker")
class LaterPoolRecordTest {
    @Test
    void bothSayUpgradeForThatPoolAloneUntilItIsReplaced() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Site.Node node = site.coordinator();
            Client client = node.client();
            String pool = client.newPool();
            String other = client.newPool();
            String path = "/v1/pools/" + pool;
            String queued = client.submit("/v1/jobs", Client.job(pool, "t", ""));

            Wait.of(Blobs.put(
                    node.cluster().publisher(),
                    Topic.POOLS,
                    pool + "/later",
                    ("{\"format\":1,\"type\":\"patch\",\"pool\":\"" + pool + "\"}").getBytes(UTF_8),
                    "{\"retire\":[\"bo\"]}".getBytes(UTF_8)));
            site.worker(Worker.QUBO, new ScriptedWorker());

            assertRefused(client.get(path), 503, "upgrade-required", "upgrade", pool, "retire");
            assertRefused(client.get(path + "/experts"), 503, "upgrade-required");
            assertRefused(client.send("PATCH", path, "{'remove':['ana']}"), 503, "upgrade-required");
            assertRefused(client.post("/v1/jobs", Client.job(pool, "t", "")), 503, "upgrade-required");
            assertThat(Client.texts(client.get("/v1/pools").ok().get("pools"), "name"))
                    .containsExactly(other);
            JsonNode failed = client.get(queued + Client.WAIT).ok();
            assertThat(failed.get("status").asText()).isEqualTo("failed");
            assertThat(failed.get("reason").asText()).contains("upgrade", "retire");
            assertThat(status(client, other)).isEqualTo("done");

            client.upload("PUT", path, "text/csv", Client.EXPERTS).ok();

            assertThat(status(client, pool)).isEqualTo("done");
        }
    }

    private static String status(Client client, String pool) {
        return client.post("/v1/jobs" + Client.WAIT, Client.job(pool, "t", ""))
                .ok()
                .get("status")
                .asText();
    }
}

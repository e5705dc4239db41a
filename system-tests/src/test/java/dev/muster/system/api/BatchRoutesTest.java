package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.task;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Wait;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class BatchRoutesTest {
    private final Client client = Site.sharedClient();
    private final String pool = client.newPool();

    @Test
    void aBatchGivesOneResultForEachTaskWithTotals() {
        String path = client.submit("/v1/batches", batch(pool, 3000, ""));

        List<JsonNode> results = client.get(path + "/results").lines();
        assertThat(texts(results, "taskId")).hasSize(3000).doesNotHaveDuplicates();
        JsonNode summary = client.get(path).ok();
        assertThat(List.of("/status", "/counts/done", "/proven", "/meanValue", "/meanCoverage", "/meanTeamSize"))
                .map(field -> summary.at(field).asText())
                .containsExactly("done", "3000", "3000", "70", "1", "1");

        assertThat(client.get(path + "/results?offset=2990").lines()).isEqualTo(results.subList(2990, 3000));
        assertThat(client.get(path + "/jobs?offset=700&limit=3").ok().get("jobs"))
                .containsExactlyElementsOf(results.subList(700, 703));
        JsonNode one = results.get(1234);
        assertThat(client.get("/v1/jobs/" + one.get("id").asText()).ok()).isEqualTo(one);
        assertRefused(client.get("/v1/jobs/" + summary.get("id").asText() + ".3000"), 404, "unknown-job");
        assertRefused(client.delete("/v1/jobs/" + one.get("id").asText()), 400, "unsupported");
        assertRefused(client.get(path.replace("batches", "allocations")), 404, "unknown-allocation");
        assertThat(client.get(path + "/loads").ok().get("loads").toString())
                .isEqualTo("[{\"expert\":\"bo\",\"load\":3000,\"capacity\":1}]");
    }

    @Test
    void resultsStreamBeforeTheEndAndACancelEndsTheRest() {
        String path = client.submit(
                "/v1/batches",
                "{'pool':'" + pool + "','timeLimitMs':3600000,'tasks':[" + task("quick") + "," + task("slow") + "]}");

        try (Stream<String> live = client.stream(path + "/results")) {
            Iterator<JsonNode> results = live.map(Api::parse).iterator();
            assertThat(results.next().get("taskId").asText()).isEqualTo("quick");
            String slow = path.replace("batches", "jobs") + ".1";
            Wait.until("the slow task has a team", () -> client.get(slow).ok().has("team"));
            assertThat(client.get(path).ok().at("/counts/running").asInt()).isEqualTo(1);

            assertThat(client.delete(path).ok().get("status").asText()).isEqualTo("cancelled");
            JsonNode last = results.next();
            assertThat(last.get("status").asText()).isEqualTo("cancelled");
            assertThat(texts(last.get("team"))).containsExactly("ana");
            assertThat(results.hasNext()).isFalse();
        }
    }

    @Test
    void tasksComeFromAFileAndGoBackAsCsvInWhichTextStaysText() {
        String tasks = "id,skills,budget\n=1+1,java;sql,\ncheap,java;sql,20\n";
        JsonNode fromForm = client.form(
                        "POST", "/v1/batches" + WAIT, Map.of("tasks.csv", tasks, "pool", pool, "lambda", "100"))
                .ok();
        JsonNode fromBody = client.upload("POST", "/v1/batches" + WAIT + "&pool=" + pool, "text/csv", tasks)
                .ok();
        assertThat(fromForm.get("totalValue").asInt()).isEqualTo(170 + 80);
        assertThat(fromBody.get("totalValue").asInt()).isEqualTo(70 + 30);

        String path = "/v1/batches/" + fromBody.get("id").asText() + "/results";
        String csv = client.get(path + "?format=csv").body();
        assertThat(csv)
                .contains("taskId,status", "\"'=1+1\",done,\"bo\",70", "\"cheap\",done,\"ana\",30")
                .hasLineCount(3);
        assertThat(client.with("Accept", "text/csv").get(path).body()).isEqualTo(csv);

        JsonNode newest = client.get("/v1/batches?limit=1&pool=" + pool).ok();
        assertThat(newest.get("batches"))
                .containsExactly(
                        client.get("/v1/batches/" + fromBody.get("id").asText()).ok());
        JsonNode older = client.get("/v1/batches?limit=1&pool=" + pool + "&after="
                        + newest.get("next").asText())
                .ok();
        assertThat(texts(older.get("batches"), "id"))
                .containsExactly(fromForm.get("id").asText());
        assertThat(texts(fromForm.get("files"), "file")).containsExactly("tasks.csv");
        assertThat(older.has("next")).isFalse();
    }

    @Test
    void oneBadTaskRefusesTheWholeBatch() {
        String start = "{'pool':'" + pool + "','tasks':[" + task("a") + ",";
        assertRefused(
                client.post("/v1/batches", start + "{'skills':['x'],'include':['zed']}]}"),
                400,
                "unknown-expert",
                "zed");
        assertRefused(client.post("/v1/batches", start + task("a") + "]}"), 400, "duplicate-id", "\"a\"");
        assertRefused(client.post("/v1/batches", batch(pool, 0, "")), 400, "invalid-value", "tasks");
        assertRefused(client.post("/v1/allocations", batch(pool, 2, ",'solver':'gnn'")), 400, "unsupported", "gnn");
        assertRefused(
                client.upload("POST", "/v1/batches?pool=" + pool, "text/csv", "id,skills,include\na,x,\nb,x,zed\n"),
                400,
                "unknown-expert",
                "row 3");
        assertRefused(
                client.upload("POST", "/v1/batches", "text/csv", "id,skills\na,x\n"), 400, "missing-field", "pool");

        assertThat(client.get("/v1/batches?pool=" + pool).ok().get("batches")).isEmpty();
    }

    @Test
    void anAllocationSharesCapacity() {
        Reply reply = client.post("/v1/allocations" + WAIT, batch(pool, 2, ""));

        JsonNode allocation = reply.ok();
        assertThat(allocation.get("value").asInt()).isEqualTo(70 + 55);
        assertThat(allocation.get("optimal").asBoolean()).isTrue();
        assertThat(texts(allocation.get("teams"), "taskId")).containsExactly("t0", "t1");
        assertThat(allocation.at("/summary/pool").asText()).isEqualTo(pool);
        String path = reply.headers().firstValue("Location").orElseThrow();
        assertThat(client.get(path).ok()).isEqualTo(allocation);
        assertThat(client.delete(path).ok()).isEqualTo(allocation);
        assertThat(client.get(path + "?teams=false").ok().get("teams")).isEmpty();
        assertThat(client.get(path + "/results").lines()).containsExactlyElementsOf(allocation.get("teams"));
        assertThat(client.get(path + "/jobs").ok().get("jobs")).isEqualTo(allocation.get("teams"));
        assertThat(client.get(path + "/results?format=csv").body()).hasLineCount(3);
        assertThat(texts(client.get(path + "/loads").ok().get("loads"), "load")).containsExactly("1", "1", "1");
        assertThat(client.get("/v1/allocations?pool=" + pool)
                        .ok()
                        .at("/allocations/0/totalValue")
                        .asInt())
                .isEqualTo(125);
    }

    @Test
    void maxLoadSpreadsTheWork() {
        client.send(
                        "PATCH",
                        "/v1/pools/" + pool,
                        "{'upsert':[{'id':'bo','skills':['java','sql'],'cost':30,'capacity':2}]}")
                .ok();
        String tasks = "id,skills\na,java;sql\nb,java;sql\n";
        String path = "/v1/allocations" + WAIT + "&pool=" + pool;

        assertThat(client.upload("POST", path, "text/csv", tasks)
                        .ok()
                        .get("value")
                        .asInt())
                .isEqualTo(140);
        assertThat(client.upload("POST", path + "&maxLoad=1", "text/csv", tasks)
                        .ok()
                        .get("value")
                        .asInt())
                .isEqualTo(125);
    }
}

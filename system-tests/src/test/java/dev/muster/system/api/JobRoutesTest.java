package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api.Reply;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("any-broker")
class JobRoutesTest {
    private static final String AN_HOUR = ",'timeLimitMs':3600000";

    private final Client client = Site.sharedClient();
    private final String pool = client.newPool();

    @Test
    void aJobIsSolvedWithinItsWaitAndCanBeReadAgain() {
        Reply reply = client.post(
                "/v1/jobs" + WAIT,
                "{'pool':'" + pool
                        + "','task':{'id':'t1','skills':['Java','sql','cobol']},'alternatives':2,'frontier':true}");

        assertThat(reply.status()).isEqualTo(200);
        JsonNode job = reply.json();
        assertThat(List.of("status", "taskId", "value", "cost", "optimal", "solver"))
                .map(field -> job.get(field).asText())
                .containsExactly("done", "t1", "70", "30", "true", "exact");
        assertThat(texts(job.get("missing"))).containsExactly("cobol");
        assertThat(texts(job.get("alternatives"), "value")).containsExactly("70", "55");
        assertThat(job.at("/explanation/missing/0/holders").asText()).isEqualTo("0");
        String path = reply.headers().firstValue("Location").orElseThrow();
        assertThat(client.get(path).ok()).isEqualTo(job);
        assertThat(client.delete(path).ok())
                .as("a cancel after the end changes nothing")
                .isEqualTo(job);
    }

    @Test
    void anInfeasibleJobSaysWhy() {
        String path = client.submit(
                "/v1/jobs", "{'pool':'" + pool + "','task':{'skills':['sql'],'required':['sql'],'budget':3}}");

        JsonNode job = client.get(path + WAIT).ok();
        assertThat(job.get("status").asText()).isEqualTo("infeasible");
        assertThat(job.get("reason").asText()).contains("budget", "25");
    }

    @Test
    void eventsShowTheTeamSoFarAndACancelKeepsIt() {
        Reply accepted = client.post("/v1/jobs?wait=50ms", job(pool, "slow", AN_HOUR));
        assertThat(accepted.status()).isEqualTo(202);
        String path = accepted.headers().firstValue("Location").orElseThrow();

        try (Stream<String> live = client.stream(path + "/events")) {
            Iterator<String> lines =
                    live.filter(line -> line.startsWith("event")).iterator();
            assertThat(lines.next()).isEqualTo("event: improved");
            assertThat(client.get(path).ok().get("status").asText()).isEqualTo("running");

            JsonNode cancelled = client.delete(path).ok();
            assertThat(cancelled.get("status").asText()).isEqualTo("cancelled");
            assertThat(texts(cancelled.get("team"))).containsExactly("ana");
            assertThat(lines).toIterable().containsExactly("event: ended");
        }
        assertThat(Client.eventData(client.get(path + "/events").body())).hasSize(2);
        assertThat(Client.eventData(
                        client.with("Last-Event-ID", "1").get(path + "/events").body()))
                .containsExactly(client.get(path).body());
        assertThat(client.with("Last-Event-ID", "2").get(path + "/events").status())
                .isEqualTo(204);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    ,'solver':'magic'          | 400 | magic
                    ,'objective':'cheap'       | 400 | cheap
                    ,'objective':'max-k-cover' | 400 | needs k
                    ,'objective':'graph-cost'  | 400 | pair costs
                    ,'lamda':3                 | 400 | lamda
                    ,'lambda':-1               | 400 | lambda
                    ,'lambda':NaN              | 400 | not valid JSON
                    ,'expiresInMs':99999999999 | 400 | expiresInMs
                    ,'minPoolVersion':99999999 | 409 | minPoolVersion
                    """)
    void aBadRequestIsRefusedByName(String fields, int status, String mention) {
        Reply reply = client.post("/v1/jobs", job(pool, "t", fields));

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.json().get("detail").asText()).contains(mention);
    }

    @Test
    void otherMistakesAreNamedToo() {
        assertRefused(client.post("/v1/jobs", ""), 400, "invalid-json");
        assertRefused(client.post("/v1/jobs?wait=soon", job(pool, "t", "")), 400, "invalid-value", "soon");
        assertRefused(client.post("/v1/jobs?wiat=1s", job(pool, "t", "")), 400, "unknown-field", "wiat");
        assertRefused(
                client.post("/v1/jobs", "{'pool':'" + pool + "','task':{'skills':['x'],'include':['zed']}}"),
                400,
                "unknown-expert",
                "zed");
        assertRefused(client.get("/v1/jobs/nothing"), 404, "unknown-job", "nothing");
        assertRefused(client.get("/v1/jobs/nothing/events"), 404, "unknown-job");
        assertRefused(client.delete("/v1/jobs/nothing"), 404, "unknown-job");
        assertRefused(client.api.get("/v1/nothing"), 404, "unknown-route");
        assertRefused(client.api.send("PUT", "/v1/jobs", "{}"), 405, "method-not-allowed");
        assertThat(client.raw("GET /v1/jobs/%zz HTTP/1.1", "Host: localhost")).contains(" 400 ", "invalid-request");
        assertThat(client.raw("GET /v1/pools?q=%zz HTTP/1.1", "Host: localhost"))
                .contains(" 400 ", "invalid-request");
        assertThat(client.raw("GET /" + "x".repeat(5000) + " HTTP/1.1", "Host: localhost"))
                .contains(" 400 ", "invalid-request");
    }
}

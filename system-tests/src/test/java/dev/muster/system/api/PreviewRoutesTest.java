package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("any-broker")
class PreviewRoutesTest {
    private static final String PREVIEWS = "/v1/previews";
    private static final int HARD_SKILLS = 400;

    private final Client client = Site.sharedClient();
    private final String pool = client.newPool();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'task':{'skills':['java','sql','cobol']}",
                "'task':{'skills':['java','sql'],'exclude':['bo']},'alternatives':2,'frontier':true",
                "'task':{'roles':[{'id':'dev','count':2,'skills':['java']}]},'goal':'coverage'",
                "'task':{'skills':['java'],'required':['java'],'budget':5},'solver':'exact'"
            })
    void aPreviewIsItsJobWithoutAnId(String fields) {
        String request = "{'pool':'" + pool + "'," + fields + "}";
        ObjectNode job = (ObjectNode) client.post("/v1/jobs" + WAIT, request).ok();

        // On a busy machine, loading a solver's classes can take all of a first preview's time.
        Wait.until(
                "the preview is " + job,
                () -> ((ObjectNode) client.post(PREVIEWS, request).ok())
                        .without("solveMs")
                        .equals(job.without(List.of("id", "solveMs"))));
    }

    @Test
    void aPreviewSeesThePatchAndTheHoldThatCameBeforeIt() {
        client.post("/v1/jobs" + WAIT, job(pool, "t", ",'holdMs':3600000")).ok();
        JsonNode withoutBo = client.post(PREVIEWS, job(pool, "t", "")).ok();
        assertThat(texts(withoutBo.get("team"))).containsExactly("ana", "cy");
        assertThat(withoutBo.get("calendarVersion").asLong()).isPositive();

        JsonNode patched = client.send(
                        "PATCH", "/v1/pools/" + pool, "{'upsert':[{'id':'di','skills':['java','sql'],'cost':1}]}")
                .ok();
        JsonNode withDi = client.post(PREVIEWS, job(pool, "t", "")).ok();
        assertThat(texts(withDi.get("team"))).containsExactly("di");
        assertThat(withDi.get("poolVersion")).isEqualTo(patched.get("version"));
    }

    @Test
    void whatAPreviewCannotDoIsRefusedWithTheReason() {
        assertRefused(client.post(PREVIEWS, job(pool, "t", ",'holdMs':1000")), 400, "unsupported", "holdMs");
        assertRefused(client.post(PREVIEWS, job(pool, "t", ",'solver':'gnn'")), 400, "unsupported", "gnn", "job");
        assertRefused(client.post(PREVIEWS, job("nowhere", "t", "")), 404, "unknown-pool");
        assertRefused(client.post(PREVIEWS, job(pool, "t", ",'minPoolVersion':999999999")), 409, "unknown-version");
        assertRefused(client.post(PREVIEWS, job(pool, "t", ",'lamda':1")), 400, "unknown-field", "lambda");
        assertRefused(client.post(PREVIEWS + "?lambda=1", job(pool, "t", "")), 400, "unknown-field");
    }

    @Test
    void aPreviewNeedsNoWorkerStoresNothingAndKeepsToItsKeysPools() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Client anyone = site.coordinator("--api-key", "admin", "--api-key", "guest:other")
                    .client();
            Client admin = anyone.with("Authorization", "Bearer admin");
            String own = admin.newPool();

            assertThat(texts(admin.post(PREVIEWS + WAIT, job(own, "t", "")).ok().get("team")))
                    .containsExactly("bo");
            assertRefused(
                    anyone.with("Authorization", "Bearer guest").post(PREVIEWS, job(own, "t", "")), 403, "forbidden");

            // A job that is read back behind it shows all that was written before.
            admin.submit("/v1/jobs", job(own, "t", ""));
            assertThat(admin.get("/v1/status").ok().at("/backlog/jobs").asInt()).isEqualTo(1);
            assertThat(admin.api.metric("muster_jobs_total")).isZero();
        }
    }

    @Test
    void aHardTaskGetsItsBestTeamSoFarAndTooManyOfThemGet429WhileJobsGoOn() {
        String hard = hardRequest();
        JsonNode cutShort = client.post(PREVIEWS, hard).ok();
        assertThat(cutShort.get("status").asText()).isEqualTo("done");
        assertThat(cutShort.get("optimal").asBoolean()).isFalse();

        List<CompletableFuture<HttpResponse<String>>> flood = IntStream.range(
                        0, 12 * Runtime.getRuntime().availableProcessors())
                .mapToObj(unused -> client.start(
                        "POST", PREVIEWS, BodyPublishers.ofString(hard.replace('\'', '"')), BodyHandlers.ofString()))
                .toList();
        assertThat(client.post("/v1/jobs" + WAIT, job(pool, "t", ""))
                        .ok()
                        .get("optimal")
                        .asBoolean())
                .isTrue();

        List<HttpResponse<String>> answers = flood.stream().map(Wait::of).toList();
        assertThat(answers).extracting(HttpResponse::statusCode).containsOnly(200, 429);
        assertThat(answers).filteredOn(answer -> answer.statusCode() == 429).allSatisfy(refused -> {
            assertThat(refused.body()).contains("queue-full", "previews");
            assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        });
        assertThat(client.post(PREVIEWS, job(pool, "t", "")).status()).isEqualTo(200);
    }

    /** A set cover in which everyone costs the same, whose proof would take far longer than its time limit of an hour. */
    private String hardRequest() {
        SplittableRandom random = new SplittableRandom(1);
        String experts = IntStream.range(0, 1000)
                .mapToObj(expert -> random.ints(12, 0, HARD_SKILLS)
                        .mapToObj(skill -> "s" + skill)
                        .collect(Collectors.joining(";", "e" + expert + ",", ",1\n")))
                .collect(Collectors.joining("", "id,skills,cost\n", ""));
        String name = "p" + UUID.randomUUID();
        client.upload("PUT", "/v1/pools/" + name, "text/csv", experts).ok();
        return IntStream.range(0, HARD_SKILLS)
                .mapToObj(skill -> "'s" + skill + "'")
                .collect(Collectors.joining(
                        ",", "{'pool':'" + name + "','timeLimitMs':3600000,'task':{'skills':[", "]}}"));
    }
}

package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.coordinator.Coordinator;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import dev.muster.system.harness.Wait;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceRoutesTest {
    private final Client client = Site.sharedClient();

    @TempDir
    private Path data;

    @Test
    void theOpenApiDocumentDescribesExactlyTheRoutesThatAreServed() {
        // Each route registers its series as it is added to the router.
        Set<String> served = client.get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("muster_http_requests_seconds_count") && !line.contains("\"other\""))
                .map(line -> line.replaceAll(".*method=\"(\\w+)\",route=\"([^\"]+)\".*", "$1 $2"))
                .collect(Collectors.toSet());

        assertThat(Client.contract(client.api).operations()).containsExactlyInAnyOrderElementsOf(served);
        assertThat(client.get("/openapi.json").ok().get("openapi").asText()).startsWith("3.1");
        assertThat(client.get("/").body()).contains("Muster");
    }

    @Test
    void theContractCheckFailsOnWhatIsNotDescribed() {
        Contract contract = Client.contract(client.api);
        Reply real = client.get("/v1/status");

        assertThatThrownBy(() -> contract.check("GET", "/v1/secret", "", real)).hasMessageContaining("not described");
        assertThatThrownBy(() -> contract.check("GET", "/v1/status", "", new Reply(201, real.headers(), real.body())))
                .hasMessageContaining("not described");
        assertThatThrownBy(() -> contract.check(
                        "GET",
                        "/v1/status",
                        "",
                        new Reply(200, real.headers(), real.body().replace("\"qubo\":", "\"cubo\":"))))
                .hasMessageContaining("cubo");
    }

    @Test
    void statusAndMetricsShowWorkersAndWorkButNoUsersText() {
        String pool = client.newPool();
        String id = client.post("/v1/jobs" + WAIT, job(pool, "t", ""))
                .ok()
                .get("id")
                .asText();
        client.get("/v1/jobs/" + id).ok();

        Wait.until("the status shows the worker and the job", () -> {
            JsonNode status = client.get("/v1/status").ok();
            return status.at("/workers/qubo").asInt() == 1
                    && !texts(status.at("/throughput/lastMinute")).stream().allMatch("0"::equals);
        });
        assertThat(client.get("/metrics").body()).doesNotContain(pool, id);
        assertThat(client.api.metric("muster_pool_experts")).isGreaterThanOrEqualTo(3);
        assertThat(client.api.metric("muster_http_requests_seconds_count", "\"GET\"", "\"/v1/jobs/{id}\"", "2xx"))
                .isPositive();
    }

    @Test
    void beforeKafkaAnswersItIsAliveButNotReady() {
        try (Coordinator early = Site.listen("127.0.0.1", 0, data)) {
            Client waiting = new Client(new Api(early.url()));

            assertThat(waiting.get("/healthz").status()).isEqualTo(200);
            assertRefused(waiting.get("/readyz"), 503, "unavailable", "Kafka");
            Reply refused = waiting.post("/v1/jobs", job("any", "t", ""));
            assertRefused(refused, 503, "unavailable");
            assertThat(refused.headers().firstValue("Retry-After")).isPresent();
            assertThat(waiting.api.metric("muster_jobs_total", "solver=\"gnn-pool\"", "outcome=\"failed\""))
                    .isZero();
        }
    }

    @Test
    void aWrongSettingStopsTheStartInOneLine() {
        try (Coordinator running = Site.listen("127.0.0.1", 0, data.resolve("a"))) {
            assertThatThrownBy(() -> Site.listen("127.0.0.1", running.port(), data.resolve("b")))
                    .hasMessageContaining("port " + running.port() + " is already in use");
            assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, data.resolve("a")))
                    .hasMessageContaining("another coordinator");
        }
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, data, "--limit", "expert=1"))
                .hasMessageContainingAll("\"expert\"", "experts, edges");
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, data, "--limit", "tasks=0"))
                .hasMessageContaining("at least 1");
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, data, "--tls-key", "key.pem"))
                .hasMessageContaining("--tls-cert");
    }
}

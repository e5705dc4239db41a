package dev.muster.system.api;

import static dev.muster.system.api.Client.EXPERTS;
import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.coordinator.Coordinator;
import dev.muster.core.BadInputException;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Api.Reply;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
    private static final String MASTER = "master-secret";
    private static final String TENANT = "tenant-secret";
    private static Site.Node node;

    private final Client open = Site.sharedClient();
    private final Client stranger = node.client();
    private final Client master = stranger.with("Authorization", "Bearer " + MASTER);
    private final Client tenant = stranger.with("X-API-Key", TENANT);

    @TempDir
    private Path folder;

    @BeforeAll
    static void start(@TempDir Path secrets) throws IOException {
        Path file = Files.writeString(secrets.resolve("keys"), "# made up\n\n" + TENANT + ":tenant+spare\n");
        node = Site.shared().coordinator("--api-key", MASTER, "--api-key-file", file.toString());
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void everyRouteOfTheApiNeedsAKey() {
        List<String> operations = Client.contract(open.api).operations().stream()
                .filter(each -> each.contains("/v1/"))
                .toList();
        assertThat(operations).hasSizeGreaterThan(25);
        for (String operation : operations) {
            String[] parts = operation.replaceAll("[{}]", "").split(" ", 2);
            for (Client client : List.of(stranger, stranger.with("Authorization", "Bearer " + MASTER + "x"))) {
                Reply reply = client.send(parts[0], parts[1], "");
                assertRefused(reply, 401, "unauthorized");
                assertThat(reply.body()).doesNotContain(MASTER);
                assertThat(reply.headers().firstValue("WWW-Authenticate")).contains("Bearer");
            }
        }
        for (String spelling : List.of("//v1/pools", "/x/../v1/pools", "/%76%31/pools", "/v1/pools/")) {
            assertThat(stranger.raw("GET " + spelling + " HTTP/1.1", "Host: localhost"))
                    .contains(" 401 ");
        }
        assertThat(master.get("/v1/pools").status()).isEqualTo(200);
        assertThat(stranger.get("/readyz").status()).isEqualTo(200);
    }

    @Test
    void aLimitedKeyCannotTouchAnotherPool() {
        String other = master.newPool();
        tenant.upload("PUT", "/v1/pools/tenant", "text/csv", EXPERTS).ok();
        assertThat(tenant.post("/v1/jobs" + WAIT, job("tenant", "t", ""))
                        .ok()
                        .get("value")
                        .asInt())
                .isEqualTo(70);

        assertThat(texts(tenant.get("/v1/pools").ok().get("pools"), "name")).containsExactly("tenant");
        Client.contract(open.api).operations().stream()
                .filter(each -> each.contains("{pool}"))
                .forEach(operation -> {
                    String[] parts = operation
                            .replace("{pool}", other)
                            .replace("{id}", "any")
                            .split(" ", 2);
                    assertRefused(tenant.send(parts[0], parts[1], ""), 403, "forbidden");
                });
        assertRefused(tenant.post("/v1/jobs", job(other, "t", "")), 403, "forbidden");
        assertRefused(tenant.post("/v1/batches", batch(other, 1, "")), 403, "forbidden");
        assertRefused(tenant.post("/v1/allocations", batch(other, 1, "")), 403, "forbidden");
        assertRefused(
                tenant.upload("POST", "/v1/batches?pool=" + other, "text/csv", "id,skills\na,x\n"), 403, "forbidden");
    }

    @Test
    void aLimitedKeyCannotSeeAnotherPoolsWork() {
        String other = master.newPool();
        Map<String, String> requests = Map.of(
                "/v1/jobs",
                job(other, "t", ""),
                "/v1/batches",
                batch(other, 1, ""),
                "/v1/allocations",
                batch(other, 1, ""));
        requests.forEach((collection, request) -> {
            String id = master.post(collection + WAIT, request).ok().get("id").asText();
            for (String operation : Client.contract(open.api).operations()) {
                String[] parts = operation.replace("{id}", id).split(" ", 2);
                if (operation.contains(collection + "/{id}")) {
                    assertThat(tenant.send(parts[0], parts[1], "").status())
                            .as(operation)
                            .isEqualTo(404);
                    assertThat(master.send(parts[0], parts[1], "").status())
                            .as(operation)
                            .isEqualTo(200);
                }
            }
            if (!collection.equals("/v1/jobs")) {
                assertThat(tenant.get("/v1/jobs/" + id + ".0").status()).isEqualTo(404);
                assertThat(tenant.get(collection).body()).doesNotContain(id);
                assertThat(master.get(collection).body()).contains(id);
            }
        });
    }

    @Test
    void keysForOtherPoolsDoNotShareIdempotencyKeys() {
        tenant.upload("PUT", "/v1/pools/tenant", "text/csv", EXPERTS).ok();
        String mine = tenant.with("Idempotency-Key", "1").submit("/v1/jobs", job("tenant", "t", ""));

        assertThat(master.with("Idempotency-Key", "1").submit("/v1/jobs", job(master.newPool(), "t", "")))
                .isNotEqualTo(mine);
    }

    @Test
    void withNoKeyAPageOfAnotherOriginIsShutOut() {
        String pool = open.newPool();
        for (String origin : List.of("http://pages.example", "null", "http://127.0.0.1:1")) {
            assertRefused(
                    open.with("Origin", origin).upload("POST", "/v1/jobs", "text/plain", "{}"),
                    403,
                    "forbidden-origin");
            assertRefused(open.with("Origin", origin).delete("/v1/pools/" + pool), 403, "forbidden-origin");
        }
        assertRefused(open.with("Sec-Fetch-Site", "cross-site").get("/v1/pools"), 403, "forbidden-origin");

        Reply own = open.with("Origin", open.api.url(), "Sec-Fetch-Site", "same-origin")
                .get("/v1/pools/" + pool);
        assertThat(own.status()).isEqualTo(200);
        assertThat(own.headers().firstValue("Access-Control-Allow-Origin")).isEmpty();
        assertThat(own.headers().firstValue("X-Content-Type-Options")).contains("nosniff");
    }

    @Test
    void withNoKeyOnlyKnownHostNamesAreServed() {
        try (Coordinator named = Site.listen("127.0.0.1", 0, folder, "--allowed-host", "Muster.example")) {
            Client client = new Client(new Api(named.url()));
            for (String path : List.of("/v1/pools", "/metrics", "/")) {
                assertThat(client.raw("GET " + path + " HTTP/1.1", "Host: pages.example"))
                        .contains(" 403 ", "forbidden-host");
            }
            for (String host : List.of("localhost:1", "[::1]:1", "127.0.0.1", "muster.example:1")) {
                assertThat(client.raw("GET /v1/pools HTTP/1.1", "Host: " + host))
                        .as(host)
                        .contains(" 503 ");
            }
            assertThat(client.raw("GET /healthz HTTP/1.1", "Host: pages.example"))
                    .contains(" 200 ");
        }
    }

    @Test
    void listeningBeyondLoopbackNeedsAKeyOrAnOptOut() throws IOException {
        // The port is taken, so a start that passes the check fails to bind, and nothing ever listens beyond loopback.
        int taken = node.coordinator().port();
        assertThatThrownBy(() -> Site.listen("0.0.0.0", taken, folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--api-key");
        if (System.getProperty("os.name").equals("Linux")) {
            assertThatThrownBy(() -> Site.listen("0.0.0.0", taken, folder, "--no-auth"))
                    .hasMessageContaining("already in use");
            assertThatThrownBy(() -> Site.listen("0.0.0.0", taken, folder, "--api-key", MASTER))
                    .hasMessageContaining("already in use");
        }

        String empty = Files.writeString(folder.resolve("keys"), "# none\n").toString();
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, folder, "--api-key-file", empty))
                .hasMessageContaining("holds no key");
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, folder, "--api-key", MASTER + ":"))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining(MASTER);
    }

    @Test
    void httpsIsServedFromPemFiles() throws Exception {
        KeyStore store = selfSigned();
        String certificate = pem("CERTIFICATE", store.getCertificate("muster").getEncoded());
        String key = pem(
                "PRIVATE KEY", store.getKey("muster", "made-up".toCharArray()).getEncoded());
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);

        try (Coordinator secure = Site.listen("127.0.0.1", 0, folder, "--tls-cert", certificate, "--tls-key", key)) {
            assertThat(secure.url()).startsWith("https://");
            HttpRequest health = HttpRequest.newBuilder(URI.create(secure.url() + "/healthz"))
                    .build();
            assertThat(HttpClient.newBuilder()
                            .sslContext(tls)
                            .build()
                            .send(health, BodyHandlers.ofString())
                            .statusCode())
                    .isEqualTo(200);
            assertThatThrownBy(() -> new Api(secure.url().replace("https", "http")).get("/healthz"))
                    .hasCauseInstanceOf(IOException.class);
        }
        assertThatThrownBy(() -> Site.listen("127.0.0.1", 0, folder, "--tls-cert", key, "--tls-key", certificate))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--tls-key");
    }

    private KeyStore selfSigned() throws Exception {
        Path file = folder.resolve("store.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(List.of(
                "-genkeypair -alias muster -keyalg RSA -dname CN=muster -ext san=ip:127.0.0.1 -storepass made-up"
                        .split(" ", -1)));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        return KeyStore.getInstance(file.toFile(), "made-up".toCharArray());
    }

    private String pem(String label, byte[] content) throws IOException {
        String text = "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder().encodeToString(content) + "\n-----END " + label + "-----\n";
        return Files.writeString(folder.resolve(label + ".pem"), text).toString();
    }
}

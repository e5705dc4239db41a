package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ai.djl.util.Utils;
import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** One cluster of separate processes, started from the Compose file, whose workers are then replaced by Kubernetes'. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DeploymentTest {
    private static final List<String> WORKERS = List.of("worker-qubo", "worker-gnn");
    private static final List<String> NO_WORKERS = List.of("MusterNoQuboWorkers", "MusterNoGnnWorkers");
    private static final String SKILLS = "\"java\", \"kafka\", \"sql\", \"kubernetes\"";

    private final int kafkaPort = Child.freePort();
    private final List<AutoCloseable> started = new ArrayList<>();
    private final Map<String, Container> compose = new HashMap<>();
    private Prometheus prometheus;
    private Api api;

    @BeforeAll
    void composeUp() throws IOException {
        Map<String, Integer> targets = new HashMap<>();
        for (String service : List.of("kafka", "coordinator", "worker-qubo", "worker-gnn")) {
            Workload workload = Compose.workload(service);
            int port = service.equals("kafka") ? kafkaPort : Child.freePort();
            compose.put(service, start(workload, port, Map.of()));
            targets.put(service + ":" + workload.port(), port);
        }
        prometheus = new Prometheus(targets);
        started.add(prometheus);
        compose.values().forEach(Container::awaitStart);
        api = compose.get("coordinator").api();
        api.send("PUT", "/v1/pools/demo", Tools.read("examples/experts.csv"), "Content-Type", "text/csv")
                .ok();
    }

    @AfterAll
    void down() throws Exception {
        for (AutoCloseable process : started) {
            process.close();
        }
    }

    @Test
    @Order(1)
    void everyHealthCheckPasses() {
        compose.forEach((service, container) -> Wait.until(service + " is healthy", () -> isHealthy(service)));
        assertThat(compose.get("worker-qubo").passes(List.of("CMD", "healthcheck", "/absent")))
                .isFalse();
    }

    @Test
    @Order(2)
    void everyQueryReturnsDataUnderLoad() throws IOException {
        // A rate needs a sample from before the load.
        Wait.until(
                "all are scraped",
                () -> prometheus.values("muster_kafka_reachable").size() == 3);
        Wait.until("the lag is known", () -> prometheus.answers("muster_queue_lag"));
        String tasks = IntStream.range(0, 500)
                .mapToObj(task -> "{\"id\": \"t" + task + "\", \"skills\": [" + SKILLS + "]}")
                .collect(Collectors.joining(","));
        api.post("/v1/batches", "{\"pool\": \"demo\", \"tasks\": [" + tasks + "]}")
                .ok();
        for (String solver : List.of("auto", "gnn", "gnn-warm")) {
            awaitDone(submit(solver, solver.equals("gnn") ? SKILLS + ", \"go\"" : SKILLS));
        }

        for (List<String> shipped : List.of(Queries.ofDashboards(), Queries.ofAlerts(), Queries.ofAutoscalers())) {
            assertThat(shipped).hasSizeGreaterThan(5);
            List<String> empty = Stream.concat(
                            shipped.stream(), shipped.stream().flatMap(Queries::partsOf))
                    .distinct()
                    .collect(Collectors.toCollection(ArrayList::new));
            await().atMost(Wait.LIMIT)
                    .pollInterval(Duration.ofSeconds(1))
                    .pollDelay(Duration.ZERO)
                    .untilAsserted(() -> {
                        empty.removeIf(prometheus::answers);
                        assertThat(empty).as("queries with no data").isEmpty();
                    });
        }
        // They may have fired while the workers started.
        Wait.until(
                "no alert says that workers are missing",
                () -> NO_WORKERS.stream().noneMatch(prometheus::isFiring));
    }

    @Test
    @Order(3)
    void alertsFireWhileWorkersAreStoppedAndClearWhenKubernetesStartsOthers() throws IOException {
        for (String worker : WORKERS) {
            assertThat(compose.get(worker).process().terminate()).isZero();
            assertThat(isHealthy(worker)).isFalse();
        }
        List<String> jobs = Stream.of("auto", "auto", "auto", "gnn")
                .map(solver -> submit(solver, SKILLS))
                .toList();
        Wait.until("lag rises", () -> prometheus.answers("sum(muster_queue_lag{lane=\"fast\"}) == 4"));
        Wait.until("the alerts fire", () -> NO_WORKERS.stream().allMatch(prometheus::isFiring));
        // A scrape that times out leaves a gap.
        await().atMost(Wait.LIMIT)
                .untilAsserted(() -> assertThat(Queries.ofAutoscalers())
                        .filteredOn(query -> query.contains("\"fast\""))
                        .flatMap(prometheus::values)
                        .containsExactlyInAnyOrder(3.0, 1.0));

        startPod("own-kafka", "worker-qubo", compose.get("worker-qubo").port());
        startPod("cpu", "worker-gnn", compose.get("worker-gnn").port());

        jobs.forEach(this::awaitDone);
        Wait.until("lag falls", () -> prometheus.answers("sum(muster_queue_lag) == 0"));
        Wait.until("the alerts clear", () -> NO_WORKERS.stream().noneMatch(prometheus::isFiring));
    }

    @Test
    @Order(4)
    void kubernetesStartsABrokerAndACoordinatorThatWantsTheSecretKey() throws IOException {
        Container kafka = start(Manifests.of("gpu").workload("kafka"), Child.freePort(), Map.of());
        Api second = startPod("gpu", "coordinator", Child.freePort()).api();
        kafka.awaitStart();

        assertThat(second.get("/v1/pools/demo").status()).isEqualTo(401);
        assertThat(second.send("GET", "/v1/pools/demo", "", "X-API-Key", Container.API_KEY)
                        .status())
                .isEqualTo(200);
        assertThat(second.metric("muster_pools")).as("Prometheus needs no key").isOne();
    }

    /** The CPU libtorch that the other worker unpacked takes the place of the image's CUDA build. */
    @Test
    @Order(5)
    void aGpuWorkerLoadsTheLibtorchThatItIsPointedAtAndRefusesToRunWithNoGpu() throws IOException {
        String version = Pattern.compile("PYTORCH_VERSION=(\\S+)")
                .matcher(Tools.read("deploy/docker/Dockerfile"))
                .results()
                .findAny()
                .orElseThrow()
                .group(1);
        Path libtorch;
        try (Stream<Path> unpacked = Files.list(Utils.getEngineCacheDir("pytorch"))) {
            libtorch = unpacked.filter(folder -> folder.getFileName().toString().startsWith(version + "-")
                            && Files.exists(folder.resolve(System.mapLibraryName("torch_cpu"))))
                    .findAny()
                    .orElseThrow();
        }
        Map<String, String> ofImage = Map.of(
                "PYTORCH_LIBRARY_PATH", libtorch.toString(), "PYTORCH_VERSION", version, "PYTORCH_FLAVOR", "cpu");

        for (Container worker : List.of(
                start(Compose.workload("worker-gnn-gpu"), Child.freePort(), ofImage),
                start(Manifests.of("gpu").workload("worker-gnn"), Child.freePort(), ofImage))) {
            assertThat(worker.process().exitStatus()).as(worker.process()::err).isEqualTo(2);
            assertThat(worker.process().err())
                    .contains("no CUDA GPU", "MUSTER_DEVICE sets --device")
                    .doesNotContain(" ignores MUSTER_");
        }
    }

    private Container start(Workload workload, int port, Map<String, String> ofImage) throws IOException {
        Container container = Container.start(workload, port, kafkaPort, ofImage);
        started.add(container.process());
        return container;
    }

    private Container startPod(String overlay, String name, int port) throws IOException {
        Container pod = start(Manifests.of(overlay).workload(name), port, Map.of());
        pod.awaitStart();
        assertThat(Manifests.of(overlay).container(name).findValues("httpGet"))
                .hasSize(3)
                .allSatisfy(probe -> assertThat(
                                pod.api().get(probe.get("path").asText()).status())
                        .isEqualTo(200));
        return pod;
    }

    private boolean isHealthy(String service) {
        return compose.get(service)
                .passes(Tools.texts(Compose.services().get(service).at("/healthcheck/test")));
    }

    private String submit(String solver, String skills) {
        String job = "{\"pool\": \"demo\", \"solver\": \"" + solver + "\", \"task\": {\"skills\": [" + skills + "]}}";
        return api.post("/v1/jobs", job).ok().get("id").asText();
    }

    private void awaitDone(String id) {
        JsonNode job = await().atMost(Wait.LIMIT)
                .until(
                        () -> api.get("/v1/jobs/" + id + "?wait=10s").ok(),
                        read -> !read.get("status").asText().matches("queued|running"));
        assertThat(job.get("status").asText()).as(job::toString).isEqualTo("done");
    }
}

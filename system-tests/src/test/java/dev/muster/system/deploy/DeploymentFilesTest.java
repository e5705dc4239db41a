package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.muster.cli.Muster;
import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be known of the deployment's files without starting Muster. */
class DeploymentFilesTest {
    private static final List<String> SERVICES = List.of("coordinator", "worker-qubo", "worker-gnn");
    private static final String VERSION =
            Muster.commandLine().getCommandSpec().version()[0].replace("muster ", "");
    private static final List<Class<? extends HasMetadata>> KINDS = List.of(
            Namespace.class,
            ConfigMap.class,
            Service.class,
            Deployment.class,
            StatefulSet.class,
            PodDisruptionBudget.class,
            NetworkPolicy.class);

    /** The model is generated from Kubernetes' schemas, but would keep unknown fields and convert types if let. */
    private static final ObjectMapper STRICT = JsonMapper.builder()
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            })
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
            .build();

    @Test
    void promtoolPassesTheConfigurationAndATestOfEveryAlert() {
        Path promtool = Needs.program("promtool");
        Tools.run(Map.of(), promtool, "check", "config", Tools.file("deploy/prometheus/prometheus.yml"));
        Tools.run(Map.of(), promtool, "test", "rules", Tools.file("deploy/prometheus/alerts-test.yml"));

        JsonNode rules =
                Tools.documents(Tools.read("deploy/prometheus/alerts.yml")).get(0);
        assertThat(rules.findParents("alert")).isNotEmpty().allSatisfy(rule -> {
            String name = rule.get("alert").asText();
            assertThat(rule.at("/annotations/action").asText()).as(name).isNotBlank();
            assertThat(Tools.read("deploy/prometheus/alerts-test.yml")).contains("labels: ALERTS{alertname=\"" + name);
            assertThat(Tools.read("docs/monitoring.md")).contains(name);
        });
    }

    @Test
    void composePublishesOnLoopbackAloneAndCanScaleItsWorkers() {
        assertThat(Compose.services().findValues("ports"))
                .flatMap(ports -> ports.valueStream().toList())
                .map(port -> Compose.part(port, 0, "host_ip"))
                .containsOnly("127.0.0.1");
        Compose.services().forEachEntry((name, service) -> {
            assertThat(service.has("healthcheck")).as(name).isTrue();
            if (name.startsWith("worker-")) {
                assertThat(service.fieldNames()).toIterable().doesNotContain("ports", "volumes", "container_name");
            }
            if (service.has("build")) {
                assertBuilt(service.get("image").asText());
                assertThat(Workload.imageOf(service.get("image").asText()))
                        .isEqualTo(Compose.workload(name).image());
            }
        });
        assertWired(Compose::workload);
        assertThat(Compose.workload("coordinator").environment()).containsEntry("MUSTER_NO_AUTH", "true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cpu", "gpu", "own-kafka"})
    void theManifestsMeetKubernetesSchemasAndReferToEachOther(String overlay) throws IOException {
        Manifests manifests = Manifests.of(overlay);
        for (JsonNode object : manifests.objects()) {
            if (object.get("kind").asText().equals("ScaledObject")) {
                manifests.named(object.at("/spec/scaleTargetRef/name").asText(), "Deployment");
                assertThat(object.at("/spec/triggers"))
                        .as("KEDA refuses a fallback without this type of metric")
                        .isNotEmpty()
                        .allMatch(trigger -> trigger.path("metricType").asText().equals("AverageValue"));
            } else {
                validate(object);
            }
        }
        for (JsonNode owner : manifests.all("Deployment", "StatefulSet")) {
            JsonNode pod = owner.at("/spec/template");
            assertThat(pod.at("/metadata/labels").properties())
                    .containsAll(owner.at("/spec/selector/matchLabels").properties());
            List<String> volumes = pod.at("/spec/volumes").findValuesAsText("name", new ArrayList<>());
            owner.at("/spec/volumeClaimTemplates").findValuesAsText("name", volumes);
            assertThat(volumes).containsAll(pod.findValue("volumeMounts").findValuesAsText("name"));
            pod.findValues("configMap")
                    .forEach(map -> manifests.named(map.get("name").asText(), "ConfigMap"));
        }
        for (JsonNode service : manifests.all("Service")) {
            JsonNode port = manifests
                    .container(
                            service.at("/spec/selector/app.kubernetes.io~1name").asText())
                    .at("/ports/0");
            assertThat(service.at("/spec/ports/0/targetPort")).isEqualTo(port.get("name"));
            assertThat(service.at("/spec/ports/0/port")).isEqualTo(port.get("containerPort"));
        }
        for (String name : SERVICES) {
            assertBuilt(manifests.container(name).get("image").asText());
            assertThat(manifests.named(name, "PodDisruptionBudget").at("/spec/selector"))
                    .isEqualTo(manifests.named(name, "Deployment").at("/spec/selector"));
            // One Prometheus configuration serves both.
            assertThat(manifests.named(name, "Service").at("/spec/ports/0/port").asText())
                    .isEqualTo(manifests.workload(name).port())
                    .isEqualTo(Compose.workload(name).port());
        }
    }

    @Test
    void gpuWorkersAskForAGpuAndScaleToZero() {
        Manifests gpu = Manifests.of("gpu");
        assertWired(gpu::workload);
        assertThat(gpu.container("worker-gnn")
                        .at("/resources/limits/nvidia.com~1gpu")
                        .asInt())
                .isOne();
        assertThat(gpu.named("worker-gnn", "ScaledObject").at("/spec/minReplicaCount"))
                .hasToString("0");
    }

    @Test
    void theSchemaCheckFindsAMisspeltFieldAndAWrongType() {
        String good = Manifests.of("cpu").named("coordinator", "Deployment").toString();

        assertThatThrownBy(() -> validate(Api.parse(good.replace("livenessProbe", "livenesProbe"))))
                .hasMessageContaining("livenesProbe");
        assertThatThrownBy(() -> validate(Api.parse(good.replace("\"8080\"", "8080"))))
                .hasMessageContaining("coerce");
    }

    private static void validate(JsonNode object) throws IOException {
        Class<? extends HasMetadata> kind = KINDS.stream()
                .filter(type ->
                        HasMetadata.getKind(type).equals(object.get("kind").asText()))
                .findAny()
                .orElseThrow();
        assertThat(object.get("apiVersion").asText()).isEqualTo(HasMetadata.getApiVersion(kind));
        STRICT.treeToValue(object, kind);
    }

    private static void assertBuilt(String image) {
        assertThat(image).endsWith(":" + VERSION);
        assertThat(Tools.read("deploy/docker/Dockerfile"))
                .contains(" AS " + Workload.imageOf(image) + "\n", "/images/" + Workload.imageOf(image) + " ");
    }

    /** The tests that run these workloads put them on loopback, and so cannot see these mistakes. */
    private static void assertWired(Function<String, Workload> workloads) {
        Workload kafka = workloads.apply("kafka");
        assertThat(kafka.environment())
                .containsEntry("MUSTER_ADVERTISED_HOST", "kafka")
                .containsEntry("MUSTER_NO_AUTH", "true");
        for (String service : SERVICES) {
            assertThat(workloads.apply(service).environment()).containsEntry("MUSTER_KAFKA", "kafka:" + kafka.port());
        }
    }
}

package dev.muster.system.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.testing.Needs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The objects of one overlay, as {@code kubectl kustomize} renders them. */
record Manifests(List<JsonNode> objects) {
    private static final Map<String, Manifests> RENDERED = new ConcurrentHashMap<>();

    static Manifests of(String overlay) {
        // With no configuration, kubectl knows of no cluster.
        return RENDERED.computeIfAbsent(
                overlay,
                name -> new Manifests(Tools.documents(Tools.run(
                        Map.of("KUBECONFIG", "/dev/null"),
                        Needs.program("kubectl"),
                        "kustomize",
                        Tools.file("deploy/kubernetes/" + name)))));
    }

    List<JsonNode> all(String... kinds) {
        return objects.stream()
                .filter(object -> List.of(kinds).contains(object.get("kind").asText()))
                .toList();
    }

    JsonNode named(String name, String... kinds) {
        return all(kinds).stream()
                .filter(object -> object.at("/metadata/name").asText().equals(name))
                .findAny()
                .orElseThrow(() -> new AssertionError("no " + List.of(kinds) + " is named " + name));
    }

    JsonNode container(String name) {
        return named(name, "Deployment", "StatefulSet").at("/spec/template/spec/containers/0");
    }

    Workload workload(String name) {
        JsonNode container = container(name);
        Map<String, String> environment = new HashMap<>();
        for (JsonNode source : container.path("envFrom")) {
            named(source.at("/configMapRef/name").asText(), "ConfigMap")
                    .get("data")
                    .forEachEntry((variable, value) -> environment.put(variable, value.asText()));
        }
        for (JsonNode variable : container.path("env")) {
            environment.put(variable.get("name").asText(), variable.get("value").asText());
        }
        return new Workload(
                Workload.imageOf(container.get("image").asText()),
                Tools.texts(container.get("args")),
                environment,
                container.findValuesAsText("mountPath"));
    }
}

package dev.muster.system.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.testing.Needs;
import java.util.Map;
import java.util.stream.Collectors;

/** The Compose file as {@code docker-compose config} resolves it, with the GPU profile. That needs no engine. */
final class Compose {
    private static JsonNode services;

    private Compose() {}

    static synchronized JsonNode services() {
        if (services == null) {
            String resolved = Tools.run(
                    Map.of(),
                    Needs.program("docker-compose"),
                    "--file",
                    Tools.file("docker-compose.yml"),
                    "--profile",
                    "gpu",
                    "config");
            services = Tools.documents(resolved).get(0).get("services");
        }
        return services;
    }

    static Workload workload(String name) {
        JsonNode service = services().get(name);
        return new Workload(
                service.at("/build/target").asText(),
                Tools.texts(service.get("command")),
                service.get("environment")
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                variable -> variable.getValue().asText())),
                service.path("volumes")
                        .valueStream()
                        .map(volume -> part(volume, 1, "target"))
                        .toList());
    }

    /** Compose 1 prints a volume or a port as one text with colons, and Compose 2 as an object. */
    static String part(JsonNode mapping, int position, String field) {
        return mapping.isTextual()
                ? mapping.asText().split(":", -1)[position]
                : mapping.path(field).asText();
    }
}

package dev.muster.system.deploy;

import java.util.List;
import java.util.Map;

/**
 * One of Muster's containers, as the Compose file or a manifest describes it.
 *
 * @param image the Dockerfile's target
 * @param mounts the folders that are volumes
 */
record Workload(String image, List<String> args, Map<String, String> environment, List<String> mounts) {
    /** Takes the target from a name such as {@code muster-broker:0.1.0}. */
    static String imageOf(String name) {
        return name.substring("muster-".length(), name.indexOf(':'));
    }

    String portVariable() {
        return image.equals("broker") ? "MUSTER_KAFKA_PORT" : "MUSTER_PORT";
    }

    String port() {
        return environment.get(portVariable());
    }
}

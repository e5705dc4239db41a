package dev.muster.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A workload as a plain process, with its image's launcher and jars and its own command and environment. Only addresses
 * and folders differ: they become loopback, free ports and a scratch folder.
 */
record Container(Child process, int port, Map<String, String> environment) {
    static final String API_KEY = "a-key-for-tests";

    private static final String LOOPBACK = "127.0.0.1";
    private static final String QUICK_START = " " + String.join(" ", Child.QUICK_START) + " -Djava.io.tmpdir=.";

    /** What the operator's Secrets hold, by where they are mounted. */
    private static final Map<String, String> SECRETS = Map.of(
            "/etc/muster/api/keys", API_KEY, "/etc/muster/kafka/client.properties", "security.protocol=PLAINTEXT");

    static Container start(Workload workload, int port, int kafkaPort, Map<String, String> ofImage) throws IOException {
        Map<String, String> environment = new HashMap<>(workload.environment());
        Path root = TestKafka.scratch("container");
        for (Map.Entry<String, String> variable : environment.entrySet()) {
            String path = variable.getValue();
            if (path.startsWith("/")) {
                assertThat(workload.mounts()).as("a volume holds " + path).anyMatch(Path.of(path)::startsWith);
                Path local = root.resolve(path.substring(1));
                Files.createDirectories(local.getParent());
                if (SECRETS.containsKey(path)) {
                    Files.writeString(local, SECRETS.get(path));
                }
                variable.setValue(local.toString());
            }
        }
        assertThat(environment.put("MUSTER_HOST", LOOPBACK)).isEqualTo("0.0.0.0");
        assertThat(environment.put(workload.portVariable(), String.valueOf(port)))
                .isNotNull();
        if (workload.image().equals("broker")) {
            assertThat(environment.put("MUSTER_ADVERTISED_HOST", LOOPBACK)).isNotNull();
        } else {
            assertThat(environment.put("MUSTER_KAFKA", LOOPBACK + ":" + kafkaPort))
                    .isNotNull();
        }
        environment.merge("JAVA_OPTS", QUICK_START, String::concat);
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.putAll(ofImage);
        List<String> command = new ArrayList<>(workload.args());
        command.add(0, Images.launcher(workload.image()).toString());
        return new Container(Child.program(command, environment), port, environment);
    }

    Api api() {
        return new Api("http://" + LOOPBACK + ":" + port);
    }

    /** Whether a health check of the Compose file, such as {@code [CMD, healthcheck, /readyz]}, passes. */
    boolean passes(List<String> check) {
        Stream<Object> command = Stream.concat(
                Stream.of(Tools.file("deploy/docker/" + check.get(1))),
                check.stream().skip(2));
        try (Child run = Tools.start(environment, command.toArray())) {
            return run.exitStatus() == 0;
        }
    }

    /** Waits until the service says that it is ready, and requires that it read every variable that it was given. */
    void awaitStart() {
        if (environment.containsKey("MUSTER_KAFKA")) {
            Wait.until("a service is ready", () -> {
                assertThat(process.isAlive()).as(process::err).isTrue();
                return api().isReady();
            });
        } else {
            process.awaitOutput("Kafka is ready");
        }
        assertThat(process.err()).doesNotContain(" ignores MUSTER_");
    }
}

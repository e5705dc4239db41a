package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.batch;
import static dev.muster.system.api.Client.job;
import static dev.muster.system.api.Client.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A million tasks go in, and a million results come out to a reader that stalls, through a heap of 512 MiB. */
class MillionResultsSoak {
    private static final int TASKS = 1_000_000;

    @Test
    void aSlowReaderGetsEachResultOnce(@TempDir Path folder) throws Exception {
        List<String> heap = List.of(
                "-Xmx512m", "-XX:MaxDirectMemorySize=64m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=4");
        try (Child coordinator =
                Child.start(Muster.class, heap, Map.of(), Child.serviceArgs("coordinator", Site.shared().kafka))) {
            Client client = new Client(coordinator.awaitReady().api());
            String pool = client.newPool();
            Path body = Files.writeString(
                    folder.resolve("batch.json"), batch(pool, TASKS, "").replace('\'', '"'));
            String path = "/v1/batches/"
                    + client.upload("POST", "/v1/batches", "application/json", BodyPublishers.ofFile(body))
                            .ok()
                            .get("id")
                            .asText();

            BitSet seen = new BitSet();
            try (Stream<String> stream = client.stream(path + "/results")) {
                // The reader takes nothing until every result is waiting for it, which is far more than the memory
                // allows.
                assertThat(client.get(path + "?wait=200s")
                                .ok()
                                .at("/counts/done")
                                .asInt())
                        .isEqualTo(TASKS);
                assertThat(client.post("/v1/jobs" + WAIT, job(pool, "t", "")).status())
                        .isEqualTo(200);
                stream.forEach(line -> {
                    int task = Integer.parseInt(
                            Api.parse(line).get("taskId").asText().substring(1));
                    assertThat(seen.get(task)).isFalse();
                    seen.set(task);
                });
            }
            assertThat(seen.cardinality()).isEqualTo(TASKS);
            System.err.printf(
                    "%s%nheap in use: %.0f MiB%n",
                    client.get(path).body(), client.api.metric("jvm_memory_used_bytes", "area=\"heap\"") / (1 << 20));
        }
    }
}

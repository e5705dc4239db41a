package dev.muster.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.testing.Needs;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@code up} on a small disk of its own, which is a tmpfs in a mount namespace that ends with the test. */
class FullDiskSoak {
    private static final String POOL = "{\"experts\":[{\"id\":\"ana\",\"skills\":[\"java\"],\"cost\":1}]}";
    private static final String JOB = "{\"pool\":\"p\",\"task\":{\"skills\":[\"java\"]}}";

    @Test
    void namesTheDiskAndLosesNothingAccepted() throws Exception {
        Path mount = TestKafka.scratch("small-disk");
        String script = "mount -t tmpfs -o size=96m small-disk \"$0\" && echo mounted && exec sleep 600";
        Needs.program("unshare");
        try (Child holder = Child.program(List.of("unshare", "-Urm", "sh", "-c", script, mount.toString()), Map.of())) {
            Wait.until("the disk is made", () -> holder.out().contains("mounted") || !holder.isAlive());
            assertThat(holder.out()).as(holder.err()).contains("mounted");
            Path ballast = Path.of("/proc/" + holder.pid() + "/root" + mount, "ballast");
            List<String> inside =
                    List.of("nsenter", "-U", "-m", "--preserve-credentials", "-t", String.valueOf(holder.pid()));
            List<String> args = List.of(
                    "up",
                    "--data",
                    mount + "/data",
                    "--port",
                    String.valueOf(Child.freePort()),
                    "--kafka-port",
                    String.valueOf(Child.freePort()));

            try (Child up = Child.startWithin(inside, args).awaitReady()) {
                Api api = up.api();
                api.send("PUT", "/v1/pools/p", POOL).ok();
                String job = "/v1/jobs/"
                        + api.send("POST", "/v1/jobs", JOB).json().get("id").asText();

                fill(ballast, 50);
                Wait.until(
                        "work is refused",
                        () -> api.send("POST", "/v1/jobs", JOB).status() == 507);
                assertThat(api.send("PUT", "/v1/pools/q", POOL).body()).contains("disk-full", "small-disk");
                api.post("/v1/previews", JOB).ok();
                api.post("/v1/inspections", "id,skills,cost\nana,java,1\n", "Content-Type", "text/csv")
                        .ok();
                assertThat(api.get(job + "?wait=1m").ok().get("status").asText())
                        .isEqualTo("done");
                Files.delete(ballast);
                Wait.until(
                        "work is taken again",
                        () -> api.send("PUT", "/v1/pools/q", POOL).status() / 100 == 2);
                assertThat(api.send("PUT", "/v1/pools/large", " ".repeat(90 << 20))
                                .body())
                        .contains("disk-full");

                // Kafka's own bookkeeping needs a new block before long.
                fill(ballast, 96);
                assertThat(up.exitStatus()).isEqualTo(1);
                assertThat(up.err()).contains("the broker has stopped", "small-disk", "is full");
                try (Child refused = up.again()) {
                    assertThat(refused.exitStatus()).isEqualTo(1);
                    assertThat(refused.err()).contains("small-disk", "is full");
                }

                Files.delete(ballast);
                try (Child back = up.again().awaitReady()) {
                    assertThat(back.api().get(job).ok().at("/team/0").asText()).isEqualTo("ana");
                    back.api().get("/v1/pools/q").ok();
                }
            }
        }
    }

    private static void fill(Path file, int mebibytes) {
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int written = 0; written < mebibytes; written++) {
                out.write(new byte[1 << 20]);
            }
        } catch (IOException full) {
            assertThat(full).hasMessageContaining("No space");
        }
    }
}

package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.Muster;
import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.messaging.protocol.Request;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Wait;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MillionExpertsSoak {
    @Test
    void aWorkerWithOneGibibyteLoadsReplacesAndPatchesAMillionWhileItServesAnotherPool() throws Exception {
        try (Rig rig = new Rig()) {
            List<String> args = Child.serviceArgs("worker-qubo", rig.settings);
            rig.own(Child.start(Muster.class, List.of("-Xmx1g"), Map.of(), args))
                    .awaitReady();
            Pool million = PoolsTest.large(1_000_000);

            for (int upload = 0; upload < 2; upload++) {
                String big = send(
                        rig,
                        Wait.of(rig.cluster.pools().put("million", million)).version());
                int meanwhile = 0;
                for (; !rig.hasEnded(big); meanwhile++) {
                    assertThat(rig.result(rig.sendJob("t", 60_000)).result().optimal())
                            .isTrue();
                }
                assertThat(rig.result(big).result().optimal()).isTrue();
                assertThat(meanwhile).as("jobs on another pool during the load").isGreaterThan(3);
            }

            Patch patch =
                    new Patch(List.of(Expert.of("new", 0, "skill 1", "skill 2")), List.of(), List.of(), List.of());
            String after = send(
                    rig,
                    Wait.of(rig.cluster.pools().patch("million", patch, null)).version());
            assertThat(rig.result(after).result().team().members()).containsExactly("new");
        }
    }

    private static String send(Rig rig, long version) {
        Options options = Options.builder().timeLimitMs(60_000).build();
        return rig.send(Request.job(Rig.ticket("million", version, options), Task.of("t", "skill 1", "skill 2")));
    }
}

package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("any-broker")
class HandBackTest {
    @Test
    void theIdleSlotsOfAWorkerThatStopsDoNotTakeWhatItHandsBack() throws Exception {
        restartWhileAJobRuns(false);
    }

    @Test
    @Tag("long")
    void norDoTheyWithTheLongFetchesOfAProcessThatOwnsItsBroker() throws Exception {
        restartWhileAJobRuns(true);
    }

    private static void restartWhileAJobRuns(boolean ownsBroker) throws Exception {
        try (Rig rig = new Rig()) {
            if (ownsBroker) {
                rig.cluster.ownBroker();
            }
            Request job = Request.job(Rig.ticket(Rig.HOUR_MS), Rig.task("slow"));
            Wait.of(rig.cluster.publisher().send(Worker.QUBO, Lane.LONG, job));

            for (int restart = 0; restart < Integer.getInteger("restarts", 3); restart++) {
                MeterRegistry meters = new SimpleMeterRegistry();
                WorkerSettings slots = new WorkerSettings(1, 1, 4, 100, 1);
                try (WorkerLoop worker =
                        WorkerLoop.start(rig.cluster, Worker.QUBO, slots, new ScriptedWorker(), meters)) {
                    Wait.until("it runs, beside idle slots", () -> worker.isReady() && isBusy(meters));
                }
                assertThat(sum(meters, "muster.redeliveries")).isZero();
                assertThat(sum(meters, "muster.worker.handed.back")).isEqualTo(1);
            }
        }
    }

    private static boolean isBusy(MeterRegistry meters) {
        return meters.get("muster.worker.busy.slots").gauges().stream().anyMatch(gauge -> gauge.value() > 0);
    }

    private static double sum(MeterRegistry meters, String name) {
        return meters.get(name).counters().stream().mapToDouble(Counter::count).sum();
    }
}

package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Status;
import dev.muster.formats.Job;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Wait;
import dev.muster.system.messaging.Chaos.Victim;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The faults that take minutes. */
class FaultsSoak {
    @Test
    void twentySeededRunsOfRandomKills() throws Exception {
        try (Fleet fleet = new Fleet(1)) {
            for (int seed = 1; seed <= 20; seed++) {
                SplittableRandom random = new SplittableRandom(seed);
                List<Victim> victims = Stream.generate(
                                () -> List.of(Victim.values()).get(random.nextInt(3)))
                        .limit(2)
                        .toList();
                try (Chaos chaos = new Chaos(fleet, random.nextLong(), Duration.ZERO)) {
                    victims.forEach(chaos::kill);
                    System.out.printf("seed %d: killed %s, checked %d jobs%n", seed, victims, chaos.verify());
                }
            }
        }
    }

    @Test
    void allOfKafkaIsAwayForAMinute() throws Exception {
        try (Fleet fleet = new Fleet(1);
                Chaos chaos = new Chaos(fleet, 1, Duration.ofMinutes(1))) {
            chaos.kill(Victim.BROKER);

            assertThat(chaos.verify()).isGreaterThan(600);
        }
    }

    @Test
    void oneBrokerInThreeIsLost() throws Exception {
        try (Fleet fleet = new Fleet(3);
                Chaos chaos = new Chaos(fleet, 1, Duration.ZERO)) {
            chaos.kill(Victim.BROKER);

            assertThat(chaos.verify()).isGreaterThan(600);
        }
    }

    @Test
    void aSolverThatNeverStopsFailsItsTaskAloneAndTheSlotGoesOn() throws Exception {
        try (Rig rig = new Rig()) {
            rig.worker(new SimpleMeterRegistry());

            String batch = rig.send(Request.chunk(Rig.ticket(1000), 0, List.of(Rig.task("hang"), Rig.task("t"))));

            List<Job> jobs = rig.results(batch, 2);
            assertThat(jobs.get(0).result().reason()).contains("did not stop");
            assertThat(jobs.get(1).result().status()).isEqualTo(Status.DONE);
        }
    }

    @Test
    void servicesSaySoWhenTheirBrokerComesBackWithoutItsData() {
        int port = Child.freePort();
        try (Child broker = Child.start("broker", "--kafka-port=" + port);
                Child worker = Child.service("worker-qubo", KafkaSettings.of("127.0.0.1:" + port, "muster."))) {
            worker.awaitReady();
            broker.kill();
            worker.awaitOutput("stopped answering");

            try (Child empty = broker.again()) {
                empty.awaitOutput("Kafka is ready");

                assertThat(worker.awaitOutput("is now another cluster").api().isReady())
                        .isFalse();
            }
        }
    }

    @Test
    void aJobThatRunsAheadOfItsPlaceOutlivesItsWorker() throws Exception {
        try (Rig rig = new Rig()) {
            Ticket batch = Rig.ticket(300);
            Request late = Request.job(Rig.ticket(6000), Rig.task("slow"));
            for (int index = 0; index < 10; index++) {
                rig.sendAgain(Lane.LONG, Request.chunk(batch, index, List.of(Rig.task("slow"))));
            }
            rig.sendAgain(Lane.LONG, late);
            Child worker = rig.workerProcess().awaitReady();
            Wait.until(
                    "it runs ahead, and the slot has passed its own record on",
                    () -> worker.api().metric("muster_worker_handed_back_total") > 0);
            worker.kill();

            rig.worker(new SimpleMeterRegistry());

            assertThat(rig.result(late.ticket().id()).result().status()).isEqualTo(Status.DONE);
            assertThat(rig.results(batch.id(), 10)).allMatch(job -> job.result().status() == Status.DONE);
            Wait.until("the lane is empty", () -> rig.queue(Lane.LONG).lag() == 0);
        }
    }

    @Test
    void jobsThatWaitLoseNoDeliveryWhileASlotRenewsItsLock() throws Exception {
        try (Rig rig = new Rig()) {
            rig.shortenLocks(Lane.LONG, 2000);
            Ticket batch = Rig.ticket(3000);
            for (int index = 0; index < 8; index++) {
                rig.sendAgain(Lane.LONG, Request.chunk(batch, index, List.of(Rig.task("slow"))));
            }
            MeterRegistry meters = new SimpleMeterRegistry();
            rig.worker(meters);

            assertThat(rig.results(batch.id(), 8)).allMatch(job -> job.result().status() == Status.DONE);
            Wait.until("the lane is empty", () -> rig.queue(Lane.LONG).lag() == 0);
            assertThat(meters.get("muster.redeliveries").counters())
                    .extracting(Counter::count)
                    .containsOnly(0.0);
        }
    }

    @Test
    void aJobThatOutlastsTheThirtySecondLockIsSolvedOnce() throws Exception {
        try (Rig rig = new Rig()) {
            MeterRegistry meters = new SimpleMeterRegistry();
            rig.worker(meters);
            rig.worker(meters);

            String id = rig.sendJob("slow", 70_000);

            assertThat(rig.result(id).result().status()).isEqualTo(Status.DONE);
            assertThat(rig.allResults(id)).hasSize(1);
            assertThat(meters.get("muster.redeliveries").counters())
                    .extracting(Counter::count)
                    .containsOnly(0.0);
        }
    }
}

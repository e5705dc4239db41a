package dev.muster.system.bookings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.muster.cli.Muster;
import dev.muster.core.testing.Needs;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Threads;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Brokers;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.Namespace;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Three brokers, two coordinators and two workers, under holds, jobs and batches. One coordinator and then one worker
 * loses its way to Kafka while clients still reach it. It all runs in new network namespaces, and needs no privilege.
 */
class PartitionSoak {
    private static final int LOCK_MS = 8000;

    /** Longer than a lock and a session, and than a producer keeps trying. */
    private static final Duration CUT = Duration.ofSeconds(20);

    @Test
    void noJobOrBookingIsLostDoubledOrChanged() {
        List.of("ip", "nsenter").forEach(Needs::program);
        List<String> unshare = List.of(Needs.program("unshare").toString(), "--map-root-user", "--net");
        Child run = Child.start(unshare, PartitionSoak.class, List.of(), Map.of(), List.of());
        try {
            await().atMost(Duration.ofMinutes(15)).until(() -> !run.isAlive());
        } finally {
            // SIGTERM lets it end its own children.
            run.terminate();
            System.out.print(run.out());
        }
        assertThat(run.exitStatus()).as(run.err()).isZero();
    }

    public static void main(String[] args) {
        try {
            run();
        } catch (Throwable failure) {
            failure.printStackTrace(System.err);
            System.exit(1);
        }
        System.exit(0);
    }

    private static void run() throws IOException {
        Namespace.prepareHub();
        Namespace coordinatorHost = new Namespace(1);
        Namespace workerHost = new Namespace(2);
        Brokers brokers = Brokers.start(
                        3,
                        Namespace.KAFKA,
                        "group.share.min.session.timeout.ms=" + LOCK_MS,
                        "group.share.session.timeout.ms=" + LOCK_MS,
                        "group.share.min.record.lock.duration.ms=" + LOCK_MS,
                        "group.share.record.lock.duration.ms=" + LOCK_MS)
                .awaitReady();
        KafkaSettings kafka = KafkaSettings.of(brokers.bootstrap(), "muster.");
        Child nearCoordinator = Child.service("coordinator", kafka);
        Child nearWorker = Child.start(ScriptedWorker.class, List.of(), Map.of(), Child.serviceArgs("worker", kafka));
        Api farCoordinator = start(coordinatorHost, Muster.class, Child.serviceArgs("coordinator", kafka, "--no-auth"));
        Api farWorker = start(workerHost, ScriptedWorker.class, Child.serviceArgs("worker", kafka));
        nearCoordinator.awaitReady();
        nearWorker.awaitReady();
        Wait.until("all are ready", () -> farCoordinator.isReady() && farWorker.isReady());

        try (Servers servers = new Servers(kafka, List.of(nearCoordinator.api(), farCoordinator));
                Rush rush = new Rush(servers, 1)) {
            JobStream jobs = new JobStream(servers, 2, LOCK_MS + 2000);
            rush.survive(() -> cutOff(coordinatorHost, farCoordinator));
            Wait.until(
                    "the far worker has a long job",
                    () -> farWorker.metric("muster_worker_busy_slots", "lane=\"long\"") > 0);
            rush.survive(() -> cutOff(workerHost, farWorker));
            double solved = farWorker.metric("muster_worker_tasks_total");
            Wait.until("the far worker solves again", () -> farWorker.metric("muster_worker_tasks_total") > solved);

            System.out.println("bookings: " + rush.verify());
            System.out.println("jobs and batches: " + jobs.verify());
            double passedOn = nearWorker.api().metric("muster_redeliveries_total")
                    + farWorker.metric("muster_redeliveries_total");
            System.out.println("records that were delivered again: " + passedOn);
            assertThat(passedOn).as("the cut cost the worker a lock").isPositive();
        }
    }

    private static Api start(Namespace host, Class<?> main, List<String> args) {
        args.add("--host=" + host.address());
        host.start(main, args);
        return new Api("http://" + host.address() + ":" + args.get(args.indexOf("--port") + 1));
    }

    private static void cutOff(Namespace host, Api service) {
        host.cut();
        Threads.pause(CUT);
        assertThat(service.get("/healthz").status()).isEqualTo(200);
        Api.Reply readiness = service.get("/readyz");
        assertThat(readiness.status()).isEqualTo(503);
        assertThat(readiness.body()).contains("Kafka does not answer");
        host.heal();
        long healedAt = System.nanoTime();
        Wait.until("it has rejoined", service::isReady);
        System.out.printf(
                "%s was ready %d ms after its cut ended%n", service.url(), (System.nanoTime() - healedAt) / 1_000_000);
    }
}

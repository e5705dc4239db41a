package dev.muster.system.bookings;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Threads;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A broker, two coordinators and two real workers, each in a process that can be killed or frozen. */
final class Servers implements AutoCloseable {
    enum Kind {
        WORKER,
        COORDINATOR,
        BROKER
    }

    /** Locks and sessions are short, so that a freeze outlasts them and another process takes over meanwhile. */
    private static final int SESSION_MS = 4000;

    private static final Duration FREEZE = Duration.ofMillis(2 * SESSION_MS);

    private final Map<Kind, List<Child>> processes = new EnumMap<>(Kind.class);
    private final List<Api> coordinators;
    private final Cluster observer;
    private final AtomicInteger turn = new AtomicInteger();

    Servers() throws IOException {
        int port = Child.freePort();
        Path data = TestKafka.scratch("broker");
        Path config = Files.write(
                data.resolve("broker.properties"),
                List.of(
                        "group.share.min.session.timeout.ms=" + SESSION_MS,
                        "group.share.session.timeout.ms=" + SESSION_MS,
                        "group.share.min.record.lock.duration.ms=" + SESSION_MS,
                        "group.share.record.lock.duration.ms=" + SESSION_MS));
        KafkaSettings kafka = KafkaSettings.of("127.0.0.1:" + port, "muster.");
        add(Kind.BROKER, Child.start("broker", "--kafka-port=" + port, "--data=" + data, "--broker-config=" + config));
        // The second comes back with no disk.
        add(
                Kind.COORDINATOR,
                Child.service("coordinator", kafka, "--data=" + TestKafka.scratch("index")),
                Child.service("coordinator", kafka));
        add(
                Kind.WORKER,
                Child.service("worker-qubo", kafka, "--threads=2"),
                Child.service("worker-qubo", kafka, "--threads=2"));
        coordinators = processes.get(Kind.COORDINATOR).stream().map(Child::api).toList();
        awaitReady();
        observer = TestKafka.connect(kafka);
    }

    /** Services that the caller has started, and ends. */
    Servers(KafkaSettings kafka, List<Api> coordinators) {
        this.coordinators = coordinators;
        observer = TestKafka.connect(kafka);
    }

    List<Api> coordinators() {
        return coordinators;
    }

    /** The bookings as this process reads them from the log. */
    Bookings log() {
        return observer.bookings();
    }

    int count(Kind kind) {
        return processes.get(kind).size();
    }

    void killAndRestart(Kind kind, int index) {
        Child dead = processes.get(kind).get(index);
        dead.kill();
        processes.get(kind).set(index, dead.again());
        awaitReady();
    }

    void freezeAndThaw(Kind kind, int index) {
        Child frozen = processes.get(kind).get(index);
        frozen.signal("STOP");
        Threads.pause(FREEZE);
        frozen.signal("CONT");
        awaitReady();
    }

    /** Calls one coordinator after another until one can answer, as a client behind a load balancer does. */
    Api.Reply call(String method, String path, String body, String... headers) {
        for (long deadline = System.nanoTime() + Wait.LIMIT.toNanos(); System.nanoTime() - deadline < 0; ) {
            try {
                Api.Reply reply = coordinators.get(turn.getAndIncrement() % 2).send(method, path, body, headers);
                if (reply.status() != 503) {
                    return reply;
                }
            } catch (UncheckedIOException down) {
                // The other may be up.
            }
            Threads.pause(Duration.ofMillis(300));
        }
        throw new AssertionError("no coordinator answers " + method + " " + path);
    }

    @Override
    public void close() {
        observer.close();
        processes.values().forEach(group -> group.forEach(Child::kill));
    }

    private void add(Kind kind, Child... group) {
        processes.put(kind, new CopyOnWriteArrayList<>(group));
    }

    private void awaitReady() {
        processes.get(Kind.BROKER).get(0).awaitOutput("Kafka is ready");
        processes.get(Kind.COORDINATOR).forEach(Child::awaitReady);
        processes.get(Kind.WORKER).forEach(Child::awaitReady);
    }
}

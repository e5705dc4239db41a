package dev.muster.system.messaging;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Brokers;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Brokers, two coordinators and two workers, each in its own process. The second coordinator restarts with no disk. */
final class Fleet implements AutoCloseable {
    final List<Child> brokers;
    final List<Child> coordinators = new CopyOnWriteArrayList<>();
    final List<Child> workers = new CopyOnWriteArrayList<>();
    final Rig rig;
    private final AtomicInteger turn = new AtomicInteger();

    /** Everything starts at once, so the services have to wait for the brokers. */
    Fleet(int brokerCount) throws IOException {
        Brokers cluster = Brokers.start(brokerCount, "127.0.0.1");
        brokers = cluster.nodes();
        KafkaSettings kafka = new KafkaSettings(
                cluster.bootstrap(), "muster.", Map.of(), brokerCount, brokerCount, KafkaSettings.DEFAULT_RETENTION_MS);
        String replicas = "--replication-factor=" + brokerCount;
        coordinators.add(Child.service("coordinator", kafka, replicas, "--data=" + TestKafka.scratch("index")));
        coordinators.add(Child.service("coordinator", kafka, replicas));
        workers.add(Rig.workerProcess(kafka, replicas));
        workers.add(Rig.workerProcess(kafka, replicas));
        cluster.awaitReady();
        rig = new Rig(kafka);
        awaitReady();
    }

    static String job(String taskId, long timeLimitMs) {
        return "{\"pool\":\"acme\",\"timeLimitMs\":" + timeLimitMs + ",\"task\":" + task(taskId) + "}";
    }

    static String batch(int count, IntFunction<String> taskId, long timeLimitMs) {
        return IntStream.range(0, count)
                .mapToObj(taskId)
                .map(Fleet::task)
                .collect(Collectors.joining(
                        ",", "{\"pool\":\"acme\",\"timeLimitMs\":" + timeLimitMs + ",\"tasks\":[", "]}"));
    }

    Api api(int coordinator) {
        return coordinators.get(coordinator).api();
    }

    void awaitReady() {
        coordinators.forEach(Child::awaitReady);
        workers.forEach(Child::awaitReady);
    }

    /** Calls one coordinator after another until one can answer, as a client behind a load balancer does. */
    Api.Reply persist(String method, String path, String body, String... headers) {
        AtomicReference<Api.Reply> reply = new AtomicReference<>();
        Wait.until(method + " " + path + " is answered", () -> {
            try {
                reply.set(api(turn.getAndIncrement() % 2).send(method, path, body, headers));
                return reply.get().status() != 503;
            } catch (UncheckedIOException down) {
                return false;
            }
        });
        return reply.get();
    }

    JsonNode ended(String jobId) {
        AtomicReference<JsonNode> job = new AtomicReference<>();
        Wait.until("job " + jobId + " has ended", () -> {
            job.set(persist("GET", "/v1/jobs/" + jobId + "?wait=5s", "").ok());
            return !job.get().get("status").asText().matches("queued|running");
        });
        return job.get();
    }

    @Override
    public void close() throws Exception {
        rig.close();
        List.of(workers, coordinators, brokers).forEach(group -> group.forEach(Child::kill));
    }

    private static String task(String id) {
        return "{\"id\":\"" + id + "\",\"skills\":[\"java\",\"sql\"]}";
    }
}

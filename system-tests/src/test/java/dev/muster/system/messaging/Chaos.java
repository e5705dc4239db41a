package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.blobs.Blob;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One seeded run: it kills processes under load, and checks that no job is lost, none is answered twice, no answer
 * changes once a client has seen it, and no pool or model is ever seen in part.
 */
final class Chaos implements AutoCloseable {
    enum Victim {
        WORKER,
        COORDINATOR,
        BROKER
    }

    private static final int BATCH = 600;
    private static final int UPLOAD_EXPERTS = 15_000;
    private static final String UPLOAD = Json.text(out -> PoolJson.write(out, PoolsTest.large(UPLOAD_EXPERTS)));
    private static final Executor NEW_THREAD =
            work -> Threads.named("client").newThread(work).start();

    private final Fleet fleet;
    private final Random random;
    private final String name;
    private final Duration outage;
    /** The body and the id that were accepted under each Idempotency-Key. */
    private final Map<String, List<String>> accepted = new ConcurrentHashMap<>();

    private final Map<String, JsonNode> seen = new ConcurrentHashMap<>();
    private final List<String> batches = new ArrayList<>();
    private final List<CompletableFuture<?>> clients = new ArrayList<>();
    private final Queue<String> modelFaults = new ConcurrentLinkedQueue<>();
    private final AtomicInteger poolParts = new AtomicInteger();
    private final AtomicInteger modelParts = new AtomicInteger();
    private final List<Follower> followers;
    private volatile boolean calm;

    /** Keeps a lone broker down for the outage, after it is known to be away. */
    Chaos(Fleet fleet, long seed, Duration outage) {
        this.fleet = fleet;
        this.outage = outage;
        random = new Random(seed);
        name = "seed-" + seed;
        Blobs.Reader models = new Blobs.Reader(new WholeModels());
        followers = List.of(
                fleet.rig.cluster.follow(Topic.POOLS, Map.of(), entries -> poolParts.addAndGet(parts(entries))),
                fleet.rig.cluster.follow(Topic.MODELS, Map.of(), entries -> {
                    modelParts.addAndGet(parts(entries));
                    models.accept(entries);
                }));
        followers.forEach(follower -> Wait.of(follower.caughtUp()));
        inBackground(this::sendSingleJobs);
    }

    /** Kills one process in the middle of a batch, a long job and an upload, and starts it again. */
    void kill(Victim victim) {
        String round = name + "-" + batches.size();
        int index = victim == Victim.BROKER ? random.nextInt(fleet.brokers.size()) : random.nextInt(2);
        String longJob = submit(round + "-long", Fleet.job("slow", 2500 + random.nextInt(1000)));
        Wait.until("the long job runs", () -> !fleet.rig.progress(longJob).isEmpty());
        String body = Fleet.batch(BATCH, task -> (task % 15 == 0 ? "slow" : "t") + task, 90);
        batches.add(fleet.persist("POST", "/v1/batches", body, "Idempotency-Key", round)
                .ok()
                .get("id")
                .asText());
        Threads.pause(Duration.ofMillis(random.nextInt(300)));
        if (victim != Victim.WORKER) {
            awaitAPart(poolParts, () -> uploadPool(index % 2));
        }
        if (victim != Victim.COORDINATOR) {
            awaitAPart(modelParts, () -> submit(round + "-model", Fleet.job(modelTask(round), 60_000)));
        }
        List<Child> group = switch (victim) {
            case WORKER -> fleet.workers;
            case COORDINATOR -> fleet.coordinators;
            case BROKER -> fleet.brokers;
        };
        Child dead = group.get(victim == Victim.WORKER ? uploader(round) : index);
        dead.kill();
        if (victim == Victim.BROKER) {
            sufferTheOutage(round);
        }
        group.set(group.indexOf(dead), dead.again());
        fleet.awaitReady();
    }

    /** Ends the load, and checks every answer through both coordinators. Returns the number of jobs. */
    int verify() {
        calm = true;
        clients.forEach(Wait::of);
        fleet.awaitReady();
        accepted.forEach((key, job) -> {
            assertThat(submit(key, job.get(0))).as("a retry under %s", key).isEqualTo(job.get(1));
            for (int coordinator = 0; coordinator < 2; coordinator++) {
                check(fleet.ended(job.get(1)));
            }
        });
        for (String batch : batches) {
            for (int coordinator = 0; coordinator < 2; coordinator++) {
                List<JsonNode> jobs = fleet.api(coordinator)
                        .get("/v1/batches/" + batch + "/results")
                        .lines();
                assertThat(jobs.stream().map(job -> job.get("taskId").asText().replaceAll("\\D", "")))
                        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, BATCH)
                                .mapToObj(String::valueOf)
                                .toList());
                jobs.forEach(this::check);
            }
        }
        checkPool();
        Wait.of(followers.get(1).sync());
        assertThat(modelFaults).isEmpty();
        return seen.size();
    }

    @Override
    public void close() {
        calm = true;
        followers.forEach(Follower::close);
    }

    private void sufferTheOutage(String round) {
        if (fleet.brokers.size() > 1) {
            check(fleet.ended(submit(round + "-without-a-broker", Fleet.job("t", 60_000))));
            return;
        }
        Wait.until("the coordinator knows", () -> !fleet.api(0).isReady());
        long until = System.nanoTime() + outage.toNanos();
        do {
            Api.Reply refusal = fleet.api(0).post("/v1/jobs", Fleet.job("t", 60_000));
            assertThat(refusal.status()).isEqualTo(503);
            assertThat(refusal.headers().firstValue("Retry-After")).isPresent();
            Threads.pause(outage.dividedBy(10));
        } while (System.nanoTime() < until);
    }

    private int uploader(String round) {
        return fleet.workers.get(0).out().contains(modelTask(round)) ? 0 : 1;
    }

    private static String modelTask(String round) {
        return "model-of-" + round + ".";
    }

    private void awaitAPart(AtomicInteger parts, Supplier<?> upload) {
        int before = parts.get();
        inBackground(upload);
        long deadline = System.nanoTime() + Wait.LIMIT.toNanos();
        while (parts.get() == before) {
            assertThat(System.nanoTime()).as("an upload has begun").isLessThan(deadline);
            Threads.pause(Duration.ofMillis(1));
        }
    }

    /** The upload may be cut off, and is not tried again. */
    private Object uploadPool(int coordinator) {
        try {
            return fleet.api(coordinator).send("PUT", "/v1/pools/upload", UPLOAD);
        } catch (RuntimeException cutOff) {
            return cutOff;
        }
    }

    private void checkPool() {
        for (int coordinator = 0; coordinator < 2; coordinator++) {
            Api.Reply pool = fleet.persist("GET", "/v1/pools/upload", "");
            if (pool.status() != 404) {
                assertThat(pool.ok().get("experts").asInt()).isEqualTo(UPLOAD_EXPERTS);
            }
        }
    }

    private Object sendSingleJobs() {
        for (int sent = 0; !calm; sent++) {
            String id = submit(name + "-job-" + sent, Fleet.job("t" + sent, 60_000));
            JsonNode job =
                    fleet.persist("GET", "/v1/jobs/" + id + "?wait=100ms", "").ok();
            if (!job.get("status").asText().matches("queued|running")) {
                check(job);
            }
            Threads.pause(Duration.ofMillis(100));
        }
        return this;
    }

    private String submit(String key, String body) {
        String id = fleet.persist("POST", "/v1/jobs", body, "Idempotency-Key", key)
                .ok()
                .get("id")
                .asText();
        accepted.putIfAbsent(key, List.of(body, id));
        return id;
    }

    private void check(JsonNode job) {
        assertThat(job.get("status").asText()).as("%s", job).isEqualTo("done");
        if (job.get("optimal").asBoolean()) {
            assertThat(job.get("value").asInt()).as("%s", job).isEqualTo(70);
        }
        assertThat((Object) seen.computeIfAbsent(job.get("id").asText(), id -> job))
                .isEqualTo(job);
    }

    private void inBackground(Supplier<?> client) {
        clients.add(CompletableFuture.supplyAsync(client, NEW_THREAD));
    }

    private static int parts(List<Entry> entries) {
        return (int) entries.stream()
                .filter(entry -> entry.value() != null && entry.key().contains("#"))
                .count();
    }

    private final class WholeModels implements Blobs.Listener {
        @Override
        public void stored(Blob blob) {
            if (blob.size() != ScriptedWorker.MODEL_BYTES) {
                modelFaults.add(blob.key() + " has " + blob.size() + " bytes");
            }
        }

        @Override
        public void removed(String key) {
            modelFaults.add(key + " was removed");
        }

        @Override
        public void damaged(String key, String why) {
            modelFaults.add(key + ": " + why);
        }
    }
}

package dev.muster.system.messaging;

import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.QueueState;
import dev.muster.messaging.kafka.Threads;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.JobLine;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.system.harness.Child;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;

/** A client that speaks the Kafka protocol with no coordinator, and remembers every event of the jobs topic. */
final class Rig implements AutoCloseable {
    static final long HOUR_MS = 3_600_000;
    /** The best team for java and sql is bo alone, with value 70. The first expert alone has 30. */
    static final Pool POOL =
            Pool.of(Expert.of("ana", 20, "java"), Expert.of("bo", 30, "java", "sql"), Expert.of("cy", 25, "sql"));

    final KafkaSettings settings;
    final Cluster cluster;
    final Queue<JobEvent> events = new ConcurrentLinkedQueue<>();
    private final Map<String, List<Job>> ended = new ConcurrentHashMap<>();
    private final Map<String, List<Job>> improved = new ConcurrentHashMap<>();
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private final Follower jobs;

    Rig() {
        this(TestKafka.shared().settings());
    }

    Rig(KafkaSettings settings) {
        this.settings = settings;
        cluster = own(TestKafka.connect(settings));
        jobs = cluster.follow(Topic.JOBS, Map.of(), entries -> entries.forEach(this::note));
        Wait.of(cluster.pools().put("acme", POOL));
    }

    static Task task(String id) {
        return Task.of(id, "java", "sql");
    }

    static List<Task> tasks(int count) {
        return IntStream.range(0, count).mapToObj(index -> task("t" + index)).toList();
    }

    static Ticket ticket(long timeLimitMs) {
        return ticket("acme", 0, Options.builder().timeLimitMs(timeLimitMs).build());
    }

    static Ticket ticket(String pool, long minPoolVersion, Options options) {
        long now = System.currentTimeMillis();
        return new Ticket(UUID.randomUUID().toString(), pool, minPoolVersion, now, now + HOUR_MS, options, null);
    }

    <T extends AutoCloseable> T own(T part) {
        owned.addFirst(part);
        return part;
    }

    /** A worker in this JVM, with one slot a lane and a connection of its own. */
    WorkerLoop worker(MeterRegistry meters) {
        return worker(Worker.QUBO, new ScriptedWorker(), meters);
    }

    WorkerLoop worker(Worker kind, Handler handler, MeterRegistry meters) {
        Cluster connection = own(TestKafka.connect(settings));
        WorkerSettings slots = new WorkerSettings(1, 1, 1, 300, 1);
        return own(WorkerLoop.start(connection, kind, slots, handler, meters));
    }

    Child workerProcess(String... more) {
        return own(workerProcess(settings, more));
    }

    static Child workerProcess(KafkaSettings kafka, String... more) {
        return Child.start(ScriptedWorker.class, List.of(), Map.of(), Child.serviceArgs("worker", kafka, more));
    }

    /** Sends a request, and gives its id. */
    String send(Request request) {
        Wait.of(cluster.publisher().send(request));
        return request.ticket().id();
    }

    /** Puts a request in a lane, as a worker does that hands it on. */
    void sendAgain(Lane lane, Request request) {
        Wait.of(cluster.publisher().sendAgain(Worker.QUBO, lane, request));
    }

    String sendJob(String taskId, long timeLimitMs) {
        return send(Request.job(ticket(timeLimitMs), task(taskId)));
    }

    /** Waits for the final result that stands. */
    Job result(String jobId) {
        Wait.until("job " + jobId + " has ended", () -> hasEnded(jobId));
        return ended.get(jobId).get(0);
    }

    List<Job> results(String batchId, int count) {
        List<String> ids = IntStream.range(0, count)
                .mapToObj(index -> Request.jobId(batchId, index))
                .toList();
        Wait.until("batch " + batchId + " has ended", () -> ids.stream().allMatch(this::hasEnded));
        return ids.stream().map(id -> ended.get(id).get(0)).toList();
    }

    boolean hasEnded(String jobId) {
        return !ended.getOrDefault(jobId, List.of()).isEmpty();
    }

    /** Every final result for the job that the topic holds now. */
    List<Job> allResults(String jobId) {
        Wait.of(jobs.sync());
        return ended.getOrDefault(jobId, List.of());
    }

    List<Job> progress(String jobId) {
        return improved.getOrDefault(jobId, List.of());
    }

    QueueState queue(Lane lane) {
        return cluster.queues().read().stream()
                .filter(queue -> queue.worker() == Worker.QUBO && queue.lane() == lane)
                .findFirst()
                .orElseThrow();
    }

    /** The records that a topic holds now, tombstones included. */
    List<Entry> read(Topic topic) {
        Queue<Entry> entries = new ConcurrentLinkedQueue<>();
        try (Follower follower = cluster.follow(topic, Map.of(), entries::addAll)) {
            Wait.of(follower.caughtUp());
        }
        return List.copyOf(entries);
    }

    /** What compaction will leave of a topic: the last value of each key that has no tombstone. */
    Map<String, Entry> live(Topic topic) {
        Map<String, Entry> live = new HashMap<>();
        read(topic).forEach(entry -> live.put(entry.key(), entry));
        live.values().removeIf(entry -> entry.value() == null);
        return live;
    }

    void configure(ConfigResource.Type type, String name, Map<String, String> values) {
        List<AlterConfigOp> changes = values.entrySet().stream()
                .map(each ->
                        new AlterConfigOp(new ConfigEntry(each.getKey(), each.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        try (Admin admin = TestKafka.admin(settings)) {
            ConfigResource resource = new ConfigResource(type, name);
            admin.incrementalAlterConfigs(Map.of(resource, changes))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
            Wait.until("the broker has the change", () -> {
                var config =
                        admin.describeConfigs(List.of(resource)).all().get().get(resource);
                return values.keySet().stream()
                        .allMatch(key -> values.get(key).equals(config.get(key).value()));
            });
        }
    }

    void shortenLocks(Lane lane, int lockMs) {
        configure(
                ConfigResource.Type.GROUP,
                settings.topic(Worker.QUBO, lane),
                Map.of("share.record.lock.duration.ms", String.valueOf(lockMs)));
    }

    @Override
    public void close() throws Exception {
        // Each waits seconds for its last fetch, so they stop side by side.
        owned.stream()
                .filter(WorkerLoop.class::isInstance)
                .map(worker -> CompletableFuture.runAsync(
                        ((WorkerLoop) worker)::close,
                        stop -> Threads.named("stop").newThread(stop).start()))
                .toList()
                .forEach(Wait::of);
        for (AutoCloseable part : owned) {
            part.close();
        }
    }

    private void note(Entry entry) {
        JobEvent event = JobEvent.decode(Objects.requireNonNull(entry.value()));
        events.add(event);
        if (event instanceof JobEvent.Ended last) {
            keep(ended, last.jobs());
        } else if (event instanceof JobEvent.Improved better) {
            keep(improved, better.jobs());
        }
    }

    private static void keep(Map<String, List<Job>> into, List<JobLine> lines) {
        for (JobLine line : lines) {
            Job job = line.job();
            into.computeIfAbsent(job.id(), id -> new CopyOnWriteArrayList<>()).add(job);
        }
    }
}

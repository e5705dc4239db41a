package dev.muster.system.api;

import dev.muster.cli.serve.CoordinatorArguments;
import dev.muster.coordinator.Coordinator;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.StoredModel;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** One set of topics on the shared broker, with coordinators and workers in this JVM. Each has its own connection. */
final class Site implements AutoCloseable {
    private static Site shared;
    private static Client sharedClient;

    final KafkaSettings kafka;
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    /** A coordinator that a test can stop. */
    record Node(Coordinator coordinator, Cluster cluster) implements AutoCloseable {
        Client client() {
            return new Client(new Api(coordinator.url()));
        }

        @Override
        public void close() {
            coordinator.close();
            cluster.close();
        }
    }

    Site(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    /** A site with one coordinator and one {@link ScriptedWorker}, which lasts as long as the JVM. */
    static synchronized Site shared() {
        if (shared == null) {
            shared = new Site(TestKafka.shared().settings());
            sharedClient = shared.coordinator().client();
            shared.worker(Worker.QUBO, new ScriptedWorker());
        }
        return shared;
    }

    static Client sharedClient() {
        shared();
        return sharedClient;
    }

    Node coordinator(String... args) {
        return coordinator(TestKafka.scratch("coordinator"), args);
    }

    Node coordinator(Path data, String... args) {
        Coordinator coordinator = listen("127.0.0.1", 0, data, args);
        Node node = new Node(coordinator, TestKafka.connect(kafka));
        owned.addFirst(node);
        coordinator.serve(node.cluster);
        Wait.of(coordinator.ready());
        return node;
    }

    /** A coordinator that has no Kafka yet. */
    static Coordinator listen(String host, int port, Path data, String... args) {
        return Coordinator.listen(
                CoordinatorArguments.parse(host, port, data, args),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                () -> null);
    }

    void worker(Worker kind, Handler handler) {
        Cluster cluster = TestKafka.connect(kafka);
        owned.addFirst(cluster);
        WorkerSettings slots = new WorkerSettings(1, 1, 2, 100, 4);
        owned.addFirst(WorkerLoop.start(cluster, kind, slots, handler, new SimpleMeterRegistry()));
    }

    void store(StoredModel model) {
        // A connection of its own, as other tests close the coordinators that they have added to the shared site.
        try (Cluster cluster = TestKafka.connect(kafka);
                ModelTopic models = ModelTopic.follow(cluster)) {
            Wait.of(models.store(model));
        }
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable part : owned) {
            part.close();
        }
    }
}

package dev.muster.cli.serve;

import dev.muster.cli.checks.Ports;
import dev.muster.cli.solve.Demo;
import dev.muster.coordinator.Coordinator;
import dev.muster.coordinator.CoordinatorSettings;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.worker.WorkerLoop;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the broker, a coordinator and the workers in one process, on one copy of the pools and one set of meters. */
@Command(name = "up", description = "Runs everything in one process: Kafka, the coordinator and both kinds of worker.")
public final class UpCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(UpCommand.class);

    @Option(
            names = "--demo",
            defaultValue = "${env:MUSTER_DEMO:-false}",
            showDefaultValue = Visibility.NEVER,
            description = "Load a made-up marketplace, solve its tasks and hold a team (MUSTER_DEMO).")
    private boolean demo;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_PORT:-8080}",
            description = "The port of the API, the console and /metrics; 0 for any that is free (MUSTER_PORT).")
    private int port;

    @Mixin
    private BrokerOptions broker = new BrokerOptions();

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Mixin
    private CoordinatorOptions api = new CoordinatorOptions();

    @Mixin
    private QuboWorkerOptions qubo = new QuboWorkerOptions();

    @Mixin
    private GnnWorkerOptions gnn = new GnnWorkerOptions();

    @Mixin
    private TopicOptions topics = new TopicOptions();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Override
    public Integer call() {
        // Mistakes in the options and ports in use are reported before the broker's slow start.
        CoordinatorSettings settings = api.settings(server.host(), port, broker.data.resolve("coordinator"));
        List<Service.WorkerStart> workers = List.of(qubo.checked(), gnn.checked());
        int kafkaPort = Ports.claim(Ports.LOOPBACK, broker.port, "--kafka-port");
        KafkaSettings kafka = topics.settings(Ports.join(Ports.LOOPBACK, kafkaPort), Map.of(), 1);
        return Service.run(server, service -> start(service, settings, workers, kafkaPort, kafka));
    }

    private void start(
            Service service,
            CoordinatorSettings settings,
            List<Service.WorkerStart> workers,
            int kafkaPort,
            KafkaSettings kafka)
            throws InterruptedException, ExecutionException {
        List<WorkerLoop> loops = new CopyOnWriteArrayList<>();
        Coordinator coordinator = service.own(
                Coordinator.listen(settings, service.registry(), () -> service.whyNotReady(loops, workers.size())));
        LOG.info("Starting Kafka at {}, with the data in {}", kafka.bootstrap(), broker.data.toAbsolutePath());
        // The broker has no authentication, so it stays on loopback whatever --host says.
        service.ownToTheEnd(EmbeddedBroker.start(kafkaPort, broker.folder(), OwnLanes.QUICK_HEARTBEATS));
        Cluster cluster = service.connect(kafka);
        cluster.ownBroker();
        coordinator.serve(cluster);
        List<WorkerLoop> starting = new ArrayList<>();
        for (Service.WorkerStart worker : workers) {
            starting.add(service.own(worker.start(cluster, service.registry())));
        }
        // Owned again, and so closed first: a stop is quickest when no job arrives during it.
        service.own(coordinator);
        coordinator.ready().get();
        Service.await(() -> starting.stream().allMatch(WorkerLoop::isReady));
        OwnLanes.settle(kafka);
        coordinator.readLanes();
        loops.addAll(starting);
        LOG.info("Muster is ready at {} (Ctrl-C stops it)", coordinator.url());
        if (demo) {
            try {
                Demo.run(
                        URI.create(coordinator.url()),
                        api.apiKeyForSelf(),
                        spec.commandLine().getOut());
            } catch (RuntimeException failure) {
                if (Thread.currentThread().isInterrupted()) {
                    throw failure;
                }
                LOG.error("The demo failed, and Muster keeps serving: {}", failure.getMessage());
            }
        }
    }
}

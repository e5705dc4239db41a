package dev.muster.cli.serve;

import dev.muster.coordinator.Coordinator;
import dev.muster.coordinator.CoordinatorSettings;
import dev.muster.messaging.kafka.KafkaSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one coordinator. */
@Command(name = "coordinator", description = "Runs the HTTP API and the web console. Start any number.")
public final class CoordinatorCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(CoordinatorCommand.class);

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_PORT:-8080}",
            description = "The port of the API; 0 for any that is free (MUSTER_PORT).")
    private int port;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:MUSTER_DATA:-muster-data}",
            description = "Where this coordinator keeps its index, which it can rebuild from Kafka (MUSTER_DATA).")
    private Path data = Path.of("muster-data");

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Mixin
    private CoordinatorOptions api = new CoordinatorOptions();

    @Override
    public Integer call() {
        KafkaSettings cluster = kafka.settings();
        CoordinatorSettings settings = api.settings(server.host(), port, data.resolve("coordinator"));
        return Service.run(server, service -> {
            Coordinator coordinator = service.own(
                    Coordinator.listen(settings, service.registry(), () -> service.whyNotReady(List.of(), 0)));
            coordinator.serve(service.connect(cluster));
            coordinator.ready().get();
            LOG.info("The coordinator serves {} from {}", coordinator.url(), cluster);
        });
    }
}

package dev.muster.cli.serve;

import dev.muster.cli.checks.Ports;
import dev.muster.core.BadInputException;
import dev.muster.messaging.kafka.KafkaSettings;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the embedded broker alone. */
@Command(name = "broker", description = "Runs a one-node Kafka broker, for services in other processes.")
public final class BrokerCommand implements Callable<Integer> {
    @Mixin
    private BrokerOptions broker = new BrokerOptions();

    @Option(
            names = "--advertised-host",
            paramLabel = "NAME",
            defaultValue = "${env:MUSTER_ADVERTISED_HOST:-}",
            showDefaultValue = Visibility.NEVER,
            description = "The name by which clients reach the broker, if not --host (MUSTER_ADVERTISED_HOST).")
    private String advertisedHost = "";

    @Option(
            names = "--broker-config",
            paramLabel = "FILE",
            defaultValue = "${env:MUSTER_BROKER_CONFIG:-}",
            showDefaultValue = Visibility.NEVER,
            description = "Kafka broker properties that override Muster's, such as listeners with SASL and TLS"
                    + " (MUSTER_BROKER_CONFIG).")
    private String brokerFile = "";

    @Option(
            names = "--no-auth",
            defaultValue = "${env:MUSTER_NO_AUTH:-false}",
            showDefaultValue = Visibility.NEVER,
            description = "Allow listening beyond loopback, where anyone can read and write every topic"
                    + " (MUSTER_NO_AUTH).")
    private boolean noAuth;

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Override
    public Integer call() {
        Map<String, String> overrides =
                brokerFile.isEmpty() ? Map.of() : KafkaSettings.readProperties(Path.of(brokerFile));
        InetAddress address =
                Ports.address(server.host(), broker.port, "--kafka-port").getAddress();
        if (!address.isLoopbackAddress() && !noAuth && !overrides.containsKey("listeners")) {
            throw new BadInputException(
                    "invalid-setting",
                    "a broker on " + server.host() + " lets anyone in; give it secure listeners with --broker-config,"
                            + " or pass --no-auth");
        }
        if (address.isAnyLocalAddress() && advertisedHost.isEmpty() && !overrides.containsKey("advertised.listeners")) {
            throw new BadInputException(
                    "invalid-setting",
                    "a broker on " + server.host() + " needs --advertised-host, its name for clients");
        }
        String name = advertisedHost.isEmpty() ? server.host() : advertisedHost;
        return Service.run(server, service -> {
            EmbeddedBroker started =
                    service.own(EmbeddedBroker.start(server.host(), name, broker.port, broker.folder(), overrides));
            LoggerFactory.getLogger(BrokerCommand.class)
                    .info("Kafka is ready at {}, with its data in {}", started.bootstrap(), broker.folder());
        });
    }
}

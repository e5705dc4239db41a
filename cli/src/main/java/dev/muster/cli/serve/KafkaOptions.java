package dev.muster.cli.serve;

import dev.muster.messaging.kafka.KafkaSettings;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a service that connects to a broker in another process. */
public final class KafkaOptions {
    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            defaultValue = "${env:MUSTER_KAFKA:-127.0.0.1:9092}",
            description = "Brokers of Kafka 4.2.1 or newer, with commas between them (MUSTER_KAFKA).")
    private String bootstrap = "";

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            defaultValue = "${env:MUSTER_KAFKA_CONFIG:-}",
            showDefaultValue = Visibility.NEVER,
            description = "Kafka client properties, for SASL and TLS (MUSTER_KAFKA_CONFIG).")
    private String clientFile = "";

    @Option(
            names = "--replication-factor",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_REPLICATION_FACTOR:-0}",
            description = "Copies of each topic that must be created; 0 for one a broker, up to 3,"
                    + " or the cluster's default if that is more (MUSTER_REPLICATION_FACTOR).")
    private int replicationFactor;

    @Mixin
    private TopicOptions topics = new TopicOptions();

    public KafkaSettings settings() {
        return topics.settings(
                bootstrap,
                clientFile.isEmpty() ? Map.of() : KafkaSettings.readProperties(Path.of(clientFile)),
                replicationFactor);
    }
}

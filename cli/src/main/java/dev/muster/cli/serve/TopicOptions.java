package dev.muster.cli.serve;

import dev.muster.formats.Durations;
import dev.muster.messaging.kafka.KafkaSettings;
import java.util.Map;
import picocli.CommandLine.Option;

/** How topics are named and made, on any broker. */
final class TopicOptions {
    @Option(
            names = "--topic-prefix",
            paramLabel = "TEXT",
            defaultValue = "${env:MUSTER_TOPIC_PREFIX:-" + KafkaSettings.DEFAULT_PREFIX + "}",
            description = "The start of every topic's and group's name (MUSTER_TOPIC_PREFIX).")
    private String prefix = KafkaSettings.DEFAULT_PREFIX;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_PARTITIONS:-" + KafkaSettings.DEFAULT_PARTITIONS + "}",
            description = "Partitions of the fast and bulk lanes, if they must be created. The jobs topic gets as"
                    + " many, and at least 3 (MUSTER_PARTITIONS).")
    private int partitions;

    @Option(
            names = "--retention",
            paramLabel = "TIME",
            defaultValue = "${env:MUSTER_RETENTION:-24h}",
            description = "How long after its acceptance a job can be read (MUSTER_RETENTION).")
    private String retention = "24h";

    KafkaSettings settings(String bootstrap, Map<String, String> clientProperties, int replicationFactor) {
        return new KafkaSettings(
                bootstrap,
                prefix,
                clientProperties,
                partitions,
                replicationFactor,
                Durations.millis("--retention", retention));
    }
}

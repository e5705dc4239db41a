package dev.muster.cli.serve;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where the embedded broker listens and keeps its data, for {@code broker} and {@code up}. */
final class BrokerOptions {
    @Option(
            names = "--kafka-port",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_KAFKA_PORT:-9092}",
            description = "The broker's port; 0 for any that is free (MUSTER_KAFKA_PORT).")
    int port;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:MUSTER_DATA:-muster-data}",
            description = "Where pools, jobs and models are kept (MUSTER_DATA).")
    Path data = Path.of("muster-data");

    Path folder() {
        return data.resolve("kafka");
    }
}

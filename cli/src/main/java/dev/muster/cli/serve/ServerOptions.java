package dev.muster.cli.serve;

import dev.muster.cli.checks.Ports;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options of every command that keeps running. */
final class ServerOptions {
    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            defaultValue = "${env:MUSTER_HOST:-127.0.0.1}",
            description = "The address to listen on (MUSTER_HOST).")
    private String host = Ports.LOOPBACK;

    @Option(
            names = "--log-format",
            paramLabel = "plain|json",
            defaultValue = "${env:MUSTER_LOG_FORMAT:-plain}",
            description = "How logs are written to standard error (MUSTER_LOG_FORMAT).")
    private Logs.Format logFormat = Logs.Format.PLAIN;

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            defaultValue = "${env:MUSTER_LOG_LEVEL:-info}",
            description = "debug, info, warn or error; debug has lines for every job (MUSTER_LOG_LEVEL).")
    private Logs.Threshold logLevel = Logs.Threshold.INFO;

    @Option(
            names = "--kafka-log-level",
            paramLabel = "LEVEL",
            defaultValue = "${env:MUSTER_KAFKA_LOG_LEVEL}",
            showDefaultValue = Visibility.NEVER,
            description = "Show Kafka's own logs from this level (MUSTER_KAFKA_LOG_LEVEL).")
    private Logs.@Nullable Threshold kafkaLogLevel;

    String host() {
        return host.isEmpty() ? Ports.LOOPBACK : host;
    }

    void configureLogs() {
        Logs.configure(logFormat, logLevel, kafkaLogLevel);
    }
}

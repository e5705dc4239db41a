package dev.muster.cli.serve;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sends every command's logs to standard error, and keeps libraries quiet. Logback finds it as a service. */
public final class Logs extends ContextAwareBase implements Configurator {
    enum Format {
        PLAIN,
        JSON
    }

    enum Threshold {
        DEBUG,
        INFO,
        WARN,
        ERROR
    }

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        apply(loggers, Format.PLAIN, Threshold.INFO, null);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    static void configure(Format format, Threshold own, @Nullable Threshold kafka) {
        apply((LoggerContext) LoggerFactory.getILoggerFactory(), format, own, kafka);
    }

    /** A broker that stops reports an error for each open fetch of a slot that has left its group. */
    static void muteShareSessions() {
        if (LoggerFactory.getLogger("kafka.server.share.SharePartitionManager") instanceof Logger logger) {
            logger.setLevel(Level.OFF);
        }
    }

    private static void apply(LoggerContext loggers, Format format, Threshold own, @Nullable Threshold kafka) {
        LogEncoder encoder = new LogEncoder(format);
        encoder.setContext(loggers);
        encoder.start();
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(loggers);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.detachAndStopAllAppenders();
        root.addAppender(console);
        root.setLevel(Level.WARN);
        loggers.getLogger("dev.muster").setLevel(Level.toLevel(own.name()));
        // DJL warns of the missing CUDA on every machine with no GPU.
        loggers.getLogger("ai.djl").setLevel(Level.ERROR);
        for (String broker : List.of("kafka", "org.apache.kafka", "state.change.logger")) {
            loggers.getLogger(broker).setLevel(kafka == null ? Level.ERROR : Level.toLevel(kafka.name()));
        }
        // Clients report every retry. Muster says once what matters.
        for (String client : List.of("org.apache.kafka.clients", "org.apache.kafka.common")) {
            loggers.getLogger(client).setLevel(kafka == null ? Level.OFF : null);
        }
    }
}

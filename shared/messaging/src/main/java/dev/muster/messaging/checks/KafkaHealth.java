package dev.muster.messaging.checks;

import dev.muster.messaging.checks.Finding.Severity;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** What one process has found out about its Kafka, for its log, its metrics and {@code /readyz}. Thread-safe. */
public final class KafkaHealth {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaHealth.class);

    private final boolean logs;
    private volatile List<Finding> findings = List.of();
    private volatile @Nullable String waitingFor = "it has not answered yet";

    public KafkaHealth(MeterRegistry registry) {
        logs = true;
        gauge(registry, "problem", Severity::isProblem);
        gauge(registry, "warning", Severity.WARNING::equals);
    }

    private KafkaHealth() {
        logs = false;
    }

    /** For a command that prints the findings itself. */
    public static KafkaHealth unlogged() {
        return new KafkaHealth();
    }

    /** Replaces the findings, and logs those that are new. */
    public synchronized void report(List<Finding> latest) {
        for (Finding finding : latest) {
            if (logs && !findings.contains(finding)) {
                Level level = switch (finding.severity()) {
                    case MENDED -> Level.INFO;
                    case WARNING -> Level.WARN;
                    case BLOCKED, PROBLEM -> Level.ERROR;
                };
                LOG.atLevel(level).log("Kafka's {}: {}", finding.check(), finding);
            }
        }
        findings = List.copyOf(latest);
    }

    /** Says why the process cannot start yet, or with null that it has. */
    public void waitFor(@Nullable String cause) {
        waitingFor = cause;
    }

    /** Null once the process has started. */
    public @Nullable String whyWaiting() {
        String cause = waitingFor;
        return cause == null ? null : "waiting for Kafka: " + cause;
    }

    /** Empty with none. */
    public String problems() {
        return problems(findings);
    }

    public static String problems(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.severity().isProblem())
                .map(Finding::toString)
                .collect(Collectors.joining(". Also, "));
    }

    private void gauge(MeterRegistry registry, String label, Predicate<Severity> counted) {
        Gauge.builder(
                        "muster.kafka.findings",
                        () -> findings.stream()
                                .map(Finding::severity)
                                .filter(counted)
                                .count())
                .description("What the latest check of Kafka found wrong; the log and muster doctor name each")
                .tag("severity", label)
                .register(registry);
    }
}

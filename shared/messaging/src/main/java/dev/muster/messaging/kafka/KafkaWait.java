package dev.muster.messaging.kafka;

import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.Finding.Severity;
import dev.muster.messaging.checks.KafkaHealth;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A service's wait, as it starts, for a Kafka that answers and passes the checks. */
final class KafkaWait {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaWait.class);
    private static final Duration SECOND = Duration.ofSeconds(1);

    /** A cluster that is fit for Muster, with its topics made. The caller closes the admin client. */
    record Fit(Admin admin, Checkup checkup, String clusterId) {}

    private KafkaWait() {}

    /** Fails as {@link Connection#open} says. */
    static Fit until(KafkaSettings settings, KafkaHealth health) {
        String said = "";
        while (!Thread.currentThread().isInterrupted()) {
            Admin admin = Admins.open(settings, "admin");
            Fit fit = null;
            String cause = "its host name is unknown";
            try {
                if (admin != null) {
                    cause = "it does not answer";
                    if (said.isEmpty() && !Admins.answersWithin(admin, 3)) {
                        said = cause;
                        health.waitFor(cause);
                        LOG.warn("Waiting for {}: {}", settings, cause);
                    }
                    Checkup checkup = new Checkup(admin, settings);
                    List<Finding> findings = checkup.prepare();
                    if (findings.stream().anyMatch(finding -> finding.severity() == Severity.PROBLEM)) {
                        throw new IllegalStateException(
                                settings + " cannot be used: " + KafkaHealth.problems(findings));
                    }
                    health.report(findings);
                    if (health.problems().isEmpty()) {
                        fit = new Fit(
                                admin,
                                checkup,
                                admin.describeCluster().clusterId().get());
                        return fit;
                    }
                    cause = health.problems();
                    said = cause;
                    Threads.pause(SECOND);
                }
            } catch (ExecutionException failure) {
                cause = passingCause(Failures.unwrap(failure), cause);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                break;
            } finally {
                if (fit == null && admin != null) {
                    Admins.closeQuietly(admin);
                }
            }
            health.waitFor(cause);
            if (!cause.equals(said)) {
                said = cause;
                LOG.warn("Waiting for {}: {}", settings, cause);
            }
            Threads.pause(SECOND.dividedBy(2));
        }
        throw new CancellationException("stopped while waiting for " + settings);
    }

    private static String passingCause(Throwable failure, String silence) {
        if (failure instanceof InvalidReplicationFactorException) {
            return "it has fewer brokers than the replication factor";
        }
        if (failure instanceof RetriableException) {
            return silence;
        }
        throw new IllegalStateException(Failures.describe(failure), failure);
    }
}

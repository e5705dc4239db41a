package dev.muster.messaging.kafka;

import dev.muster.messaging.checks.Finding;
import dev.muster.messaging.checks.KafkaHealth;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps asking whether Kafka answers, and whether it is still fit for Muster. Thread-safe. */
final class KafkaWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaWatch.class);
    private static final Duration BETWEEN_PROBES = Duration.ofSeconds(2);
    private static final Duration FIRST_CHECK = Duration.ofSeconds(10);
    private static final Duration BETWEEN_CHECKS = Duration.ofMinutes(1);

    private final KafkaSettings settings;
    private final Admin admin;
    private final String clusterId;
    private final Checkup checkup;
    private final KafkaHealth health;
    private final Publisher publisher;
    private final Thread probes = Threads.named("kafka-watch").newThread(this::probe);
    private final Thread checks = Threads.named("kafka-checks").newThread(this::checkAgainAndAgain);
    private volatile boolean reachable = true;
    private volatile boolean closed;

    KafkaWatch(KafkaSettings settings, KafkaWait.Fit fit, KafkaHealth health, Publisher publisher) {
        this.settings = settings;
        this.admin = fit.admin();
        this.clusterId = fit.clusterId();
        this.checkup = fit.checkup();
        this.health = health;
        this.publisher = publisher;
        probes.start();
        checks.start();
    }

    boolean isReachable() {
        return reachable;
    }

    List<Finding> check(Clock clock) throws InterruptedException {
        try {
            List<Finding> findings = checkup.repeat(publisher, clock);
            health.report(findings);
            return findings;
        } catch (ExecutionException failure) {
            throw Failures.ofRead("the settings", failure);
        }
    }

    @Override
    public void close() {
        closed = true;
        probes.interrupt();
        checks.interrupt();
    }

    /** The first round is of what start-up had to leave out, and comes once the service has its own work under way. */
    private void checkAgainAndAgain() {
        try {
            for (Duration pause = FIRST_CHECK; !closed; pause = BETWEEN_CHECKS) {
                Thread.sleep(pause.toMillis());
                try {
                    if (reachable) {
                        check(Clock.systemUTC());
                    }
                } catch (RuntimeException failure) {
                    LOG.debug("Cannot check {}: {}", settings, Failures.describe(failure));
                }
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void probe() {
        while (!closed) {
            boolean answers;
            try {
                // One late answer may be no more than a pause of this process.
                answers = Admins.answersWithin(admin, 3) || Admins.answersWithin(admin, 4);
            } catch (InterruptedException closing) {
                return;
            }
            if (answers && !reachable && isAnotherCluster()) {
                LOG.error("{} is now another cluster, with none of this one's topics; restart this service", settings);
                return;
            }
            if (answers != reachable && !closed) {
                reachable = answers;
                LOG.warn(answers ? "{} is back" : "Waiting for {}: it has stopped answering", settings);
            }
            Threads.pause(answers ? BETWEEN_PROBES : Duration.ofSeconds(1));
        }
    }

    private boolean isAnotherCluster() {
        return admin.describeCluster()
                .clusterId()
                .toCompletionStage()
                .handle((id, silence) -> id != null && !id.equals(clusterId))
                .toCompletableFuture()
                .join();
    }
}

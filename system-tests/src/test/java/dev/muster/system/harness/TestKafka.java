package dev.muster.system.harness;

import dev.muster.cli.serve.EmbeddedBroker;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.KafkaSettings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;

/** The one broker that all tests in this JVM share. Each test keeps to its own topic prefix. */
public final class TestKafka {
    /** Lets a test shorten the locks and sessions of its own groups, and see compaction happen. */
    public static final Map<String, String> QUICK_TIMERS = Map.of(
            "group.share.min.record.lock.duration.ms", "1000",
            "group.share.min.session.timeout.ms", "2000",
            "group.share.heartbeat.interval.ms", "500",
            "log.cleaner.backoff.ms", "500");

    private static TestKafka shared;

    private final String bootstrap;

    private TestKafka(String bootstrap) {
        this.bootstrap = bootstrap;
    }

    /** Starts the broker on first use, unless the property {@code muster.test.kafka} names one. It ends with the JVM. */
    public static synchronized TestKafka shared() {
        if (shared == null) {
            String given = System.getProperty("muster.test.kafka");
            shared = new TestKafka(
                    given != null
                            ? given
                            : EmbeddedBroker.start(0, scratch("kafka"), QUICK_TIMERS)
                                    .bootstrap());
        }
        return shared;
    }

    /** A new folder under {@code target}. */
    public static Path scratch(String name) {
        try {
            return Files.createTempDirectory(Files.createDirectories(Path.of("target", "scratch")), name + "-")
                    .toAbsolutePath();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Connects, and returns once the pools and bookings are replayed. */
    public static Cluster connect(KafkaSettings settings) {
        Cluster cluster = Cluster.connect(settings, new SimpleMeterRegistry());
        Wait.of(cluster.caughtUp());
        return cluster;
    }

    public static Admin admin(KafkaSettings settings) {
        return Admin.create(settings.clientConfig("test-admin"));
    }

    public String bootstrap() {
        return bootstrap;
    }

    /** Settings with a prefix that no other test has. */
    public KafkaSettings settings() {
        return KafkaSettings.of(bootstrap, "t" + UUID.randomUUID().toString().substring(0, 8) + ".");
    }
}

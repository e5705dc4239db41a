package dev.muster.messaging.kafka;

import dev.muster.core.BadInputException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.jspecify.annotations.Nullable;

/** Opens, probes and closes admin clients. */
final class Admins {
    private static final int ADMIN_TIMEOUT_MS = 10_000;

    private Admins() {}

    static boolean answersWithin(Admin admin, int seconds) throws InterruptedException {
        try {
            admin.describeCluster().clusterId().get(seconds, TimeUnit.SECONDS);
            return true;
        } catch (ExecutionException failure) {
            return failure.getCause() instanceof AuthenticationException;
        } catch (TimeoutException silence) {
            return false;
        }
    }

    /** Null while no broker's name resolves, as when containers start in any order. */
    static @Nullable Admin open(KafkaSettings settings, String name) {
        Map<String, Object> config = settings.clientConfig(name);
        config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS);
        config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS);
        try {
            return Admin.create(config);
        } catch (KafkaException failure) {
            Throwable root = failure;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            String message = String.valueOf(root.getMessage());
            if (root instanceof ConfigException && message.contains("No resolvable bootstrap")) {
                return null;
            }
            // The JAAS parser quotes the words that it cannot place, and one of them may be the password.
            boolean fromJaas = Arrays.stream(root.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
            throw new BadInputException(
                    "invalid-setting",
                    "the Kafka client properties are wrong: "
                            + (fromJaas ? "sasl.jaas.config cannot be parsed" : root.toString()));
        }
    }

    static void closeQuietly(Admin admin) {
        boolean interrupted = Thread.interrupted();
        admin.close(Duration.ofMillis(1));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

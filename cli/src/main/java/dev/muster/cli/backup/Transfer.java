package dev.muster.cli.backup;

import dev.muster.cli.serve.KafkaOptions;
import dev.muster.formats.output.Terminal;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.backup.Backups;
import dev.muster.messaging.backup.PoolBackup;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.kafka.Threads;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code export} and {@code import} share: the deployment, and the choice of pools. */
final class Transfer {
    private static final int PATIENCE_SECONDS = 30;

    interface Step {
        void run(Backups deployment) throws IOException;
    }

    @Option(
            names = "--pool",
            paramLabel = "NAME",
            showDefaultValue = Visibility.NEVER,
            description = "Only this pool. Repeat it for more.")
    private List<String> pools = new ArrayList<>();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    static String describe(PoolBackup pool) {
        return "%s: %d experts, %d bookings, %d models"
                .formatted(
                        Terminal.safe(pool.name()),
                        pool.pool().size(),
                        pool.bookings().size(),
                        pool.models().size());
    }

    List<String> chosen(List<String> all) {
        return pools.isEmpty() ? all : pools.stream().distinct().toList();
    }

    String deployment() {
        KafkaSettings settings = kafka.settings();
        return settings + ", under the prefix " + settings.prefix();
    }

    void run(Step step) throws IOException, InterruptedException {
        try (Cluster cluster = connect(kafka.settings());
                Backups deployment = new Backups(cluster)) {
            step.run(deployment);
        } catch (CompletionException | ExecutionException failure) {
            throw Failures.unwrap(failure) instanceof RuntimeException cause
                    ? cause
                    : new IllegalStateException(Failures.describe(failure), failure);
        }
    }

    /** A service waits for Kafka for ever, but a command in a script must end. */
    private static Cluster connect(KafkaSettings settings) throws ExecutionException, InterruptedException {
        FutureTask<Cluster> connecting = new FutureTask<>(() -> Cluster.connect(settings, new SimpleMeterRegistry()));
        Threads.named("connect").newThread(connecting).start();
        try {
            return connecting.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException silence) {
            connecting.cancel(true);
            throw new IllegalStateException(
                    settings + " has not answered in " + PATIENCE_SECONDS + " s; start Muster, or change --kafka",
                    silence);
        }
    }
}

package dev.muster.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.muster.cli.checks.Ports;
import dev.muster.formats.Disk;
import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;

/** A real Kafka broker, with its KRaft controller, in this process. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String CLUSTER_ID = "cluster.id";
    private static final Map<String, String> ONE_NODE = Map.ofEntries(
            Map.entry("process.roles", "broker,controller"),
            Map.entry("node.id", "1"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("auto.create.topics.enable", "false"),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"),
            Map.entry("share.coordinator.state.topic.replication.factor", "1"),
            Map.entry("share.coordinator.state.topic.min.isr", "1"),
            Map.entry("share.coordinator.state.topic.num.partitions", "1"),
            Map.entry("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20)),
            Map.entry("socket.send.buffer.bytes", "-1"),
            Map.entry("socket.receive.buffer.bytes", "-1"),
            Map.entry("broker.heartbeat.interval.ms", "1500"),
            // A lone controller has no followers to show that it is alive.
            Map.entry("metadata.max.idle.interval.ms", "0"),
            // Otherwise the first hold waits three seconds for its group to form.
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            // A new worker gets its partitions with a heartbeat, and a frozen one keeps them for its session.
            Map.entry("group.share.min.heartbeat.interval.ms", "500"),
            Map.entry("group.share.heartbeat.interval.ms", "2000"),
            Map.entry("group.share.assignment.interval.ms", "0"),
            Map.entry("group.share.min.session.timeout.ms", "20000"),
            Map.entry("group.share.session.timeout.ms", "20000"),
            // A running job holds up its partition this many records later.
            Map.entry("group.share.max.partition.max.record.locks", "10000"),
            Map.entry("group.share.partition.max.record.locks", "10000"));

    private final KafkaRaftServer server;
    private final FileChannel lock;
    private final String bootstrap;

    private EmbeddedBroker(KafkaRaftServer server, FileChannel lock, String bootstrap) {
        this.server = server;
        this.lock = lock;
        this.bootstrap = bootstrap;
    }

    /** Starts a broker on loopback. */
    public static EmbeddedBroker start(int port, Path folder, Map<String, String> overrides) {
        return start(Ports.LOOPBACK, Ports.LOOPBACK, port, folder, overrides);
    }

    /**
     * Returns once the broker serves. An interrupt does not cut that short, as a half-started broker cannot be closed.
     *
     * @param port 0 for any that is free
     * @param folder made and formatted if it is new
     * @param overrides broker properties, and {@code cluster.id} for a node of a larger cluster
     */
    static EmbeddedBroker start(
            String host, String advertisedHost, int port, Path folder, Map<String, String> overrides) {
        int bound = Ports.claim(host, port, "--kafka-port");
        String controller = Ports.join(Ports.LOOPBACK, Ports.free());
        String bootstrap = Ports.join(advertisedHost, bound);
        Path logs = folder.toAbsolutePath().resolve("logs");
        Properties properties = new Properties();
        properties.putAll(ONE_NODE);
        properties.put("log.dirs", logs.toString());
        properties.put("listeners", "PLAINTEXT://" + Ports.join(host, bound) + ",CONTROLLER://" + controller);
        properties.put("advertised.listeners", "PLAINTEXT://" + bootstrap);
        properties.put("controller.quorum.voters", "1@" + controller);
        // Kafka's eight are meant for a large machine, and each wakes three times a second.
        properties.put(
                "num.io.threads",
                String.valueOf(Math.min(8, 2 * Runtime.getRuntime().availableProcessors())));
        properties.putAll(overrides);
        if (logs.toString().contains(",")) {
            throw new IllegalStateException("Kafka cannot keep its data under a path with a comma; change --data");
        }
        Disk disk = new Disk(folder);
        disk.requireRoom();
        // Kafka halts the process when it cannot write, and says only that its log folders have failed.
        Exit.setHaltProcedure((status, message) -> {
            if (disk.isFull()) {
                System.err.println("muster: the broker has stopped, as " + disk.complaint() + ", and start again");
            }
            Runtime.getRuntime().halt(status);
        });
        FileChannel lock = lock(folder);
        try {
            KafkaRaftServer server = CompletableFuture.supplyAsync(
                            () -> launch(properties, logs),
                            work -> Threads.named("broker-start")
                                    .newThread(work)
                                    .start())
                    .join();
            return new EmbeddedBroker(server, lock, bootstrap);
        } catch (CompletionException failure) {
            release(lock);
            throw new IllegalStateException("the broker cannot start: " + Failures.describe(failure), failure);
        }
    }

    /** The address that clients connect to. */
    public String bootstrap() {
        return bootstrap;
    }

    @Override
    public void close() {
        Logs.muteShareSessions();
        server.shutdown();
        server.awaitShutdown();
        release(lock);
    }

    private static KafkaRaftServer launch(Properties properties, Path logs) {
        // Kafka logs through SLF4J, but looks for Log4j to offer its levels over JMX, and complains if it finds none.
        System.getProperties()
                .putIfAbsent(
                        "log4j2.loggerContextFactory", "org.apache.logging.log4j.simple.SimpleLoggerContextFactory");
        KafkaConfig config = KafkaConfig.fromProps(properties, false);
        if (!Files.exists(logs.resolve("meta.properties"))) {
            try {
                new Formatter()
                        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                        .setNodeId(config.nodeId())
                        .setClusterId(properties.getProperty(
                                CLUSTER_ID, Uuid.randomUuid().toString()))
                        .setControllerListenerName("CONTROLLER")
                        .addDirectory(logs.toString())
                        .setMetadataLogDirectory(logs.toString())
                        .run();
            } catch (Exception failure) {
                throw new CompletionException(failure);
            }
        }
        KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
        server.startup();
        return server;
    }

    private static FileChannel lock(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
            try {
                if (channel.tryLock() != null) {
                    return channel;
                }
            } catch (OverlappingFileLockException heldHere) {
                // The same mistake as when another process holds it.
            }
            channel.close();
            throw new IllegalStateException("another broker is using " + folder + "; stop it, or change --data");
        } catch (IOException failure) {
            throw new IllegalStateException(
                    "cannot write to " + folder + " (" + failure.getClass().getSimpleName() + "); change --data",
                    failure);
        }
    }

    private static void release(FileChannel lock) {
        try {
            lock.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

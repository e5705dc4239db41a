package dev.muster.cli.serve;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.checks.KafkaHealth;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.worker.WorkerLoop;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ClassLoaderMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/** The life of a command that keeps running: logs, meters, waiting for a signal, and an orderly stop. */
final class Service {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    /** Starts the parts of a service. A signal meanwhile interrupts its thread. */
    @FunctionalInterface
    interface Start {
        void start(Service service) throws Exception;
    }

    @FunctionalInterface
    interface WorkerStart {
        WorkerLoop start(Cluster cluster, MeterRegistry registry);
    }

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final KafkaHealth kafka = new KafkaHealth(registry);
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Deque<AutoCloseable> foundations = new ArrayDeque<>();
    private final Thread main = Thread.currentThread();
    private boolean signalled;
    private boolean closing;

    private Service() {}

    /** Starts a service and returns its exit status once it has stopped. */
    static int run(ServerOptions options, Start start) {
        options.configureLogs();
        Service service = new Service();
        Signals.onStop(service::signal);
        try {
            service.bindJvmMeters();
            start.start(service);
            Thread.sleep(Long.MAX_VALUE);
        } catch (Exception failure) {
            if (!service.isSignalled()) {
                throw failure instanceof RuntimeException unchecked
                        ? unchecked
                        : new IllegalStateException(failure.getMessage(), failure);
            }
            LOG.info("Stopping");
        } finally {
            service.close();
        }
        return ExitCode.OK;
    }

    /** Runs one worker, with its health and metrics on a port that answers even while Kafka does not. */
    static int runWorker(ServerOptions options, int port, KafkaOptions kafka, WorkerStart start) {
        KafkaSettings settings = kafka.settings();
        return run(options, service -> {
            List<WorkerLoop> started = new CopyOnWriteArrayList<>();
            HealthServer health = service.own(
                    new HealthServer(options.host(), port, service.registry, () -> service.whyNotReady(started, 1)));
            WorkerLoop worker = service.own(start.start(service.connect(settings), service.registry));
            started.add(worker);
            await(worker::isReady);
            LOG.info("The worker takes jobs from {}; health and metrics are at {}", settings, health.url());
        });
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(50);
        }
    }

    /** Null once Kafka is there, and as many workers as expected have started and take jobs. */
    @Nullable
    String whyNotReady(List<WorkerLoop> started, int expected) {
        String waiting = kafka.whyWaiting();
        if (waiting != null) {
            return waiting;
        }
        if (started.size() < expected) {
            return "a worker is starting";
        }
        return started.stream()
                .map(WorkerLoop::whyNotReady)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    PrometheusMeterRegistry registry() {
        return registry;
    }

    /** Closes the part at the stop, before any that was owned earlier. */
    <T extends AutoCloseable> T own(T part) {
        parts.addFirst(part);
        return part;
    }

    /** Waits for Kafka. The connection is closed after every part. */
    Cluster connect(KafkaSettings settings) {
        return ownToTheEnd(Cluster.connect(settings, registry, kafka));
    }

    /** As {@link #own}, for what the other parts stand on: it is closed after all of them. */
    <T extends AutoCloseable> T ownToTheEnd(T foundation) {
        foundations.addFirst(foundation);
        return foundation;
    }

    private void bindJvmMeters() {
        new JvmMemoryMetrics().bindTo(registry);
        new JvmGcMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new ClassLoaderMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new FileDescriptorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
    }

    /** A second signal ends the process at once, which loses nothing either. */
    private synchronized void signal() {
        if (signalled) {
            Runtime.getRuntime().halt(ExitCode.SOFTWARE);
        }
        signalled = true;
        if (!closing) {
            main.interrupt();
        }
    }

    private synchronized boolean isSignalled() {
        return signalled;
    }

    private void close() {
        synchronized (this) {
            closing = true;
            Thread.interrupted();
        }
        parts.addAll(foundations);
        for (AutoCloseable part : parts) {
            try {
                part.close();
            } catch (Exception failure) {
                LOG.warn("A part of the service did not stop cleanly", failure);
            }
        }
    }
}

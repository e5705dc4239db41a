package dev.muster.cli.serve;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.worker.WorkerLoop;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Lets a test run a loop of its own with a real worker's options, health checks and handling of signals. */
@Command(name = "worker")
public final class WorkerProcess implements Callable<Integer> {
    private final BiFunction<Cluster, MeterRegistry, WorkerLoop> loop;

    @Option(names = "--port")
    private int port;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ServerOptions server = new ServerOptions();

    private WorkerProcess(BiFunction<Cluster, MeterRegistry, WorkerLoop> loop) {
        this.loop = loop;
    }

    /** Never returns. The first argument is the command's name, and is ignored. */
    public static void run(String[] args, BiFunction<Cluster, MeterRegistry, WorkerLoop> loop) {
        System.exit(new CommandLine(new WorkerProcess(loop))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(Arrays.copyOfRange(args, 1, args.length)));
    }

    @Override
    public Integer call() {
        return Service.runWorker(server, port, kafka, loop::apply);
    }
}

package dev.muster.cli.serve;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one OR-Tools worker. */
@Command(
        name = "worker-qubo",
        description = "Runs a worker for the exact, QUBO and baseline solvers, and for allocations. Start any number.")
public final class WorkerQuboCommand implements Callable<Integer> {
    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_PORT:-8081}",
            description = "The port of /healthz, /readyz and /metrics; 0 for any that is free (MUSTER_PORT).")
    private int port;

    @Mixin
    private QuboWorkerOptions worker = new QuboWorkerOptions();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Override
    public Integer call() {
        return Service.runWorker(server, port, kafka, worker.checked());
    }
}

package dev.muster.cli.serve;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one GNN worker. */
@Command(name = "worker-gnn", description = "Runs a worker that trains graph networks. Start one for each GPU or core.")
public final class WorkerGnnCommand implements Callable<Integer> {
    @Mixin
    private GnnWorkerOptions worker = new GnnWorkerOptions();

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_PORT:-8082}",
            description = "Where health and metrics are served; 0 for any port that is free (MUSTER_PORT).")
    private int port;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Override
    public Integer call() {
        return Service.runWorker(server, port, kafka, worker.checked());
    }
}

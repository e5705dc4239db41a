package dev.muster.cli.serve;

import dev.muster.cli.checks.Ranges;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.worker.WorkerSettings;
import dev.muster.worker.gnn.GnnWorker;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import dev.muster.worker.gnn.tensor.Resources;
import picocli.CommandLine.Option;

/** The options of the GNN worker, for {@code worker-gnn} and {@code up}. */
final class GnnWorkerOptions {
    private static final int MOST_LONG_SLOTS = 64;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            defaultValue = "${env:MUSTER_DEVICE:-auto}",
            description = "Where networks train: auto, cpu, gpu or gpu:N (MUSTER_DEVICE).")
    private String device = "";

    @Option(
            names = "--gnn-threads",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_GNN_THREADS:-1}",
            description = "CPU threads for one tensor operation; more help only large graphs (MUSTER_GNN_THREADS).")
    private int threads;

    @Option(
            names = "--gnn-memory",
            paramLabel = "MIB",
            defaultValue = "${env:MUSTER_GNN_MEMORY:-" + Resources.DEFAULT_MEMORY_MIB + "}",
            description = "The most that tensors may take on the device, outside the Java heap; a larger graph is"
                    + " refused (MUSTER_GNN_MEMORY).")
    private int memoryMib;

    @Option(
            names = "--max-models",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_MAX_MODELS:-" + ModelIndex.DEFAULT_MODELS + "}",
            description = "The most models in the registry; give every worker the same (MUSTER_MAX_MODELS).")
    private int maxModels;

    @Option(
            names = "--gnn-long-slots",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_GNN_LONG_SLOTS:-2}",
            description = "Long trainings that share the device at once (MUSTER_GNN_LONG_SLOTS).")
    private int longSlots;

    @Option(
            names = "--gnn-short-budget",
            paramLabel = "TIME",
            defaultValue = "${env:MUSTER_GNN_SHORT_BUDGET:-5s}",
            description = "What a task trains for before it moves to the long lane and starts again"
                    + " (MUSTER_GNN_SHORT_BUDGET).")
    private String shortBudget = "";

    /** Checks the options and the device now, and gives what starts the worker once Kafka is there. */
    Service.WorkerStart checked() {
        Resources resources = new Resources(DeviceChoice.parse(device), threads, memoryMib, maxModels);
        Ranges.within("--gnn-long-slots", longSlots, 1, MOST_LONG_SLOTS);
        long budgetMs = Ranges.millisUpToAnHour("--gnn-short-budget", shortBudget);
        GnnWorker.checkDevice(resources);
        // A second bulk slot prepares its chunk while the first one's trains, so the device never waits.
        WorkerSettings slots = new WorkerSettings(1, 2, longSlots, budgetMs, 1);
        return (cluster, registry) -> GnnWorker.start(cluster, resources, slots, registry);
    }
}

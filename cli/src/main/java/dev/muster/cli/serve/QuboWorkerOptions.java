package dev.muster.cli.serve;

import dev.muster.cli.checks.Ranges;
import dev.muster.worker.qubo.QuboWorker;
import picocli.CommandLine.Option;

/** The options of the OR-Tools worker, for {@code worker-qubo} and {@code up}. */
final class QuboWorkerOptions {
    /** A share group has at most 200 members by default. */
    private static final int MOST_THREADS = 200;

    @Option(
            names = "--threads",
            paramLabel = "N",
            defaultValue = "${env:MUSTER_THREADS:-0}",
            description = "Chunks of batches, and long jobs, that are solved at once; 0 for one a core"
                    + " (MUSTER_THREADS).")
    private int threads;

    @Option(
            names = "--short-budget",
            paramLabel = "TIME",
            defaultValue = "${env:MUSTER_SHORT_BUDGET:-" + QuboWorker.DEFAULT_SHORT_BUDGET_MS + "ms}",
            description = "What a task gets before it makes way for others and moves to the long lane"
                    + " (MUSTER_SHORT_BUDGET).")
    private String shortBudget = "";

    /** Checks the options now, and gives what starts the worker once Kafka is there. */
    Service.WorkerStart checked() {
        Ranges.within("--threads", threads, 0, MOST_THREADS);
        long budgetMs = Ranges.millisUpToAnHour("--short-budget", shortBudget);
        int cores = Math.min(MOST_THREADS, Math.max(2, Runtime.getRuntime().availableProcessors()));
        return (cluster, registry) -> QuboWorker.start(cluster, threads == 0 ? cores : threads, budgetMs, registry);
    }
}

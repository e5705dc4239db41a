package dev.muster.worker.gnn.job;

import dev.muster.messaging.models.ModelIndex;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;

/** The {@code muster_gnn_*} series, all of which exist from the start. */
public final class GnnMetrics {
    private final Counter hits;
    private final Counter misses;
    private final Counter diverged;
    private final DistributionSummary similarity;
    private final DistributionSummary epochs;
    private final DistributionSummary batchSize;

    public GnnMetrics(MeterRegistry meters, ModelIndex index) {
        Gauge.builder("muster.gnn.registry.models", index, ModelIndex::size)
                .description("Models in this worker's index")
                .register(meters);
        Gauge.builder("muster.gnn.registry.bytes", index, ModelIndex::bytes)
                .description("The estimated size of those models")
                .register(meters);
        FunctionCounter.builder("muster.gnn.registry.damaged", index, ModelIndex::damaged)
                .description("Models that were skipped because they could not be read")
                .register(meters);
        FunctionCounter.builder("muster.gnn.registry.evictions", index, ModelIndex::evicted)
                .description("Models that the registry's bound pushed out")
                .register(meters);
        hits = lookups(meters, "hit");
        misses = lookups(meters, "miss");
        diverged = Counter.builder("muster.gnn.diverged")
                .description("Trainings whose loss turned NaN or infinite")
                .register(meters);
        similarity = DistributionSummary.builder("muster.gnn.warm.similarity")
                .description("The Jaccard similarity of the task that a warm start began from")
                .serviceLevelObjectives(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
                .register(meters);
        epochs = DistributionSummary.builder("muster.gnn.epochs")
                .description("How long each task trained")
                .serviceLevelObjectives(1, 5, 10, 20, 30, 50, 75, 100, 200, 500, 1000, 10_000, 100_000)
                .register(meters);
        batchSize = DistributionSummary.builder("muster.gnn.batch.size")
                .description("How many tasks shared one set of tensors")
                .serviceLevelObjectives(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024)
                .register(meters);
    }

    public void lookedUp(boolean found) {
        (found ? hits : misses).increment();
    }

    public void warmStarted(double taskSimilarity) {
        similarity.record(taskSimilarity);
    }

    public void trained(int epochCount) {
        epochs.record(epochCount);
    }

    public void batched(int tasks) {
        batchSize.record(tasks);
    }

    public void diverged() {
        diverged.increment();
    }

    private static Counter lookups(MeterRegistry meters, String result) {
        return Counter.builder("muster.gnn.registry.lookups")
                .description("Jobs that looked for a stored model")
                .tag("result", result)
                .register(meters);
    }
}

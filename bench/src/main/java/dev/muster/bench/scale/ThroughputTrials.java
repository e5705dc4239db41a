package dev.muster.bench.scale;

import dev.muster.bench.scale.ScaleCommand.Trial;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The trials of batches, single jobs and previews. They share one deployment, so that the JIT compiler's work is done once.
 *
 * @param batch the tasks of a batch, by which the other trials are sized too
 * @param otherBuild the class path of a build whose batches and jobs are measured too
 */
record ThroughputTrials(
        Pool pool,
        List<Task> models,
        int batch,
        int rate,
        @Nullable String otherBuild) {
    static final Set<Trial> ALL = Set.of(Trial.BATCHES, Trial.JOBS, Trial.LATENCY, Trial.PREVIEWS, Trial.MIXED);

    /** A round of single jobs takes a second for each this many tasks of a batch. */
    private static final double TASKS_FOR_A_SECOND = 33_000;

    void run(Processes processes, Figures figures, Set<Trial> parts) throws Exception {
        Deployment own = Deployment.start(processes, Processes.THIS_BUILD, "throughput", pool, models);
        Deployment other = otherBuild == null
                ? null
                : Deployment.start(processes, otherBuild, "beside", pool, models)
                        .awaitReady();
        Workload workload = own.awaitReady().workload();
        Task sample = models.get(0);
        try (Echo echo = new Echo(processes.kafka(), workload.jobBody(sample), workload.solve(sample))) {
            if (parts.contains(Trial.BATCHES)) {
                BatchTrial.rate(figures, own, other, echo, batch);
            }
            if (parts.contains(Trial.JOBS)) {
                JobTrial.rate(figures, own, other, batch / TASKS_FOR_A_SECOND);
            }
            if (other != null) {
                processes.end(other.coordinator());
                processes.end(other.worker());
            }
            if (parts.contains(Trial.LATENCY)) {
                JobTrial.latency(figures, workload, echo, rate, batch / 10);
            }
        }
        if (parts.contains(Trial.PREVIEWS)) {
            PreviewTrial.run(figures, own, batch / 4);
        }
        if (parts.contains(Trial.MIXED)) {
            BatchTrial.besideAHugeBatch(figures, workload, rate, 10 * batch);
        }
    }
}

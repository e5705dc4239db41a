package dev.muster.coordinator.jobs;

import dev.muster.messaging.protocol.JobEvent.Accepted;
import dev.muster.messaging.protocol.JobLine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Passes results on to the meters. A histogram takes values one by one, so those of a large chunk are counted on another
 * thread than the one that follows the log, which is the only one to call this.
 */
final class ResultCounter {
    private static final int FEW = 64;
    private static final int MOST = 4096;

    private final JobMetrics metrics;
    private final Executor executor;
    private List<JobLine> results = new ArrayList<>();
    private @Nullable Accepted run;

    ResultCounter(JobMetrics metrics, Executor executor) {
        this.metrics = metrics;
        this.executor = executor;
    }

    void add(Accepted header, JobLine result) {
        if (results.size() == MOST || (run != null && !run.id().equals(header.id()))) {
            flush();
        }
        run = header;
        results.add(result);
    }

    void flush() {
        Accepted header = run;
        if (header == null) {
            return;
        }
        List<JobLine> taken = results;
        results = new ArrayList<>();
        run = null;
        long now = System.currentTimeMillis();
        Runnable count = () -> taken.forEach(result -> metrics.count(header, result, now));
        if (taken.size() <= FEW) {
            count.run();
            return;
        }
        try {
            executor.execute(count);
        } catch (RejectedExecutionException stopping) {
            // Nobody will read the meters again.
        }
    }
}

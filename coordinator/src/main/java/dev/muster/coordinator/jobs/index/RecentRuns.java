package dev.muster.coordinator.jobs.index;

import dev.muster.coordinator.jobs.lifecycle.Run;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The single jobs that were stored last, as they were stored. A job's result follows its acceptance within milliseconds,
 * and would otherwise have to read it back. Thread-safe.
 */
final class RecentRuns {
    private static final int MOST = 2048;
    private static final int MOST_BYTES_OF_A_JOB = 8 << 10;

    private final Map<String, Run> runs = new LinkedHashMap<>();

    synchronized @Nullable Run get(String id) {
        return runs.get(id);
    }

    synchronized void stored(Run run) {
        if (!run.isSingle() || run.jobBytes() > MOST_BYTES_OF_A_JOB) {
            runs.remove(run.id());
        } else if (runs.put(run.id(), run) == null && runs.size() > MOST) {
            runs.remove(runs.keySet().iterator().next());
        }
    }

    synchronized void drop(String id) {
        runs.remove(id);
    }
}

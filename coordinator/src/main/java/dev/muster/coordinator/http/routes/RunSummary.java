package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.coordinator.jobs.lifecycle.Totals;
import dev.muster.core.Status;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The progress and totals of a batch or an allocation, as the API shows them. */
record RunSummary(
        String id,
        String status,
        @Nullable String reason,
        String pool,
        String solver,
        int total,
        int ended,
        Map<String, Integer> counts,
        int proven,
        @Nullable Integer unstaffed,
        double totalValue,
        @Nullable Double meanValue,
        @Nullable Double meanCoverage,
        @Nullable Double meanTeamSize,
        String acceptedAt,
        @Nullable String endedAt) {
    static RunSummary of(Run run) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Status status : Status.values()) {
            counts.put(status.toString(), run.count(status));
        }
        Totals totals = run.totals();
        return new RunSummary(
                run.id(),
                run.status().toString(),
                run.reason(),
                run.header().pool(),
                run.header().solver().toString(),
                run.header().count(),
                run.feedLength(),
                counts,
                totals.optimal(),
                totals.unstaffed() == 0 ? null : totals.unstaffed(),
                totals.value(),
                totals.meanValue(),
                totals.meanCoverage(),
                totals.meanTeamSize(),
                Instant.ofEpochMilli(run.header().acceptedAt()).toString(),
                run.hasEnded() ? Instant.ofEpochMilli(run.endedAt()).toString() : null);
    }
}

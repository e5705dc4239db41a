package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Pool;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.protocol.JobEvent.Kind;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How many teams each expert is on. It is counted when asked for, so that indexing need not look inside a team. */
final class Loads {
    private static final int READ_BYTES = 256 << 10;

    /** The capacity is the expert's today, and null if they have left the pool. */
    record Load(String expert, int load, @Nullable Integer capacity) {}

    private Loads() {}

    /** Over a batch's final results or the best allocation so far, busiest first. */
    static List<Load> of(Run run, JobIndex index, @Nullable Pool pool) {
        Map<String, Integer> counts = new HashMap<>();
        forEachJob(run, index, job -> {
            Team team = job.result().team();
            if (team != null) {
                team.members().forEach(member -> counts.merge(member, 1, Integer::sum));
            }
        });
        return counts.entrySet().stream()
                .map(count -> new Load(count.getKey(), count.getValue(), capacity(pool, count.getKey())))
                .sorted(Comparator.comparingInt(Load::load).reversed().thenComparing(Load::expert))
                .toList();
    }

    private static @Nullable Integer capacity(@Nullable Pool pool, String expert) {
        return pool == null || pool.indexOf(expert) < 0 ? null : pool.capacity(pool.indexOf(expert));
    }

    private static void forEachJob(Run run, JobIndex index, Consumer<Job> visitor) {
        if (run.header().kind() == Kind.ALLOCATION) {
            Json.readOwn(index.allocation(run), JobJson::readAllocation).teams().forEach(visitor);
            return;
        }
        int position = 0;
        FeedLines lines;
        do {
            lines = index.feed(run, position, Integer.MAX_VALUE, READ_BYTES);
            lines.jobs().forEach(visitor);
            position += lines.count();
        } while (lines.count() > 0);
    }
}

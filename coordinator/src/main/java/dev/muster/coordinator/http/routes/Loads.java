package dev.muster.coordinator.http.routes;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Pool;
import dev.muster.core.Team;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.protocol.JobEvent.Kind;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How many teams each expert is on. It is counted when asked for, so that indexing need not look inside a team. */
final class Loads {
    private static final int READ_BYTES = 256 << 10;

    record Load(String expert, int teams) {
        /** @param pool gives the expert's capacity today, if they are still in it */
        void write(JsonGenerator generator, @Nullable Pool pool) throws IOException {
            generator.writeStartObject();
            generator.writeStringField("expert", expert);
            generator.writeNumberField("load", teams);
            if (pool != null && pool.indexOf(expert) >= 0) {
                generator.writeNumberField("capacity", pool.capacity(pool.indexOf(expert)));
            }
            generator.writeEndObject();
        }
    }

    private Loads() {}

    /** Over a batch's final results or the best allocation so far, busiest first. */
    static List<Load> of(Run run, JobIndex index) {
        Map<String, Integer> counts = new HashMap<>();
        forEachJob(run, index, job -> {
            Team team = job.result().team();
            if (team != null) {
                team.members().forEach(member -> counts.merge(member, 1, Integer::sum));
            }
        });
        return counts.entrySet().stream()
                .map(count -> new Load(count.getKey(), count.getValue()))
                .sorted(Comparator.comparingInt(Load::teams).reversed().thenComparing(Load::expert))
                .toList();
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

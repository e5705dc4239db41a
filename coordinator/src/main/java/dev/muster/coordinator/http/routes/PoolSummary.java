package dev.muster.coordinator.http.routes;

import dev.muster.core.Pool;
import dev.muster.messaging.pools.StoredPool;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pool as the API describes it. */
record PoolSummary(
        String name,
        long version,
        int experts,
        @Nullable Long skills,
        long edges,
        boolean hasFees,
        boolean hasPairCosts,
        @Nullable Double defaultPairCost,
        @Nullable Double jaccardScale,
        @Nullable List<String> attributes,
        String updatedAt) {
    /** @param countSkills false to leave out skills and attributes, where the cost must not grow with the pool */
    static PoolSummary of(StoredPool stored, boolean countSkills) {
        Pool pool = stored.pool();
        Long skills = countSkills
                ? IntStream.range(0, pool.skillLimit())
                        .filter(skill -> pool.holders(skill).size() > 0)
                        .count()
                : null;
        List<String> attributes = countSkills ? List.copyOf(pool.attributes().names()) : List.of();
        return new PoolSummary(
                stored.name(),
                stored.version(),
                pool.size(),
                skills,
                pool.edgeCount(),
                pool.hasFees(),
                pool.hasPairCosts(),
                pool.defaultPairCost(),
                pool.jaccardScale(),
                attributes.isEmpty() ? null : attributes,
                Instant.ofEpochMilli(stored.updatedAt()).toString());
    }
}

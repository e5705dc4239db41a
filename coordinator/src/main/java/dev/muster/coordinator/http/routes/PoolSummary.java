package dev.muster.coordinator.http.routes;

import dev.muster.core.Pool;
import dev.muster.messaging.pools.StoredPool;
import java.time.Instant;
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
        String updatedAt) {
    /** @param countSkills false where the cost must not grow with the pool */
    static PoolSummary of(StoredPool stored, boolean countSkills) {
        Pool pool = stored.pool();
        Long skills = countSkills
                ? IntStream.range(0, pool.skillLimit())
                        .filter(skill -> pool.holders(skill).size() > 0)
                        .count()
                : null;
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
                Instant.ofEpochMilli(stored.updatedAt()).toString());
    }
}

package dev.muster.formats.importer;

import dev.muster.formats.table.Source;
import org.jspecify.annotations.Nullable;

/**
 * The files and numbers that make a pool.
 *
 * @param collaborations past work together: a pair who share D projects cost the scale times e^(−D/10)
 * @param defaultPairCost the cost of an unlisted pair; with collaborations it defaults to their scale, as D is 0
 */
public record PoolFiles(
        Source experts,
        @Nullable Source edges,
        @Nullable Source collaborations,
        @Nullable Double collaborationScale,
        @Nullable Double defaultPairCost,
        @Nullable Double jaccardScale) {
    public static PoolFiles of(Source experts) {
        return new PoolFiles(experts, null, null, null, null, null);
    }

    public static PoolFiles of(Source experts, Source edges, double defaultPairCost) {
        return new PoolFiles(experts, edges, null, null, defaultPairCost, null);
    }
}

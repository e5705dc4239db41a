package dev.muster.core;

import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.BaseBuilder;
import dev.muster.core.pool.Overlay;
import dev.muster.core.pool.PoolBase;
import org.jspecify.annotations.Nullable;

/**
 * Takes experts and edges one at a time, straight into compact arrays, so that a large pool can be streamed in.
 *
 * <p>A refused expert or edge leaves the builder as it was, so a reader can go on and report more faults.
 */
public final class PoolBuilder {
    private final BaseBuilder base = new BaseBuilder();
    private @Nullable Double defaultPairCost;
    private @Nullable Double jaccardScale;
    private Vocabulary vocabulary = Vocabulary.NONE;
    private boolean built;

    PoolBuilder() {}

    public int size() {
        return base.size();
    }

    public boolean contains(String id) {
        return base.contains(id);
    }

    /** Adds an expert, or refuses a duplicate id. Empty skills are dropped, and a repeated one counts once. */
    public PoolBuilder add(Expert expert) {
        checkOpen();
        base.add(expert);
        return this;
    }

    /** Adds an edge between two experts who were added before. It may be repeated, but only with the same cost. */
    public PoolBuilder add(Edge edge) {
        checkOpen();
        base.add(edge);
        return this;
    }

    /** Sets the cost of every pair that has no edge. */
    public PoolBuilder defaultPairCost(double cost) {
        defaultPairCost = Amounts.checked("defaultPairCost", cost);
        return this;
    }

    /** Makes every pair that has no edge cost {@code scale} times the Jaccard distance between their skills. */
    public PoolBuilder jaccardScale(double scale) {
        jaccardScale = Amounts.checked("jaccardScale", scale);
        return this;
    }

    /** Says which names mean one skill. It holds for all experts, whether they are added before or after. */
    public PoolBuilder vocabulary(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        return this;
    }

    /** Builds the pool, which takes over the builder's arrays: the builder cannot be used again. */
    public Pool build() {
        checkOpen();
        if (defaultPairCost != null && jaccardScale != null) {
            throw new BadInputException(
                    "invalid-value", "defaultPairCost and jaccardScale both price unlisted pairs; give only one");
        }
        if (base.hasEdges() && defaultPairCost == null && jaccardScale == null) {
            throw Pool.missingDefaultPairCost();
        }
        built = true;
        PoolBase arrays = base.build(vocabulary);
        return new Pool(arrays, new Overlay(arrays), defaultPairCost, jaccardScale);
    }

    private void checkOpen() {
        if (built) {
            throw new IllegalStateException("the pool has been built");
        }
    }
}

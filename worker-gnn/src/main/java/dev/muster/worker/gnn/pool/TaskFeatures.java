package dev.muster.worker.gnn.pool;

import dev.muster.core.presolve.Instance;
import dev.muster.worker.gnn.graph.Energy;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A task as a pool model sees it. No feature names an expert or a skill, so the model outlives changes to the pool. */
public final class TaskFeatures {
    static final int FEATURES = 8;

    /** Features are cut off here, in units of the mean prize, so that an odd task stays near what training saw. */
    static final float LARGEST = 4;

    final Instance instance;
    final Graph graph;
    final Energy energy;
    /** The candidates, those who are worth most alone first. */
    final int[] ranking;

    private final double[] ownPrizes;

    TaskFeatures(Instance instance, Resources resources) {
        this.instance = instance;
        graph = Graph.of(instance, resources);
        energy = Energy.expected(instance, graph);
        ownPrizes = new double[instance.candidateCount()];
        for (int at = 0; at < energy.holders.size(); at++) {
            ownPrizes[energy.holders.column(at)] += energy.prizes[energy.holders.row(at)];
        }
        ranking = IntStream.range(0, ownPrizes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(candidate -> energy.linear[candidate] - ownPrizes[candidate]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    int nodes() {
        return graph.nodes();
    }

    long bytes() {
        return graph.bytes() + energy.bytes();
    }

    /** {@code [node, feature]}. */
    float[] features() {
        float[] features = new float[nodes() * FEATURES];
        double prizes = 0;
        for (float prize : energy.prizes) {
            prizes += prize;
        }
        for (int candidate = 0; candidate < ownPrizes.length; candidate++) {
            int at = candidate * FEATURES;
            features[at] = 1;
            features[at + 1] = Math.min(LARGEST, energy.linear[candidate]);
            features[at + 2] = prizes == 0 ? 0 : (float) (ownPrizes[candidate] / prizes);
            features[at + 3] = 1f / Math.max(1, instance.sizeLimit());
            features[at + 4] = (float) Math.min(LARGEST, energy.crowding);
        }
        for (int skill = 0; skill < instance.skillCount(); skill++) {
            int at = (ownPrizes.length + skill) * FEATURES;
            features[at + 5] = 1;
            features[at + 6] = Math.min(LARGEST, energy.prizes[skill]);
            features[at + 7] = 1f / Math.max(1, instance.holdersOf(skill).length);
        }
        return features;
    }
}

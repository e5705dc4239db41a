package dev.muster.worker.gnn.task;

import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.graph.AdjacencyMatrices;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The shape of a task's network, and where each weight sits in its one vector.
 *
 * <p>A source is the node itself or a kind of edge. First come the two convolutions, which a task's starts share, as
 * {@code [hidden, source, embedding]} and {@code [source, hidden]}. Then come what each start has to itself: batch
 * norm's gains and its shifts, each {@code [hidden, start]}, and the output's bias. A stored model has one start.
 */
public record NetworkShape(int embeddingSize, int hiddenSize, boolean hasPairs, int starts) {
    /** The shape of a stored task model. */
    public static NetworkShape of(StoredModel model) {
        return new NetworkShape(
                model.embeddingSize(),
                model.hiddenSize(),
                model.info().objective().sumsPairs(),
                1);
    }

    /** Whether the model has this shape, starts aside. */
    boolean isOf(StoredModel model) {
        return withStarts(1).equals(of(model));
    }

    /** The node itself, and each kind of edge. */
    int sources() {
        return 1 + AdjacencyMatrices.count(hasPairs);
    }

    int sharedCount() {
        return sources() * (embeddingSize + 1) * hiddenSize;
    }

    public int weightCount() {
        return sharedCount() + starts * (2 * hiddenSize + 1);
    }

    NetworkShape withStarts(int count) {
        return new NetworkShape(embeddingSize, hiddenSize, hasPairs, count);
    }

    /** Where each part but the first begins. */
    long[] cuts() {
        long shared = sharedCount();
        long perStart = (long) starts * hiddenSize;
        return new long[] {shared - (long) sources() * hiddenSize, shared, shared + perStart, shared + 2 * perStart};
    }

    /** An estimate of what training takes on the device, for a graph of this many nodes, without its edges. */
    long bytes(int nodes) {
        long perNode = starts * (12L * embeddingSize + 18L * hiddenSize + 32);
        return Float.BYTES * (nodes * perNode + 12L * weightCount());
    }

    /**
     * Random weights.
     *
     * @param spread the deviation of the first logits
     * @param neighbourShare how strong messages from neighbours start out, next to a node's own state
     * @param bias the mean of the first logits
     */
    float[] randomWeights(SplittableRandom random, double spread, double neighbourShare, double bias) {
        float[] weights = new float[weightCount()];
        int next = 0;
        while (next < hiddenSize * sources() * embeddingSize) {
            double share = next / embeddingSize % sources() == 0 ? 1 : neighbourShare;
            weights[next++] = (float) (random.nextGaussian() * share / Math.sqrt(embeddingSize));
        }
        // Equal sizes with alternating signs cancel ReLU's positive mean, which leaves the bias in charge of it.
        for (int source = 0; source < sources(); source++) {
            double size = (source == 0 ? 1 : neighbourShare) * spread * Math.sqrt(3.0 / hiddenSize);
            for (int at = 0; at < hiddenSize; at++) {
                weights[next++] = (float) (at % 2 == 0 ? size : -size);
            }
        }
        Arrays.fill(weights, next, next + starts * hiddenSize, 1);
        Arrays.fill(weights, weights.length - starts, weights.length, (float) bias);
        return weights;
    }

    /** Copies the shared weights, and one start's own, to a start of a vector with another number of starts. */
    void copyStart(float[] from, int start, NetworkShape target, float[] to, int targetStart) {
        int shared = sharedCount();
        System.arraycopy(from, 0, to, 0, shared);
        for (int row = 0; row <= 2 * hiddenSize; row++) {
            to[shared + row * target.starts + targetStart] = from[shared + row * starts + start];
        }
    }
}

package dev.muster.worker.gnn.tensor;

import java.util.List;

/** Training on one graph, which can share its tensors with that on others. */
public interface Batchable {
    /** Those with equal keys can share tensors. */
    Object batchKey();

    int nodes();

    /** An estimate of the device's memory that it takes when padded to this many nodes. */
    long bytes(int paddedNodes);

    /** The work of training a whole group, whose members all have this one's key. */
    DeviceWork batch(List<Batchable> group);

    /** Tells whoever waits for it that it will never begin. */
    void fail(Throwable cause);
}

package dev.muster.worker.gnn.task;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import dev.muster.worker.gnn.graph.AdjacencyMatrices;
import dev.muster.worker.gnn.graph.Graph;
import dev.muster.worker.gnn.graph.Loss;
import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's QUBO-GNN on the graphs of several tasks: a heterogeneous convolution, batch norm, ReLU, dropout and a
 * second convolution to one logit a node. Each task has weights of its own, and each start its own statistics.
 */
final class TaskNetwork {
    private static final double VARIANCE_FLOOR = 1e-5;
    private static final int[] OVER_NODES = {2};

    private final NetworkShape shape;
    private final long tasks;
    private final long nodes;
    private final List<DeviceMatrices> adjacency;
    /** {@code [task, 1, node, start]}: each real node's share in a mean, and 0 for padding, which has no say. */
    private final NDArray shares;

    private final NDArray varianceFloor;

    TaskNetwork(Torch torch, NetworkShape shape, List<Graph> graphs, int nodes) {
        this.shape = shape;
        this.nodes = nodes;
        tasks = graphs.size();
        adjacency = AdjacencyMatrices.of(torch, graphs, nodes);
        int starts = shape.starts();
        shares = Loss.columns(
                        torch,
                        graphs,
                        nodes * starts,
                        graph -> Loss.filled(graph.nodes() * starts, 1.0 / graph.nodes()))
                .reshape(tasks, 1, nodes, starts);
        varianceFloor = torch.scalar(VARIANCE_FLOOR);
    }

    /**
     * The logits, as {@code [task, node, start]}.
     *
     * @param embeddings {@code [task, node, embeddingSize × start]}
     * @param weights {@code [task, weight]}, as the {@link NetworkShape} says
     * @param dropout {@code [task, hidden, node, start]}: a factor for each hidden number; null outside training
     */
    NDArray forward(NDArray embeddings, NDArray weights, @Nullable NDArray dropout) {
        NDList parts = weights.split(shape.cuts(), 1);
        long starts = shape.starts();
        long width = shape.hiddenSize();
        NDList messages = new NDList(embeddings);
        adjacency.forEach(relation -> messages.add(relation.times(embeddings)));
        // Features go ahead of nodes here, as a product with long rows is several times as fast as one with short.
        NDArray inputs = NDArrays.concat(messages, 2)
                .reshape(tasks, nodes, -1, starts)
                .swapAxes(1, 2)
                .reshape(tasks, -1, nodes * starts);
        NDArray hidden =
                parts.get(0).reshape(tasks, width, -1).batchMatMul(inputs).reshape(tasks, width, nodes, starts);

        NDArray weighted = hidden.mul(shares);
        NDArray mean = weighted.sum(OVER_NODES, true);
        NDArray variance =
                Activation.relu(weighted.mul(hidden).sum(OVER_NODES, true).sub(mean.mul(mean)));
        NDArray gain = parts.get(2)
                .reshape(tasks, width, 1, starts)
                .div(variance.add(varianceFloor).sqrt());
        NDArray shift = parts.get(3).reshape(tasks, width, 1, starts).sub(mean.mul(gain));
        hidden = Activation.relu(hidden.mul(gain).add(shift));
        if (dropout != null) {
            hidden = hidden.mul(dropout);
        }

        NDList outputs = parts.get(1)
                .reshape(tasks, -1, width)
                .batchMatMul(hidden.reshape(tasks, width, -1))
                .reshape(tasks, -1, starts)
                .split(shape.sources(), 1);
        NDArray logits = outputs.get(0).add(parts.get(4).expandDims(1));
        for (int relation = 0; relation < adjacency.size(); relation++) {
            logits = logits.add(adjacency.get(relation).times(outputs.get(relation + 1)));
        }
        return logits;
    }
}

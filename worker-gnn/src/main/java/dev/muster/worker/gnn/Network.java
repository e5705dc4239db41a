package dev.muster.worker.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's QUBO-GNN on the graphs of several tasks: a heterogeneous convolution, batch norm, ReLU, dropout and a
 * second convolution to one logit a node. Each task has weights of its own, and each start its own statistics.
 */
final class Network {
    private static final double VARIANCE_FLOOR = 1e-5;

    private final Layout layout;
    private final long[] cuts;
    private final long tasks;
    private final long nodes;
    private final List<Operator> relations;
    /** Takes the mean over a task's real nodes, so that padding has no say in batch norm. */
    private final NDArray averaging;

    private final NDArray varianceFloor;

    Network(Torch torch, Layout layout, List<Graph> graphs, int nodes) {
        this.layout = layout;
        this.nodes = nodes;
        cuts = layout.cuts();
        tasks = graphs.size();
        relations = Relations.of(torch, graphs, nodes);
        averaging = Loss.columns(torch, graphs, nodes, graph -> Loss.filled(graph.nodes(), 1.0 / graph.nodes()))
                .reshape(tasks, 1, nodes);
        varianceFloor = torch.scalar(VARIANCE_FLOOR);
    }

    /**
     * The logits, as {@code [task, node, start]}.
     *
     * @param embeddings {@code [task, node, start × embeddingSize]}
     * @param weights {@code [task, weight]}, as the {@link Layout} says
     * @param dropout a factor for each hidden number, or null outside training
     */
    NDArray forward(NDArray embeddings, NDArray weights, @Nullable NDArray dropout) {
        NDList parts = weights.split(cuts, 1);
        int sources = layout.sources();
        NDArray hidden = mix(embeddings, parts.get(0), layout.embeddingSize());
        for (int source = 1; source < sources; source++) {
            NDArray messages = relations.get(source - 1).times(embeddings);
            hidden = hidden.add(mix(messages, parts.get(source), layout.embeddingSize()));
        }

        NDArray centred = hidden.sub(averaging.batchMatMul(hidden));
        NDArray deviation =
                averaging.batchMatMul(centred.mul(centred)).add(varianceFloor).sqrt();
        NDArray gain = parts.get(2 * sources).expandDims(1).div(deviation);
        hidden =
                Activation.relu(centred.mul(gain).add(parts.get(2 * sources + 1).expandDims(1)));
        if (dropout != null) {
            hidden = hidden.mul(dropout);
        }

        NDArray logits = mix(hidden, parts.get(sources), layout.hiddenSize());
        for (int source = 1; source < sources; source++) {
            NDArray messages = mix(hidden, parts.get(sources + source), layout.hiddenSize());
            logits = logits.add(relations.get(source - 1).times(messages));
        }
        return logits.add(parts.get(2 * sources + 2).expandDims(1));
    }

    /** Multiplies the features of every node and start by the task's own matrix. */
    private NDArray mix(NDArray features, NDArray matrix, long width) {
        return features.reshape(tasks, -1, width)
                .batchMatMul(matrix.reshape(tasks, width, -1))
                .reshape(tasks, nodes, -1);
    }
}

package dev.muster.worker.gnn.graph;

import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.SparseMatrix;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.List;
import java.util.function.Function;

/** Puts the edges of several graphs on the device. */
public final class AdjacencyMatrices {
    private AdjacencyMatrices() {}

    /** The matrices of each kind of edge: expert–skill and, if the objective has pair costs, expert–expert. */
    public static List<DeviceMatrices> of(Torch torch, List<Graph> graphs, int nodes) {
        List<Function<Graph, SparseMatrix>> kinds = List.of(graph -> graph.memberships, graph -> graph.ties);
        return kinds.subList(0, count(graphs.get(0).hasPairs)).stream()
                .map(kind -> new DeviceMatrices(torch, graphs.stream().map(kind).toList(), nodes, nodes))
                .toList();
    }

    public static int count(boolean hasPairs) {
        return hasPairs ? 2 : 1;
    }
}

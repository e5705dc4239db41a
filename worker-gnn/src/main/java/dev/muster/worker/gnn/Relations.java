package dev.muster.worker.gnn;

import java.util.List;
import java.util.function.Function;

/** Puts the edges of several graphs on the device. */
final class Relations {
    private Relations() {}

    /** An operator for each kind of edge: expert–skill and, if the objective has pair costs, expert–expert. */
    static List<Operator> of(Torch torch, List<Graph> graphs, int nodes) {
        List<Function<Graph, Entries>> kinds = List.of(graph -> graph.memberships, graph -> graph.ties);
        return kinds.subList(0, count(graphs.get(0).hasPairs)).stream()
                .map(kind -> new Operator(torch, graphs.stream().map(kind).toList(), nodes, nodes))
                .toList();
    }

    static int count(boolean hasPairs) {
        return hasPairs ? 2 : 1;
    }
}

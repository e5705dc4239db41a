package dev.muster.core;

import java.util.List;

/**
 * A change to a pool, which applies whole or not at all.
 *
 * @param upsert experts to add, or to replace by id; a replaced expert keeps their edges
 * @param remove ids of experts to remove with their edges; one who is not in the pool is ignored
 * @param upsertEdges edges to add, or whose cost to replace
 * @param removeEdges pairs that go back to the cost of an unlisted pair
 */
public record Patch(List<Expert> upsert, List<String> remove, List<Edge> upsertEdges, List<Pair> removeEdges) {
    /** Two expert ids, in either order. */
    public record Pair(String a, String b) {}

    public Patch {
        upsert = List.copyOf(upsert);
        remove = List.copyOf(remove);
        upsertEdges = List.copyOf(upsertEdges);
        removeEdges = List.copyOf(removeEdges);
    }
}

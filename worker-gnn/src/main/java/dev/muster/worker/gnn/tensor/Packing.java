package dev.muster.worker.gnn.tensor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;

/** Chooses which graphs share tensors. Each is padded to the largest, so like sizes go together. */
public final class Packing {
    private Packing() {}

    /**
     * Splits items into groups, smallest graphs first.
     *
     * @param mostNodes the most nodes of a group, padding included, unless one item has more
     * @param freePadding how many nodes of padding cost as much as running one more group
     */
    public static <T> List<List<T>> groups(List<T> items, ToIntFunction<T> nodes, long mostNodes, long freePadding) {
        List<List<T>> groups = new ArrayList<>();
        List<T> group = new ArrayList<>();
        long real = 0;
        for (T item : items.stream().sorted(Comparator.comparingInt(nodes)).toList()) {
            long size = nodes.applyAsInt(item);
            long padded = size * (group.size() + 1);
            if (!group.isEmpty() && (padded > mostNodes || padded - real - size > freePadding)) {
                groups.add(group);
                group = new ArrayList<>();
                real = 0;
            }
            group.add(item);
            real += size;
        }
        if (!group.isEmpty()) {
            groups.add(group);
        }
        return groups;
    }
}

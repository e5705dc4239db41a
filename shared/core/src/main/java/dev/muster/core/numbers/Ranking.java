package dev.muster.core.numbers;

/** Sorts indices by a key without boxing, which the JDK cannot do. */
public final class Ranking {
    private static final int INSERTION_LIMIT = 16;

    private Ranking() {}

    /** The indices below {@code count} by rising key, and by rising index on a tie. */
    public static int[] ascending(double[] keys, int count) {
        int[] order = new int[count];
        for (int index = 0; index < count; index++) {
            order[index] = index;
        }
        sort(order, count <= INSERTION_LIMIT ? order : new int[count], 0, count, keys);
        return order;
    }

    private static void sort(int[] order, int[] spare, int from, int to, double[] keys) {
        if (to - from <= INSERTION_LIMIT) {
            for (int next = from + 1; next < to; next++) {
                int index = order[next];
                int at = next;
                for (; at > from && keys[order[at - 1]] > keys[index]; at--) {
                    order[at] = order[at - 1];
                }
                order[at] = index;
            }
            return;
        }
        int middle = (from + to) >>> 1;
        sort(order, spare, from, middle, keys);
        sort(order, spare, middle, to, keys);
        System.arraycopy(order, from, spare, from, middle - from);
        for (int left = from, right = middle, at = from; left < middle; at++) {
            order[at] = right < to && keys[order[right]] < keys[spare[left]] ? order[right++] : spare[left++];
        }
    }
}

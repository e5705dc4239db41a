package dev.muster.core.heuristic;

import java.util.Arrays;

/** A set of small numbers that can be changed, asked and drawn from in constant time. Removing one reorders the rest. */
final class IndexSet {
    private final int[] items;
    /** By number: its position plus one, or 0. */
    private final int[] places;

    private int size;

    IndexSet(int limit) {
        items = new int[limit];
        places = new int[limit];
    }

    int size() {
        return size;
    }

    int get(int position) {
        return items[position];
    }

    int positionOf(int item) {
        return places[item] - 1;
    }

    boolean contains(int item) {
        return places[item] > 0;
    }

    void add(int item) {
        items[size++] = item;
        places[item] = size;
    }

    void remove(int item) {
        int last = items[--size];
        items[places[item] - 1] = last;
        places[last] = places[item];
        places[item] = 0;
    }

    int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}

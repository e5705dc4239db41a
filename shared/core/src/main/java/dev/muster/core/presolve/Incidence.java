package dev.muster.core.presolve;

import java.util.Arrays;

/** Converts between the forms of a table of who has which skill. */
public final class Incidence {
    private static final int[] EMPTY = {};

    private Incidence() {}

    /** The set bits of each one-word mask. */
    static int[][] lists(long[] masks) {
        int[][] lists = new int[masks.length][];
        for (int row = 0; row < masks.length; row++) {
            lists[row] = new int[Long.bitCount(masks[row])];
            int at = 0;
            for (long bits = masks[row]; bits != 0; bits &= bits - 1) {
                lists[row][at++] = Long.numberOfTrailingZeros(bits);
            }
        }
        return lists;
    }

    /** The set bits below a limit. */
    static int[] list(long[] words, int limit) {
        int[] bits = new int[limit];
        int count = 0;
        for (int word = 0; word < words.length; word++) {
            for (long left = words[word]; left != 0; left &= left - 1) {
                int bit = word * Long.SIZE + Long.numberOfTrailingZeros(left);
                if (bit < limit) {
                    bits[count++] = bit;
                }
            }
        }
        return Arrays.copyOf(bits, count);
    }

    static long[] masks(int[][] lists, int words) {
        long[] masks = new long[lists.length * words];
        for (int row = 0; row < lists.length; row++) {
            for (int column : lists[row]) {
                masks[row * words + column / Long.SIZE] |= 1L << column;
            }
        }
        return masks;
    }

    public static int[][] transposed(int[][] lists, int columns) {
        int[] counts = new int[columns];
        for (int[] list : lists) {
            for (int column : list) {
                counts[column]++;
            }
        }
        int[][] transposed = new int[columns][];
        for (int column = 0; column < columns; column++) {
            transposed[column] = counts[column] == 0 ? EMPTY : new int[counts[column]];
        }
        for (int row = lists.length - 1; row >= 0; row--) {
            for (int column : lists[row]) {
                transposed[column][--counts[column]] = row;
            }
        }
        return transposed;
    }
}

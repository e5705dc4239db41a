package dev.muster.worker.gnn.tensor;

import java.util.Arrays;

/** A sparse matrix on the host, as a growing list of entries. */
public final class SparseMatrix {
    /** What an entry takes here and, with its 64-bit indices and working copies, on the device. */
    public static final int BYTES_EACH = 64;

    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private float[] values = new float[16];
    private int size;

    public void add(int row, int column, double value) {
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, size * 2);
            columns = Arrays.copyOf(columns, size * 2);
            values = Arrays.copyOf(values, size * 2);
        }
        rows[size] = row;
        columns[size] = column;
        values[size++] = (float) value;
    }

    public void addBothWays(int a, int b, double value) {
        add(a, b, value);
        add(b, a, value);
    }

    /** Divides each row by its number of entries, so that a product with the matrix averages over neighbours. */
    public SparseMatrix averaged(int rowCount) {
        int[] degrees = new int[rowCount];
        for (int at = 0; at < size; at++) {
            degrees[rows[at]]++;
        }
        for (int at = 0; at < size; at++) {
            values[at] /= degrees[rows[at]];
        }
        return this;
    }

    public SparseMatrix transposed() {
        SparseMatrix transposed = new SparseMatrix();
        for (int at = 0; at < size; at++) {
            transposed.add(columns[at], rows[at], values[at]);
        }
        return transposed;
    }

    /** One row, with its zeros. */
    public float[] denseRow(int row, int length) {
        float[] cells = new float[length];
        for (int at = 0; at < size; at++) {
            cells[columns[at]] += rows[at] == row ? values[at] : 0;
        }
        return cells;
    }

    public int size() {
        return size;
    }

    public int row(int at) {
        return rows[at];
    }

    public int column(int at) {
        return columns[at];
    }

    public float value(int at) {
        return values[at];
    }
}

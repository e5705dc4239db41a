package dev.muster.worker.gnn.tensor;

import ai.djl.ndarray.NDArray;
import java.util.List;

/** One matrix for each task, on the device: stacked if they are small or full, else one sparse block diagonal. */
public final class DeviceMatrices {
    /** A sparse product pays about this many times as much for an entry as a dense one for a cell. */
    private static final int SPARSE_COST = 24;

    private static final int ALWAYS_DENSE_CELLS = 64 * 64;

    private final NDArray matrix;
    private final boolean sparse;
    private final long tasks;
    private final long rows;
    private final long columns;

    public DeviceMatrices(Torch torch, List<SparseMatrix> matrices, int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        tasks = matrices.size();
        long entries = matrices.stream().mapToLong(SparseMatrix::size).sum();
        long cells = (long) rows * columns;
        sparse = cells > ALWAYS_DENSE_CELLS && entries * SPARSE_COST < tasks * cells;
        matrix = sparse ? blockDiagonal(torch, matrices, entries) : stacked(torch, matrices);
    }

    boolean isSparse() {
        return sparse;
    }

    /** Takes {@code [task, column, width]} to {@code [task, row, width]}. */
    public NDArray times(NDArray input) {
        return sparse
                ? matrix.matMul(input.reshape(tasks * columns, -1)).reshape(tasks, rows, -1)
                : matrix.batchMatMul(input);
    }

    private NDArray stacked(Torch torch, List<SparseMatrix> matrices) {
        float[] cells = new float[Math.toIntExact(tasks * rows * columns)];
        for (int task = 0; task < tasks; task++) {
            SparseMatrix entries = matrices.get(task);
            for (int at = 0; at < entries.size(); at++) {
                cells[(int) ((task * rows + entries.row(at)) * columns + entries.column(at))] += entries.value(at);
            }
        }
        return torch.tensor(cells, tasks, rows, columns);
    }

    private NDArray blockDiagonal(Torch torch, List<SparseMatrix> matrices, long entryCount) {
        // An empty matrix keeps one zero, as DJL cannot make an empty tensor from a buffer.
        float[] values = new float[Math.toIntExact(Math.max(1, entryCount))];
        long[] places = new long[2 * values.length];
        int next = 0;
        for (int task = 0; task < tasks; task++) {
            SparseMatrix entries = matrices.get(task);
            for (int at = 0; at < entries.size(); at++, next++) {
                places[next] = task * rows + entries.row(at);
                places[values.length + next] = task * columns + entries.column(at);
                values[next] = entries.value(at);
            }
        }
        return torch.sparse(places, values, tasks * rows, tasks * columns);
    }
}

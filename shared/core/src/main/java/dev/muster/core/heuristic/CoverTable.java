package dev.muster.core.heuristic;

/**
 * A team of columns that cover weighted rows, with every column's score kept up to date. {@link TeamState} works a
 * gain out when asked and knows every constraint; this pays on each move, so that a search can read all gains at once.
 */
final class CoverTable {
    final int[][] rowsOf;
    final int[][] columnsOf;
    final double[] weights;
    /** By column: the weight of the rows that it would newly cover or, for a member, that it alone covers. */
    final double[] scores;
    /** By row: how many members cover it. */
    final int[] counts;
    /** By row: those members, combined by exclusive or, which names a sole one. */
    final int[] owners;

    final IndexSet members;
    final IndexSet uncovered;
    /** Entries of the table that have been read or written, roughly. */
    long work;

    CoverTable(int[][] rowsOf, int[][] columnsOf, double[] weights) {
        this.rowsOf = rowsOf;
        this.columnsOf = columnsOf;
        this.weights = weights;
        scores = new double[rowsOf.length];
        counts = new int[weights.length];
        owners = new int[weights.length];
        members = new IndexSet(rowsOf.length);
        uncovered = new IndexSet(weights.length);
        for (int row = 0; row < weights.length; row++) {
            uncovered.add(row);
            spread(row, weights[row]);
        }
    }

    void add(int column) {
        double own = scores[column];
        for (int row : rowsOf[column]) {
            if (counts[row] == 0) {
                uncovered.remove(row);
                spread(row, -weights[row]);
            } else if (counts[row] == 1) {
                scores[owners[row]] -= weights[row];
            }
            counts[row]++;
            owners[row] ^= column;
        }
        scores[column] = own;
        members.add(column);
        work += 2L * rowsOf[column].length;
    }

    void remove(int column) {
        double own = scores[column];
        for (int row : rowsOf[column]) {
            counts[row]--;
            owners[row] ^= column;
            if (counts[row] == 0) {
                uncovered.add(row);
                spread(row, weights[row]);
            } else if (counts[row] == 1) {
                scores[owners[row]] += weights[row];
            }
        }
        scores[column] = own;
        members.remove(column);
        work += 2L * rowsOf[column].length;
    }

    /** Makes an uncovered row weigh more. */
    void raise(int row, double by) {
        weights[row] += by;
        spread(row, by);
    }

    private void spread(int row, double change) {
        for (int column : columnsOf[row]) {
            scores[column] += change;
        }
        work += columnsOf[row].length;
    }
}

package dev.muster.core.qubo;

/** Any QUBO, one variable at a time. A flip costs as much as the variable has neighbours. */
final class MatrixLandscape implements Landscape {
    private final Qubo qubo;
    private final boolean[] y;
    private final double[] changes;
    private double energy;

    MatrixLandscape(Qubo qubo) {
        this.qubo = qubo;
        y = new boolean[qubo.size()];
        changes = new double[qubo.size()];
        reset(y);
    }

    @Override
    public boolean[] point() {
        return y;
    }

    @Override
    public double energy() {
        return energy;
    }

    @Override
    public double[] changes() {
        return changes;
    }

    @Override
    public void flip(int bit) {
        energy += changes[bit];
        changes[bit] = -changes[bit];
        y[bit] = !y[bit];
        int[] others = qubo.neighbours(bit);
        double[] weights = qubo.weights(bit);
        for (int at = 0; at < others.length; at++) {
            changes[others[at]] += y[others[at]] == y[bit] ? -weights[at] : weights[at];
        }
    }

    @Override
    public void reset(boolean[] point) {
        System.arraycopy(point, 0, y, 0, y.length);
        energy = qubo.energy(y);
        for (int bit = 0; bit < y.length; bit++) {
            double field = qubo.linear(bit);
            int[] others = qubo.neighbours(bit);
            double[] weights = qubo.weights(bit);
            for (int at = 0; at < others.length; at++) {
                field += y[others[at]] ? weights[at] : 0;
            }
            changes[bit] = y[bit] ? -field : field;
        }
    }

    @Override
    public double floor() {
        return Double.NEGATIVE_INFINITY;
    }
}

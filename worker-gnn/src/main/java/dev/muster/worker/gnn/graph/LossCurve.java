package dev.muster.worker.gnn.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/** A training's loss at evenly spaced epochs from the first, in a fixed space however long it runs. */
public final class LossCurve {
    private static final MathContext DIGITS = new MathContext(5);

    private final double[] points = new double[64];
    private int size;
    private int spacing = 1;
    private int epochs;

    /** Takes the next epoch's loss, which must be finite. */
    public void add(double loss) {
        if (epochs++ % spacing != 0) {
            return;
        }
        if (size == points.length) {
            size /= 2;
            spacing *= 2;
            for (int at = 0; at < size; at++) {
                points[at] = points[2 * at];
            }
        }
        points[size++] = loss;
    }

    public int epochs() {
        return epochs;
    }

    public List<Double> points() {
        return Arrays.stream(points, 0, size)
                .mapToObj(loss -> new BigDecimal(loss, DIGITS).doubleValue())
                .toList();
    }
}

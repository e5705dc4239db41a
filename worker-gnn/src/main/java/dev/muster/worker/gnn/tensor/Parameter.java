package dev.muster.worker.gnn.tensor;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;

/** A tensor that Adam trains. Adam treats each number apart, so tasks that share the tensor share nothing else. */
public final class Parameter {
    private static final float MEAN_DECAY = 0.9f;
    private static final float EPSILON = 1e-8f;
    private static final float NO_CLIPPING = -1;

    public final NDArray value;
    private final NDArray mean;
    private final NDArray variance;
    private final float varianceDecay;
    private int steps;

    public Parameter(NDArray value, double varianceDecay) {
        this(value, value.zerosLike(), value.zerosLike(), (float) varianceDecay, 0);
    }

    private Parameter(NDArray value, NDArray mean, NDArray variance, float varianceDecay, int steps) {
        this.value = value;
        this.mean = mean;
        this.variance = variance;
        this.varianceDecay = varianceDecay;
        this.steps = steps;
        value.setRequiresGradient(true);
    }

    /** Takes one step down the gradient, and clears it. */
    public void descend(double learningRate) {
        steps++;
        double corrected =
                learningRate * Math.sqrt(1 - Math.pow(varianceDecay, steps)) / (1 - Math.pow(MEAN_DECAY, steps));
        JniUtils.adamUpdate(
                (PtNDArray) value,
                (PtNDArray) value.getGradient(),
                (PtNDArray) mean,
                (PtNDArray) variance,
                (float) learningRate,
                (float) corrected,
                0,
                1,
                NO_CLIPPING,
                MEAN_DECAY,
                varianceDecay,
                EPSILON,
                false);
        JniUtils.zeroGrad((PtNDArray) value);
    }

    /** Only these tasks' rows, with their momentum, for the owner of {@code rows}. */
    public Parameter keep(NDArray rows) {
        NDIndex index = new NDIndex("{}", rows);
        return new Parameter(
                value.get(rows.getManager(), index),
                mean.get(rows.getManager(), index),
                variance.get(rows.getManager(), index),
                varianceDecay,
                steps);
    }
}

package dev.muster.worker.gnn.prices;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import ai.djl.nn.Activation;
import dev.muster.core.Control;
import dev.muster.worker.gnn.graph.LossCurve;
import dev.muster.worker.gnn.tensor.Await;
import dev.muster.worker.gnn.tensor.DeviceWork;
import dev.muster.worker.gnn.tensor.Parameter;
import dev.muster.worker.gnn.tensor.Torch;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Fits a {@link MarketNetwork} to a price for each expert, by Adam on the squared error over the whole graph. */
final class NetworkFit implements DeviceWork {
    /** How to train. With {@code linear}, only the direct weights learn. */
    record Plan(int width, boolean linear, int steps, double learningRate) {}

    private static final double WEIGHT_DECAY = 1e-4;

    private final MarketGraph graph;
    private final MarketNetwork.Scaling scaling;
    private final float[] targets;
    private final float[] start;
    private final Plan plan;
    private final LossCurve curve;
    private final Control control;
    private final CompletableFuture<float[]> ended = new CompletableFuture<>();
    private @Nullable Loaded loaded;
    private int steps;

    private record Loaded(
            Torch owner, MarketNetwork network, NDArray targets, NDArray decay, Parameter weights, long nanos) {}

    /** @param prices by pool index */
    NetworkFit(
            MarketGraph graph,
            MarketNetwork.Scaling scaling,
            double[] prices,
            float[] start,
            Plan plan,
            LossCurve curve,
            Control control) {
        this.graph = graph;
        this.scaling = scaling;
        this.start = start;
        this.plan = plan;
        this.curve = curve;
        this.control = control;
        targets = new float[graph.experts.size()];
        for (int row = 0; row < targets.length; row++) {
            targets[row] = (float) (prices[graph.experts.get(row)] / graph.demand.priceUnit());
        }
    }

    float[] awaitWeights() {
        return Await.result(ended);
    }

    @Override
    public long bytes() {
        return graph.bytes(plan.width());
    }

    @Override
    public boolean step(Torch torch) {
        if (loaded == null) {
            Torch owner = torch.child();
            loaded = new Loaded(
                    owner,
                    new MarketNetwork(owner, graph, scaling, plan.width()),
                    owner.tensor(targets, targets.length),
                    owner.scalar(WEIGHT_DECAY),
                    new Parameter(owner.tensor(start, start.length), 0.99),
                    Math.max(1, control.remainingNanos()));
        }
        Loaded on = loaded;
        // The rate goes to 0 with the steps, or with the time if that would run out first.
        double progress = Math.max((double) steps / plan.steps(), 1 - 2.0 * control.remainingNanos() / on.nanos());
        try (NDScope unused = new NDScope()) {
            NDArray loss = Torch.recording(() -> loss(on));
            Torch.differentiate(loss);
            if (!Float.isFinite(loss.getFloat())) {
                throw new ArithmeticException("the loss turned NaN or infinite; lower gnn.learningRate");
            }
            curve.add(loss.getFloat());
            on.weights().descend(plan.learningRate() * (1 - progress));
        }
        if (++steps < plan.steps() && !control.shouldStop()) {
            return true;
        }
        ended.complete(on.weights().value.toFloatArray());
        return false;
    }

    @Override
    public void fail(Throwable cause) {
        ended.completeExceptionally(cause);
    }

    @Override
    public void close() {
        if (loaded != null) {
            loaded.owner().close();
        }
    }

    /** A price below 0 counts as 0, so it is no error for an expert whom nobody wants. */
    private NDArray loss(Loaded on) {
        NDArray prices = on.network().prices(on.weights().value, plan.linear());
        NDArray error = prices.sub(on.targets())
                .add(Activation.relu(prices.neg())
                        .mul(on.targets().sign().sub(1).neg()));
        return error.square().mean().add(on.weights().value.square().sum().mul(on.decay()));
    }
}

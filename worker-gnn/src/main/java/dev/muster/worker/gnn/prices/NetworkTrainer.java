package dev.muster.worker.gnn.prices;

import static java.util.Objects.requireNonNullElse;

import ai.djl.ndarray.NDScope;
import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.GnnOptions;
import dev.muster.core.Pool;
import dev.muster.core.market.DemandSampler;
import dev.muster.core.market.Market;
import dev.muster.core.market.Past;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.PriceNetwork;
import dev.muster.worker.gnn.graph.LossCurve;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;

/** Trains the price network on a rehearsal's experts, and then runs it on the graph of the whole pool. */
final class NetworkTrainer {
    private static final int DEFAULT_STEPS = 300;
    private static final double DEFAULT_LEARNING_RATE = 0.02;
    private static final int WIDEST = 256;
    /** Requests kept for each skill. Pricing an expert reads them all, and a job on a large pool prices thousands. */
    private static final int SAMPLE = 128;

    private static final int SAMPLE_ON_A_LARGE_POOL = 32;
    /** A price that is too high loses more than one as much too low, and the network's are never exact. */
    private static final double CAUTION = 0.86;

    final LossCurve curve = new LossCurve();
    final int width;

    private final Market whole;
    private final DeviceThread device;
    private final Resources resources;
    private final SplittableRandom random;
    private final boolean linear;
    private float[] weights;
    private boolean warm;

    NetworkTrainer(Market whole, boolean linear, DeviceThread device, Resources resources, SplittableRandom random) {
        this.whole = whole;
        this.linear = linear;
        this.device = device;
        this.resources = resources;
        this.random = random;
        width = requireNonNullElse(whole.options().gnn().hiddenSize(), MarketNetwork.DEFAULT_WIDTH);
        if (width > WIDEST) {
            throw new BadInputException(
                    "invalid-value",
                    "gnn.hiddenSize of a prices model must be at most " + WIDEST + ", but is " + width);
        }
        weights = MarketNetwork.randomWeights(width, random);
    }

    /** Takes an earlier model's weights, if they have this shape, and says whether it did. */
    boolean startFrom(float[] earlier) {
        warm = earlier.length == weights.length;
        weights = warm ? earlier : weights;
        return warm;
    }

    float[] weights() {
        return weights;
    }

    /**
     * Goes on from the present weights.
     *
     * @param demand the tasks of the rehearsal, at the rate of the whole market
     * @param targets by the rehearsal's pool index
     */
    PriceModel train(Rehearsal rehearsal, Past demand, double[] targets, Control control) {
        int perSkill = rehearsal.isSample() ? SAMPLE_ON_A_LARGE_POOL : SAMPLE;
        Pool pool = rehearsal.market.pool();
        MarketGraph graph =
                new MarketGraph(pool, DemandSampler.sample(rehearsal.market, rehearsal.past, perSkill, random), true);
        double ceiling = Arrays.stream(targets).max().orElse(0);
        if (ceiling == 0 || graph.skillsFromExperts.size() == 0) {
            return PriceModel.FREE;
        }
        MarketNetwork.Scaling scaling = MarketNetwork.Scaling.of(graph.nodes);
        fit(graph, scaling, targets, control.share(0.6));
        MarketGraph deployed = rehearsal.isSample()
                ? new MarketGraph(whole.pool(), DemandSampler.sample(whole, demand, perSkill, random), false)
                : graph;
        return new PriceModel(0, Map.of(), network(deployed, scaling), ceiling * CAUTION);
    }

    private void fit(MarketGraph graph, MarketNetwork.Scaling scaling, double[] targets, Control control) {
        GnnOptions asked = whole.options().gnn();
        int steps = requireNonNullElse(asked.maxEpochs(), warm ? DEFAULT_STEPS / 2 : DEFAULT_STEPS);
        double rate = requireNonNullElse(asked.learningRate(), DEFAULT_LEARNING_RATE);
        NetworkFit fit = new NetworkFit(
                graph, scaling, targets, weights, new NetworkFit.Plan(width, linear, steps, rate), curve, control);
        resources.checkFits("training these prices", fit.bytes());
        device.submit(fit);
        weights = fit.awaitWeights();
        warm = true;
    }

    private PriceNetwork network(MarketGraph graph, MarketNetwork.Scaling scaling) {
        float[] states = device.call(graph.bytes(width), torch -> {
            try (NDScope unused = new NDScope()) {
                return new MarketNetwork(torch, graph, scaling, width)
                        .skillStates(torch.tensor(weights, weights.length))
                        .toFloatArray();
            }
        });
        float[] head = MarketNetwork.head(weights, width);
        for (int at = head.length - PriceNetwork.INPUTS - width; at < head.length; at++) {
            head[at] *= (float) CAUTION;
        }
        return new PriceNetwork(graph.demand, width, scaling.means(), scaling.scales(), states, head);
    }
}

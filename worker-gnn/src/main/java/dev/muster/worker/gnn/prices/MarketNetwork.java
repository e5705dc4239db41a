package dev.muster.worker.gnn.prices;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import dev.muster.core.prices.ExpertInputs;
import dev.muster.core.prices.PriceNetwork;
import dev.muster.worker.gnn.tensor.DeviceMatrices;
import dev.muster.worker.gnn.tensor.Torch;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The price network on the device. Messages go from experts to their skills, from skills to the requests that ask for
 * them and back, and then to the experts. That last round is {@link PriceNetwork}, which jobs use without libtorch.
 */
final class MarketNetwork {
    static final int DEFAULT_WIDTH = 16;

    private static final int INPUTS = PriceNetwork.INPUTS;
    private static final float LEAST_DEVIATION = 0.05f;

    // The matrices, in the order of the weights. The last three and the direct weights are the head.
    private static final int EXPERT_MESSAGE = 0;
    private static final int SKILL_INPUT = 1;
    private static final int REQUEST = 2;
    private static final int SKILL_OWN = 3;
    private static final int SKILL_MESSAGE = 4;
    private static final int EXPERT_INPUT = 5;
    private static final int HIDDEN = 6;
    private static final int OUTPUT = 7;

    /** What centres and scales the experts' inputs. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Scaling(float[] means, float[] scales) {
        static Scaling of(List<ExpertInputs.Node> nodes) {
            float[] means = new float[ExpertInputs.COUNT];
            float[] scales = new float[ExpertInputs.COUNT];
            for (int at = 0; at < means.length; at++) {
                double sum = 0;
                double squares = 0;
                for (ExpertInputs.Node node : nodes) {
                    sum += node.inputs()[at];
                    squares += node.inputs()[at] * (double) node.inputs()[at];
                }
                double mean = sum / nodes.size();
                double deviation = Math.sqrt(Math.max(0, squares / nodes.size() - mean * mean));
                means[at] = (float) mean;
                // An input that all share taught nothing, and must not move the price of a newcomer who differs in it.
                scales[at] = deviation < 1e-4 ? 0 : (float) (1 / Math.max(deviation, LEAST_DEVIATION));
            }
            return new Scaling(means, scales);
        }
    }

    private final int width;
    private final NDArray expertInputs;
    private final NDArray skillInputs;
    private final DeviceMatrices skillsFromExperts;
    private final DeviceMatrices requestsFromSkills;
    private final DeviceMatrices skillsFromRequests;
    private final DeviceMatrices expertsFromSkills;

    /** The graph must have at least one expert and one skill. */
    MarketNetwork(Torch torch, MarketGraph graph, Scaling scaling, int width) {
        this.width = width;
        int experts = graph.nodes.size();
        int skills = graph.demand.skills().size();
        int requests = graph.demand.requests().size();
        FloatBuffer inputs = FloatBuffer.allocate(experts * INPUTS);
        graph.nodes.forEach(node -> inputs.put(PriceNetwork.scaled(node, scaling.means(), scaling.scales())));
        expertInputs = torch.tensor(inputs.array(), experts, INPUTS);
        skillInputs = torch.tensor(graph.skillInputs, skills, MarketGraph.SKILL_INPUTS);
        skillsFromExperts = new DeviceMatrices(torch, List.of(graph.skillsFromExperts), skills, experts);
        requestsFromSkills = new DeviceMatrices(torch, List.of(graph.requestsFromSkills), requests, skills);
        skillsFromRequests = new DeviceMatrices(torch, List.of(graph.skillsFromRequests), skills, requests);
        expertsFromSkills = new DeviceMatrices(torch, List.of(graph.expertsFromSkills), experts, skills);
    }

    private static int[] rows(int width) {
        return new int[] {INPUTS, MarketGraph.SKILL_INPUTS, width, width, width, INPUTS, width, 1};
    }

    static int weightCount(int width) {
        return width * Arrays.stream(rows(width)).sum() + INPUTS;
    }

    /** The output starts at 0, so the layers add to the direct weights only what they have learnt. */
    static float[] randomWeights(int width, SplittableRandom random) {
        float[] weights = new float[weightCount(width)];
        int next = 0;
        for (int rows : Arrays.copyOf(rows(width), OUTPUT)) {
            for (int at = 0; at < rows * width; at++) {
                weights[next++] = (float) (random.nextGaussian() * 0.7 / Math.sqrt(rows));
            }
        }
        return weights;
    }

    /** The weights that {@link PriceNetwork} needs. */
    static float[] head(float[] weights, int width) {
        return Arrays.copyOfRange(weights, weights.length - (int) PriceNetwork.headLength(width), weights.length);
    }

    /** {@code [skill, width]}. */
    NDArray skillStates(NDArray weights) {
        return skillStates(matrices(weights));
    }

    /** Each expert's price in {@link DemandGraph#priceUnit}s, and from the direct weights alone if it is to be linear. */
    NDArray prices(NDArray weights, boolean linear) {
        NDList matrices = matrices(weights);
        NDArray direct = expertInputs.matMul(matrices.get(OUTPUT + 1));
        if (linear) {
            return direct;
        }
        NDArray first = Activation.relu(
                expertInputs.matMul(matrices.get(EXPERT_INPUT)).add(pass(expertsFromSkills, skillStates(matrices))));
        NDArray second = Activation.relu(first.matMul(matrices.get(HIDDEN)));
        return direct.add(second.matMul(matrices.get(OUTPUT).reshape(width)));
    }

    private NDArray skillStates(NDList matrices) {
        NDArray holders = pass(skillsFromExperts, Activation.relu(expertInputs.matMul(matrices.get(EXPERT_MESSAGE))));
        NDArray skills =
                Activation.relu(skillInputs.matMul(matrices.get(SKILL_INPUT)).add(holders));
        NDArray requests = Activation.relu(pass(requestsFromSkills, skills.matMul(matrices.get(REQUEST))));
        return skills.matMul(matrices.get(SKILL_OWN))
                .add(pass(skillsFromRequests, requests).matMul(matrices.get(SKILL_MESSAGE)));
    }

    private NDArray pass(DeviceMatrices edges, NDArray states) {
        return edges.times(states.reshape(1, -1, width)).reshape(-1, width);
    }

    private NDList matrices(NDArray weights) {
        int[] rows = rows(width);
        long[] cuts = new long[rows.length];
        for (int part = 0, end = 0; part < cuts.length; part++) {
            end += rows[part] * width;
            cuts[part] = end;
        }
        NDList parts = weights.split(cuts, 0);
        for (int part = 0; part < rows.length; part++) {
            parts.set(part, parts.get(part).reshape(rows[part], width));
        }
        return parts;
    }
}

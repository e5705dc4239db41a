package dev.muster.core.prices;

/**
 * A trained graph network's last round, from skills and requests to one expert. Training leaves the earlier rounds' result
 * in {@code skillStates}, so this needs no tensor library, and prices a newcomer as it does anyone else.
 *
 * @param means what is taken off each of the {@link ExpertInputs}
 * @param scales what each is then multiplied by
 * @param skillStates {@code width} numbers for each skill of the graph
 * @param head rows of {@code width}: one for each input, a bias, {@code width} for the second layer and one for the
 *     output. Then a direct weight for each input, and a constant
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PriceNetwork(
        DemandGraph demand, int width, float[] means, float[] scales, float[] skillStates, float[] head) {
    /** The inputs and a constant 1. */
    public static final int INPUTS = ExpertInputs.COUNT + 1;

    public PriceNetwork {
        if (width < 1
                || means.length != ExpertInputs.COUNT
                || scales.length != ExpertInputs.COUNT
                || skillStates.length != (long) demand.skills().size() * width
                || head.length != headLength(width)) {
            throw new IllegalArgumentException("its network's weights do not fit its shape");
        }
    }

    public static long headLength(int width) {
        return (INPUTS + width + 1L) * width + INPUTS;
    }

    /** The node's inputs as the layers take them. */
    public static float[] scaled(ExpertInputs.Node node, float[] means, float[] scales) {
        float[] inputs = new float[INPUTS];
        for (int at = 0; at < ExpertInputs.COUNT; at++) {
            inputs[at] = (node.inputs()[at] - means[at]) * scales[at];
        }
        inputs[ExpertInputs.COUNT] = 1;
        return inputs;
    }

    /** It may be negative. Someone with no skill in demand has no price. */
    public double price(ExpertInputs.Node node) {
        if (node.skills().length == 0) {
            return 0;
        }
        float[] inputs = scaled(node, means, scales);
        float[] first = new float[width];
        for (int at = 0; at < node.skills().length; at++) {
            addRow(first, node.shares()[at], skillStates, node.skills()[at]);
        }
        double price = 0;
        for (int input = 0; input < INPUTS; input++) {
            addRow(first, inputs[input], head, input);
            price += inputs[input] * head[head.length - INPUTS + input];
        }
        float[] second = new float[width];
        for (int unit = 0; unit < width; unit++) {
            addRow(second, Math.max(0, first[unit]), head, INPUTS + unit);
        }
        for (int unit = 0; unit < width; unit++) {
            price += Math.max(0, second[unit]) * head[(INPUTS + width) * width + unit];
        }
        return price * demand.priceUnit();
    }

    private void addRow(float[] sum, float factor, float[] matrix, int row) {
        for (int unit = 0; unit < width; unit++) {
            sum[unit] += factor * matrix[row * width + unit];
        }
    }
}

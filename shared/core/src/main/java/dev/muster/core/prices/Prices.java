package dev.muster.core.prices;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A price for each expert of one version of a pool: the value that a unit of their load for a day has for later tasks. */
public final class Prices {
    private final String model;
    private final double ceiling;
    /** By pool index; NaN until it is asked for, as a task looks at few of a large pool. Racing readers write alike. */
    private final float[] known;

    private final IntToDoubleFunction source;

    Prices(String model, double ceiling, int indexLimit, IntToDoubleFunction source) {
        this.model = model;
        this.ceiling = ceiling;
        this.source = source;
        known = new float[indexLimit];
        Arrays.fill(known, Float.NaN);
    }

    /** These prices, by pool index. The array must not change afterwards. */
    public static Prices of(String model, double[] prices) {
        return new Prices(model, Arrays.stream(prices).max().orElse(0), prices.length, expert -> prices[expert]);
    }

    /** The id of the model that gave them. */
    public String model() {
        return model;
    }

    /** No price is higher, but for rounding. */
    public double ceiling() {
        return ceiling;
    }

    /** Finite and not negative, whatever the model says. */
    public double of(int expert) {
        float price = known[expert];
        return price >= 0 ? price : compute(expert);
    }

    private float compute(int expert) {
        double raw = source.applyAsDouble(expert);
        float price = raw > 0 ? (float) Math.min(raw, Math.min(ceiling, Float.MAX_VALUE)) : 0;
        known[expert] = price;
        return price;
    }
}

package dev.muster.core.prices;

import dev.muster.core.Pool;
import dev.muster.core.numbers.Amounts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A rule that gives any expert a price, on whatever version of the pool.
 *
 * @param flat the price of an expert whom nothing else prices
 * @param byExpert prices by id
 * @param network if there is one, it prices everyone
 * @param ceiling no price is higher, so that an expert unlike any in training is not priced out of all work
 */
public record PriceModel(
        double flat, Map<String, Double> byExpert, @Nullable PriceNetwork network, double ceiling) {
    public static final PriceModel FREE = flat(0);

    public PriceModel {
        byExpert = Map.copyOf(byExpert);
        if (!Amounts.isValid(flat) || !Amounts.isValid(ceiling)) {
            throw new IllegalArgumentException("its prices are negative or not finite");
        }
    }

    public static PriceModel flat(double price) {
        return new PriceModel(price, Map.of(), null, price);
    }

    /** These prices, by pool index, for these experts, and their mean for anyone else. */
    public static PriceModel listed(Pool pool, double[] prices) {
        Map<String, Double> byExpert = new HashMap<>();
        pool.indices().forEach(expert -> byExpert.put(pool.id(expert), prices[expert]));
        return new PriceModel(
                pool.indices().mapToDouble(expert -> prices[expert]).average().orElse(0),
                byExpert,
                null,
                Arrays.stream(prices).max().orElse(0));
    }

    /** The prices of this pool's experts, under the model's id. */
    public Prices on(Pool pool, String id) {
        return new Prices(id, ceiling, pool.indexLimit(), pricing(pool));
    }

    /** An estimate of the memory that it takes. */
    public long bytes() {
        long bytes =
                byExpert.keySet().stream().mapToLong(id -> 80 + id.length()).sum();
        return network == null
                ? bytes
                : bytes
                        + network.demand().bytes()
                        + (long) Float.BYTES * (network.skillStates().length + network.head().length);
    }

    IntToDoubleFunction pricing(Pool pool) {
        if (network == null) {
            return byExpert.isEmpty() ? expert -> flat : expert -> byExpert.getOrDefault(pool.id(expert), flat);
        }
        PriceNetwork layers = network;
        ExpertInputs inputs = new ExpertInputs(layers.demand(), pool);
        return expert -> layers.price(inputs.of(expert));
    }
}

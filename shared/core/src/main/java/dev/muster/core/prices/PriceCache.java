package dev.muster.core.prices;

import dev.muster.core.Pool;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One model's prices as its pool changes. A patch costs new prices only for the experts whom patches touched. */
public final class PriceCache {
    private final PriceModel model;
    private final String id;
    private @Nullable Pool pool;
    private @Nullable Prices prices;
    /** By pool index, NaN until known: what the model says of the experts who are as the pool was built. */
    private float[] unpatched = {};

    public PriceCache(PriceModel model, String id) {
        this.model = model;
        this.id = id;
    }

    @SuppressWarnings("ReferenceEquality")
    public synchronized Prices on(Pool version) {
        if (prices != null && pool == version) {
            return prices;
        }
        PriceNetwork network = model.network();
        // A patch of edges changes the inputs of experts whom it does not list.
        boolean keeps = pool != null
                && pool.base() == version.base()
                && (network == null || !network.demand().countsPairs());
        if (!keeps) {
            unpatched = new float[version.indexLimit()];
            Arrays.fill(unpatched, Float.NaN);
        }
        float[] shared = unpatched;
        IntToDoubleFunction pricing = model.pricing(version);
        pool = version;
        prices = new Prices(id, model.ceiling(), version.indexLimit(), expert -> {
            if (version.patchedRow(expert) != null) {
                return pricing.applyAsDouble(expert);
            }
            if (Float.isNaN(shared[expert])) {
                shared[expert] = (float) pricing.applyAsDouble(expert);
            }
            return shared[expert];
        });
        return prices;
    }
}

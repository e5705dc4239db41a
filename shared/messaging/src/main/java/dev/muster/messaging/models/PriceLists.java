package dev.muster.messaging.models;

import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.prices.PriceCache;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.pools.StoredPool;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Applies the prices models of an index to this process's pools, and keeps what it has worked out. Thread-safe. */
public final class PriceLists {
    private final ModelIndex index;
    private final Pools pools;
    /** By model id. */
    private final Map<String, PriceCache> caches = new ConcurrentHashMap<>();

    public PriceLists(ModelIndex index, Pools pools) {
        this.index = index;
        this.pools = pools;
    }

    /** The prices for a request with these options; null with no model for them. */
    public @Nullable Prices of(StoredPool pool, Options options) {
        return index.prices(pool.name(), options).map(model -> of(pool, model)).orElse(null);
    }

    /** The prices of the pool's model with this id, or else of its newest; null if it has no such model. */
    public @Nullable Prices named(StoredPool pool, @Nullable String id) {
        return Arrays.stream(Objective.values())
                .flatMap(objective -> index.list(pool.name(), objective, ModelInfo.Kind.PRICES).stream())
                .filter(model -> id == null || id.equals(model.info().id()))
                .max(Comparator.comparing(model -> model.info().createdAt()))
                .map(model -> of(pool, model))
                .orElse(null);
    }

    /** A model of a deleted pool says nothing about a new one of the same name. */
    private @Nullable Prices of(StoredPool pool, StoredModel model) {
        StoredModel.Pricing pricing = model.pricing();
        if (pricing == null || model.info().poolVersion() < pools.deletedAt(pool.name())) {
            return null;
        }
        if (!caches.containsKey(model.info().id())) {
            caches.keySet().removeIf(id -> index.find(id).isEmpty());
        }
        return caches.computeIfAbsent(model.info().id(), id -> new PriceCache(pricing.model(), id))
                .on(pool.pool());
    }
}

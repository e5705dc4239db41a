package dev.muster.coordinator.http.exchange;

import static dev.muster.core.BadInputException.quote;

import io.vertx.ext.web.RoutingContext;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the sender of a request may touch.
 *
 * @param pools null for every pool
 */
public record Caller(@Nullable Set<String> pools) {
    public static final Caller UNLIMITED = new Caller(null);
    private static final String SLOT = "caller";

    /** Fails on a route that access control has not seen, so a forgotten check lets nobody in. */
    static Caller of(RoutingContext context) {
        Caller caller = context.get(SLOT);
        if (caller == null) {
            throw new IllegalStateException("the route is not guarded");
        }
        return caller;
    }

    public void attachTo(RoutingContext context) {
        context.put(SLOT, this);
    }

    public boolean mayUse(String pool) {
        return pools == null || pools.contains(pool);
    }

    /** Answers alike whether or not the pool exists. */
    public String allowed(String pool) {
        if (!mayUse(pool)) {
            throw new Refusal(403, "forbidden", "this API key may not use pool " + quote(pool));
        }
        return pool;
    }

    /** Callers with the same pools share idempotency keys, so a retry survives the rotation of an API key. */
    public String scope() {
        return pools == null ? "" : String.join("+", new TreeSet<>(pools));
    }
}

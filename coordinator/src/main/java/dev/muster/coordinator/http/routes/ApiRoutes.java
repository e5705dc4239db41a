package dev.muster.coordinator.http.routes;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.PATCH;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.messaging.protocol.JobEvent.Kind;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.function.Function;

/** The table of the routes under {@code /v1}. */
public final class ApiRoutes {
    private static final boolean STORES_NOTHING = false;

    /** Takes each route, with its path as OpenAPI writes it. */
    public interface Registry {
        /** A route that {@code stores} needs room on the disk. */
        void add(HttpMethod method, String path, boolean stores, Function<Exchange, Future<Void>> handler);

        /** Reads and deletions need next to no room. */
        default void add(HttpMethod method, String path, Function<Exchange, Future<Void>> handler) {
            add(method, path, !method.equals(GET) && !method.equals(DELETE), handler);
        }
    }

    private ApiRoutes() {}

    public static void register(Registry api) {
        // The router tries routes in turn, and these two take most requests.
        api.add(POST, "/v1/previews", STORES_NOTHING, JobRoutes::preview);
        api.add(POST, "/v1/jobs", JobRoutes::submit);

        api.add(GET, "/v1/pools", PoolRoutes::list);
        api.add(GET, "/v1/pools/{pool}", PoolRoutes::describe);
        api.add(PUT, "/v1/pools/{pool}", PoolRoutes::put);
        api.add(PATCH, "/v1/pools/{pool}", PoolRoutes::patch);
        api.add(DELETE, "/v1/pools/{pool}", PoolRoutes::delete);
        api.add(GET, "/v1/pools/{pool}/experts", SearchRoutes::experts);
        api.add(GET, "/v1/pools/{pool}/skills", SearchRoutes::skills);
        api.add(GET, "/v1/pools/{pool}/attributes", SearchRoutes::attributes);
        api.add(POST, "/v1/inspections", STORES_NOTHING, InspectionRoute::inspect);
        api.add(POST, "/v1/pools/{pool}/models", JobRoutes::train);

        api.add(POST, "/v1/pools/{pool}/bookings", BookingRoutes::book);
        api.add(GET, "/v1/pools/{pool}/bookings", BookingRoutes::list);
        api.add(GET, "/v1/pools/{pool}/bookings/{id}", BookingRoutes::read);
        api.add(DELETE, "/v1/pools/{pool}/bookings/{id}", BookingRoutes::release);
        api.add(POST, "/v1/pools/{pool}/bookings/{id}/confirm", BookingRoutes::confirm);
        api.add(POST, "/v1/pools/{pool}/bookings/{id}/replace", BookingRoutes::replace);

        api.add(GET, "/v1/jobs/{id}", JobRoutes::read);
        api.add(DELETE, "/v1/jobs/{id}", JobRoutes::cancel);
        api.add(GET, "/v1/jobs/{id}/events", JobRoutes::events);

        for (BatchRoutes routes :
                List.of(new BatchRoutes(Kind.BATCH, "batches"), new BatchRoutes(Kind.ALLOCATION, "allocations"))) {
            api.add(POST, routes.path(), routes::submit);
            api.add(GET, routes.path(), routes::list);
            api.add(GET, routes.path() + "/{id}", routes::read);
            api.add(DELETE, routes.path() + "/{id}", routes::cancel);
            api.add(GET, routes.path() + "/{id}/results", routes::results);
            api.add(GET, routes.path() + "/{id}/jobs", routes::jobs);
            api.add(GET, routes.path() + "/{id}/loads", routes::loads);
        }

        api.add(GET, "/v1/models", ModelRoutes::list);
        api.add(GET, "/v1/models/{id}", ModelRoutes::read);
        api.add(GET, "/v1/status", StatusRoute::read);
    }
}

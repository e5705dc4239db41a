package dev.muster.coordinator.http;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;

/** Times each request, by the template of its route and the class of its status, which are both few. */
final class HttpMetrics {
    private static final String SLOT = "route";
    private static final Route OTHER = new Route("any", "other");
    private static final Duration[] BUCKETS = LongStream.of(1, 5, 10, 25, 100, 500, 2500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** @param path a template, such as {@code /v1/jobs/{id}} */
    record Route(String method, String path) {
        void attachTo(RoutingContext context) {
            context.put(SLOT, this);
        }
    }

    private record Series(Route route, int statusClass) {}

    private final MeterRegistry registry;
    private final Map<Series, Timer> timers = new ConcurrentHashMap<>();
    private final AtomicInteger active = new AtomicInteger();

    HttpMetrics(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("muster.http.active.requests", active::get)
                .description("Requests being served, waits and streams included")
                .register(registry);
        announce(OTHER);
    }

    /** Makes the route's series exist before its first request. */
    void announce(Route route) {
        for (int statusClass : new int[] {2, 4, 5}) {
            timer(route, statusClass);
        }
    }

    void observe(RoutingContext context) {
        long start = System.nanoTime();
        active.incrementAndGet();
        context.addEndHandler(ended -> {
            active.decrementAndGet();
            timer(context.get(SLOT, OTHER), context.response().getStatusCode() / 100)
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        });
        context.next();
    }

    private Timer timer(Route route, int statusClass) {
        return timers.computeIfAbsent(
                new Series(route, statusClass),
                series -> Timer.builder("muster.http.requests")
                        .description("Time to answer a request, any wait included")
                        .tags("method", route.method(), "route", route.path(), "status", statusClass + "xx")
                        .serviceLevelObjectives(BUCKETS)
                        .register(registry));
    }
}

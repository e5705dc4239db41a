package dev.muster.coordinator.http;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Times each request, by the template of its route and the class of its status, which are both few. */
final class HttpMetrics {
    private static final String SLOT = "route";

    private static final Duration[] BUCKETS = LongStream.of(1, 5, 10, 25, 100, 500, 2500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** The timers of one route, by the class of the status. */
    final class RouteTimers {
        private final Tags tags;
        private final AtomicReferenceArray<@Nullable Timer> timers = new AtomicReferenceArray<>(10);

        private RouteTimers(String method, String path) {
            tags = Tags.of("method", method, "route", path);
            for (int statusClass : new int[] {2, 4, 5}) {
                timer(statusClass);
            }
        }

        void attachTo(RoutingContext context) {
            context.put(SLOT, this);
        }

        private Timer timer(int statusClass) {
            Timer timer = timers.get(statusClass);
            if (timer == null) {
                timer = Timer.builder("muster.http.requests")
                        .description("Time to answer a request, any wait included")
                        .tags(tags.and("status", statusClass + "xx"))
                        .serviceLevelObjectives(BUCKETS)
                        .register(registry);
                timers.set(statusClass, timer);
            }
            return timer;
        }
    }

    private final MeterRegistry registry;
    private final RouteTimers other;
    private final AtomicInteger active = new AtomicInteger();

    HttpMetrics(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("muster.http.active.requests", active::get)
                .description("Requests being served, waits and streams included")
                .register(registry);
        other = announce("any", "other");
    }

    /**
     * Makes the route's series exist before its first request.
     *
     * @param path a template, such as {@code /v1/jobs/{id}}
     */
    RouteTimers announce(String method, String path) {
        return new RouteTimers(method, path);
    }

    void observe(RoutingContext context) {
        long start = System.nanoTime();
        active.incrementAndGet();
        context.addEndHandler(ended -> {
            active.decrementAndGet();
            // A client that leaves before its answer has begun is neither a success nor this server's fault.
            boolean unanswered = ended.failed() && !context.response().headWritten();
            context.get(SLOT, other)
                    .timer(unanswered ? 4 : context.response().getStatusCode() / 100)
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        });
        context.next();
    }
}

package dev.muster.coordinator;

import static java.util.Objects.requireNonNull;

import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.StoredModel;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;

/**
 * The {@code muster_prices_*} series. Coordinators export them, as GNN workers may be scaled to none. No series may name
 * a pool, so each gives the worst case over all prices models, and 0 with none.
 */
final class PriceMetrics {
    private PriceMetrics() {}

    static void register(MeterRegistry registry, ModelIndex index) {
        Gauge.builder("muster.prices.models", () -> models(index).count())
                .description("Prices models in the registry")
                .register(registry);
        Gauge.builder(
                        "muster.prices.model.age",
                        () -> models(index)
                                .mapToDouble(
                                        model -> Duration.between(model.info().createdAt(), Instant.now())
                                                        .toMillis()
                                                / 1e3)
                                .max()
                                .orElse(0))
                .description("The age of the oldest prices model")
                .baseUnit("seconds")
                .register(registry);
        Gauge.builder(
                        "muster.prices.expected.gain",
                        () -> models(index)
                                .mapToDouble(model -> requireNonNull(model.pricing())
                                        .summary()
                                        .expectedGain())
                                .min()
                                .orElse(0))
                .description("The least share of value that a prices model gained on held-out tasks")
                .baseUnit("ratio")
                .register(registry);
    }

    private static Stream<StoredModel> models(ModelIndex index) {
        return index.list().stream().filter(model -> model.pricing() != null);
    }
}

package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Query;
import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.core.Filter;
import dev.muster.core.Pool;
import dev.muster.core.Profile;
import dev.muster.core.prices.Prices;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.formats.profiles.FilterText;
import dev.muster.formats.profiles.ProfileText;
import io.vertx.core.Future;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The routes that look into one pool: its experts, skills and attributes. */
final class SearchRoutes {
    private SearchRoutes() {}

    static Future<Void> experts(Exchange exchange) {
        Query query = exchange.query();
        String text = query.text("q", "");
        List<String> skills = query.all("skill");
        List<String> ids = query.all("id");
        Map<String, Double> levels = new LinkedHashMap<>();
        query.all("level", ProfileText::levels).forEach(levels::putAll);
        Map<String, Filter> where = query.all("where", FilterText::parse).stream()
                .reduce(FilterText::both)
                .orElse(Map.of());
        int offset = query.offset();
        int limit = query.limit();
        Documents.Item<PoolSearch.Member> item =
                (out, member) -> PoolJson.writeExpert(out, member.expert(), member.price());
        if (skills.stream().anyMatch(String::isBlank)) {
            return search(exchange, "experts", (pool, priced) -> new Page<>(0, List.of()), item);
        }
        Profile profile = new Profile(skills, levels, where, ids.isEmpty() ? null : ids);
        return search(
                exchange,
                "experts",
                (pool, priced) -> PoolSearch.experts(pool, text, profile, priced, offset, limit),
                item);
    }

    static Future<Void> skills(Exchange exchange) {
        Query query = exchange.query();
        String text = query.text("q", "");
        int offset = query.offset();
        int limit = query.limit();
        return search(
                exchange,
                "skills",
                (pool, priced) -> PoolSearch.skills(pool, text, priced, offset, limit),
                Binding::write);
    }

    static Future<Void> attributes(Exchange exchange) {
        int offset = exchange.query().offset();
        int limit = exchange.query().limit();
        String name = exchange.pool();
        return PoolRoutes.existing(exchange, name)
                .compose(stored -> exchange.slowly(() -> Json.bytes(generator -> Documents.writePage(
                        generator,
                        "attributes",
                        Page.of(AttributeSummary.of(stored.pool()), offset, limit),
                        Binding::write))))
                .compose(json -> exchange.send(200, json));
    }

    private static <T> Future<Void> search(
            Exchange exchange,
            String field,
            BiFunction<Pool, PoolSearch.@Nullable Priced, Page<T>> finder,
            Documents.Item<T> item) {
        String name = exchange.pool();
        String model = exchange.query().text("model");
        boolean byPrice = exchange.query().choice("sort", "default", "price").equals("price");
        // Only a request that depends on the prices waits for the registry, so searching works while Kafka is away.
        boolean needsPrices = byPrice || model != null;
        if (needsPrices) {
            exchange.backend().log().requireKafka();
        }
        return exchange.when(
                        needsPrices
                                ? exchange.backend().models().sync()
                                : CompletableFuture.<Void>completedFuture(null))
                .compose(synced -> PoolRoutes.existing(exchange, name))
                .compose(stored -> exchange.slowly(() -> {
                    Prices prices = exchange.backend().prices().named(stored, model);
                    if (prices == null && needsPrices) {
                        throw new Refusal(
                                404,
                                "unknown-model",
                                "pool " + quote(name) + " has no prices model"
                                        + (model == null ? "" : " " + quote(model)));
                    }
                    Page<T> page =
                            finder.apply(stored.pool(), prices == null ? null : new PoolSearch.Priced(prices, byPrice));
                    return Json.bytes(generator -> {
                        generator.writeStartObject();
                        Documents.writePageFields(generator, field, page, item);
                        Values.writeText(generator, "model", prices == null ? null : prices.model());
                        generator.writeEndObject();
                    });
                }))
                .compose(json -> exchange.send(200, json));
    }
}

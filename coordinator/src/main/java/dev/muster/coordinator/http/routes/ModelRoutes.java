package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.messaging.models.ModelIndex;
import dev.muster.messaging.models.ModelJson;
import dev.muster.messaging.models.ModelTopic;
import dev.muster.messaging.models.StoredModel;
import io.vertx.core.Future;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The routes under {@code /v1/models}. To a key that may not use its pool, a model does not exist. */
final class ModelRoutes {
    private ModelRoutes() {}

    static Future<Void> list(Exchange exchange) {
        String pool = exchange.query().text("pool");
        int offset = exchange.query().offset();
        int limit = exchange.query().limit();
        return current(exchange)
                .compose(index -> exchange.send(generator -> {
                    List<StoredModel> visible = index.list().stream()
                            .filter(model ->
                                    exchange.caller().mayUse(model.info().pool()))
                            .filter(model ->
                                    pool == null || pool.equals(model.info().pool()))
                            .toList();
                    Documents.writePage(
                            generator,
                            "models",
                            Page.of(visible, offset, limit),
                            (out, model) ->
                                    out.writeRawValue(ModelJson.summary(model).toString()));
                }));
    }

    static Future<Void> read(Exchange exchange) {
        String id = exchange.pathParameter("id");
        return current(exchange)
                .map(index -> index.find(id)
                        .filter(model -> exchange.caller().mayUse(model.info().pool()))
                        .orElseThrow(() -> new Refusal(404, "unknown-model", "there is no model " + quote(id))))
                .compose(model ->
                        exchange.slowly(() -> ModelJson.detail(model).toString().getBytes(StandardCharsets.UTF_8)))
                .compose(json -> exchange.send(200, json));
    }

    /** Reads to the end of the topic first, so that the model which a job names is always there. */
    private static Future<ModelIndex> current(Exchange exchange) {
        exchange.backend().log().requireKafka();
        ModelTopic models = exchange.backend().models();
        return exchange.when(models.sync()).map(synced -> models.index());
    }
}

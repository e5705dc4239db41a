package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Part;
import dev.muster.coordinator.http.exchange.Query;
import dev.muster.coordinator.http.exchange.Upload;
import dev.muster.coordinator.jobs.Intake;
import dev.muster.core.BadInputException;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.PoolFiles;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Source;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.pools.StoredPool;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes that list, describe, store, change and delete pools. */
final class PoolRoutes {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}._-]{0,127}");
    private static final Pattern ENTITY_TAG = Pattern.compile("(\"?)(\\d{1,18})\\1");

    private PoolRoutes() {}

    static Future<Void> list(Exchange exchange) {
        return exchange.send(generator -> {
            List<StoredPool> visible = pools(exchange).list().stream()
                    .filter(stored -> exchange.caller().mayUse(stored.name()))
                    .toList();
            generator.writeStartObject();
            Documents.writeList(
                    generator, "pools", visible, (out, stored) -> Binding.write(out, PoolSummary.of(stored, true)));
            generator.writeEndObject();
        });
    }

    /** Asks Kafka first, so that the version is fit for {@code If-Match} whichever coordinator took the last change. */
    static Future<Void> describe(Exchange exchange) {
        String name = exchange.pool();
        return existing(
                        exchange,
                        name,
                        pools(exchange).get(name) == null
                                || exchange.backend().cluster().isReachable())
                .compose(stored -> send(exchange, stored, true, List.of(), List.of()));
    }

    static Future<Void> put(Exchange exchange) {
        String name = exchange.pool();
        if (!NAME.matcher(name).matches()) {
            throw new BadInputException(
                    "invalid-value",
                    "a pool's name must be up to 128 letters, digits and the signs . _ -, and start with no . or -, but is "
                            + quote(name));
        }
        refuseIfMatch(exchange);
        exchange.backend().log().requireKafka();
        List<Reading> readings = new ArrayList<>();
        return exchange.withLargeBody((upload, executor) -> pools(exchange).put(name, read(exchange, upload, readings)))
                .compose(stored -> send(exchange, stored, true, readings, List.of()));
    }

    static Future<Void> patch(Exchange exchange) {
        String name = exchange.pool();
        Long ifMatch = ifMatch(exchange.header("If-Match"));
        exchange.query().refuseRest();
        exchange.backend().log().requireKafka();
        Limits limits = exchange.limits();
        return exchange.withSmallBody((upload, executor) -> {
                    Patch patch = upload.body().json(limits, parser -> PoolJson.readPatch(parser, limits));
                    StoredPool known = pools(exchange).get(name);
                    if (known != null) {
                        checkGrowth(known.pool(), patch, limits);
                    }
                    return pools(exchange)
                            .patch(name, patch, ifMatch)
                            .thenApply(stored -> Map.entry(stored, patch.warnings(stored.pool())));
                })
                .compose(patched -> send(exchange, patched.getKey(), false, List.of(), patched.getValue()));
    }

    static Future<Void> delete(Exchange exchange) {
        String name = exchange.pool();
        refuseIfMatch(exchange);
        exchange.backend().log().requireKafka();
        return exchange.when(pools(exchange)
                        .delete(name)
                        .thenCompose(existed -> existed
                                ? clearBookings(exchange, name).thenApply(cleared -> true)
                                : completedFuture(false)))
                .compose(existed -> {
                    if (!existed) {
                        throw Intake.unknownPool(name);
                    }
                    return exchange.response().setStatusCode(204).end();
                });
    }

    /** The pool as this coordinator has it, which asks Kafka only for one that it does not know. */
    static Future<StoredPool> existing(Exchange exchange, String name) {
        return existing(exchange, name, pools(exchange).get(name) == null);
    }

    private static Future<StoredPool> existing(Exchange exchange, String name, boolean askKafka) {
        if (askKafka) {
            exchange.backend().log().requireKafka();
        }
        CompletableFuture<Optional<StoredPool>> found =
                askKafka ? pools(exchange).latest(name) : pools(exchange).await(name, 0);
        return exchange.when(found).map(stored -> stored.orElseThrow(() -> Intake.unknownPool(name)));
    }

    static Pool read(Exchange exchange, Upload upload, List<Reading> readings) {
        Query query = exchange.query();
        Limits limits = exchange.limits();
        if (!upload.isMultipart() && upload.body().isJsonRequest()) {
            query.refuseRest();
            return upload.body().json(limits, parser -> PoolJson.read(parser, limits));
        }
        Importer importer = new Importer(query.readOptions(), limits, readings::add);
        PoolFiles files = new PoolFiles(
                upload.file("experts", "edges", "collaborations").source(),
                source(upload.optional("edges")),
                source(upload.optional("collaborations")),
                query.amount("collaborationScale"),
                query.amount("defaultPairCost"),
                query.amount("jaccardScale"));
        query.refuseRest();
        Pool pool = importer.pool(files);
        importer.checkNamedColumns();
        return pool;
    }

    private static @Nullable Source source(@Nullable Part part) {
        return part == null ? null : part.source();
    }

    /** Patches must not take a pool past what a PUT allows. Racing ones can overshoot by their own size at most. */
    private static void checkGrowth(Pool pool, Patch patch, Limits limits) {
        if ((long) pool.size() + patch.upsert().size() > limits.experts()
                || (long) pool.edgeCount() + patch.upsertEdges().size() > limits.edges()) {
            Pool after = pool.patched(patch);
            if (after.size() > Math.max(pool.size(), limits.experts())) {
                throw Limits.exceeded("the number of experts", "experts", limits.experts());
            }
            if (after.edgeCount() > Math.max(pool.edgeCount(), limits.edges())) {
                throw Limits.exceeded("the number of edges", "edges", limits.edges());
            }
        }
    }

    private static @Nullable Long ifMatch(@Nullable String header) {
        if (header == null || header.strip().equals("*")) {
            return null;
        }
        Matcher tag = ENTITY_TAG.matcher(header.strip());
        if (!tag.matches()) {
            throw new BadInputException(
                    "invalid-value", "If-Match must be one version, such as \"12\", but is " + quote(header));
        }
        return Long.valueOf(tag.group(2));
    }

    private static void refuseIfMatch(Exchange exchange) {
        if (exchange.header("If-Match") != null) {
            throw new BadInputException("unsupported", "If-Match works with PATCH alone");
        }
    }

    private static Future<Void> send(
            Exchange exchange, StoredPool stored, boolean countSkills, List<Reading> readings, List<String> warnings) {
        exchange.response().putHeader("ETag", "\"" + stored.version() + "\"");
        return exchange.send(generator -> {
            generator.writeStartObject();
            Binding.writeFields(generator, PoolSummary.of(stored, countSkills));
            Documents.writeFiles(generator, readings);
            if (!warnings.isEmpty()) {
                Values.writeTexts(generator, "warnings", warnings);
            }
            generator.writeEndObject();
        });
    }

    private static CompletableFuture<?> clearBookings(Exchange exchange, String name) {
        Bookings bookings = exchange.backend().cluster().bookings();
        return bookings.sync()
                .thenCompose(read -> bookings.clear(name, pools(exchange).deletedAt(name)));
    }

    private static Pools pools(Exchange exchange) {
        return exchange.backend().cluster().pools();
    }
}

package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Part;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.coordinator.jobs.index.JobIndex;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.Allocation;
import dev.muster.core.Task;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.documents.RequestJson;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.formats.table.Source;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent.Kind;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /v1/batches} or {@code /v1/allocations}, which differ only in how they show the whole. */
final class BatchRoutes {
    private static final int PAGE_BYTES = 8 << 20;

    private final Kind kind;
    private final String collection;

    BatchRoutes(Kind kind, String collection) {
        this.kind = kind;
        this.collection = collection;
    }

    String path() {
        return "/v1/" + collection;
    }

    Future<Void> submit(Exchange exchange) {
        long waitMs = exchange.query().waitMs();
        boolean teams = wantsTeams(exchange);
        List<Reading> readings = new ArrayList<>();
        return exchange.withLargeBody((upload, executor) ->
                        !upload.isMultipart() && upload.body().isJsonRequest()
                                ? submitJson(exchange, upload.body(), executor)
                                : submitFile(exchange, upload.file("tasks").source(), readings, executor))
                .compose(run -> Runs.awaitEnd(exchange, run, waitMs))
                .compose(run -> send(exchange, Runs.statusOfSubmitted(exchange, run, waitMs), run, teams, readings));
    }

    Future<Void> list(Exchange exchange) {
        String pool = exchange.query().text("pool");
        String after = exchange.query().text("after");
        int limit = exchange.query().limit();
        return exchange.send(generator -> {
            JobIndex index = index(exchange);
            Run last = after == null ? null : index.find(after);
            // Whatever is older than a forgotten run is forgotten too.
            List<Run> runs = after != null && (last == null || !isListed(exchange, last, null))
                    ? List.of()
                    : index.recent(kind, last, run -> isListed(exchange, run, pool), limit + 1);
            generator.writeStartObject();
            Documents.writeList(
                    generator,
                    collection,
                    runs.subList(0, Math.min(limit, runs.size())),
                    (out, run) -> Binding.write(out, RunSummary.of(run)));
            Values.writeText(
                    generator, "next", runs.size() > limit ? runs.get(limit - 1).id() : null);
            generator.writeEndObject();
        });
    }

    Future<Void> read(Exchange exchange) {
        long waitMs = exchange.query().waitMs();
        boolean teams = wantsTeams(exchange);
        return Runs.find(exchange, kind)
                .compose(run -> Runs.awaitEnd(exchange, run, waitMs))
                .compose(run -> send(exchange, 200, run, teams, List.of()));
    }

    Future<Void> cancel(Exchange exchange) {
        boolean teams = wantsTeams(exchange);
        return Runs.find(exchange, kind)
                .compose(run -> exchange.when(exchange.backend().log().cancel(run)))
                .compose(run -> send(exchange, 200, run, teams, List.of()));
    }

    Future<Void> results(Exchange exchange) {
        String accept = exchange.header("Accept");
        boolean csv = (accept != null && accept.startsWith("text/csv"))
                ? exchange.query().choice("format", "csv", "ndjson").equals("csv")
                : exchange.query().choice("format", "ndjson", "csv").equals("csv");
        FeedFormat table = exchange.query().choice("seats", "false", "true").equals("true")
                ? FeedFormat.CSV_WITH_SEATS
                : FeedFormat.CSV;
        int offset = exchange.query().offset();
        return Runs.find(exchange, kind).compose(run -> {
            if (csv) {
                exchange.response()
                        .putHeader("Content-Disposition", "attachment; filename=\"" + kind + "-" + run.id() + ".csv\"");
            }
            return FeedStream.send(exchange, run, offset, csv ? table : FeedFormat.NDJSON);
        });
    }

    Future<Void> jobs(Exchange exchange) {
        int offset = exchange.query().offset();
        int limit = exchange.query().limit();
        return Runs.find(exchange, kind)
                .compose(run -> exchange.send(generator -> {
                    List<byte[]> jobs =
                            index(exchange).feed(run, offset, limit, PAGE_BYTES).split();
                    Documents.writePage(generator, "jobs", new Page<>(run.feedLength(), jobs), Documents::writeRaw);
                }));
    }

    Future<Void> loads(Exchange exchange) {
        int offset = exchange.query().offset();
        int limit = exchange.query().limit();
        return Runs.find(exchange, kind)
                .compose(run -> exchange.slowly(() -> {
                    StoredPool stored = exchange.backend()
                            .cluster()
                            .pools()
                            .get(run.header().pool());
                    Page<Loads.Load> page = Page.of(
                            Loads.of(run, index(exchange), stored == null ? null : stored.pool()), offset, limit);
                    return Json.bytes(generator -> Documents.writePage(generator, "loads", page, Binding::write));
                }))
                .compose(json -> exchange.send(200, json));
    }

    private CompletableFuture<Run> submitJson(Exchange exchange, Part body, Executor executor) {
        Limits limits = exchange.limits();
        return Runs.submit(
                exchange, kind, readJson(body, limits, null), sink -> readJson(body, limits, sink), executor);
    }

    private RequestSettings readJson(Part body, Limits limits, @Nullable Consumer<Task> sink) {
        return body.json(
                limits,
                parser -> kind == Kind.ALLOCATION
                        ? RequestJson.readAllocation(parser, limits, sink)
                        : RequestJson.readBatch(parser, limits, sink));
    }

    private CompletableFuture<Run> submitFile(
            Exchange exchange, Source file, List<Reading> readings, Executor executor) {
        Importer importer = new Importer(exchange.query().readOptions(), exchange.limits(), readings::add);
        RequestSettings request =
                RequestJson.fromParameters(exchange.query().rest(), kind == Kind.ALLOCATION, exchange.limits());
        StoredPool known =
                exchange.backend().cluster().pools().get(exchange.caller().allowed(request.pool()));
        if (known != null) {
            importer.forPool(known.pool());
        }
        Submission.Tasks tasks = sink -> {
            readings.clear();
            importer.tasks(file, sink);
            importer.checkNamedColumns();
        };
        return Runs.submit(exchange, kind, request, tasks, executor);
    }

    private Future<Void> send(Exchange exchange, int status, Run run, boolean teams, List<Reading> readings) {
        byte[] summary = Json.bytes(generator -> {
            generator.writeStartObject();
            if (kind == Kind.BATCH) {
                Binding.writeFields(generator, RunSummary.of(run));
            } else {
                generator.writeFieldName("summary");
                Binding.write(generator, RunSummary.of(run));
            }
            Documents.writeFiles(generator, readings);
            generator.writeEndObject();
        });
        if (kind == Kind.BATCH) {
            return exchange.send(status, summary);
        }
        return exchange.quickly(() -> {
                    byte[] allocation = index(exchange).allocation(run);
                    return Documents.joined(teams ? allocation : withoutTeams(allocation), summary);
                })
                .compose(json -> exchange.send(status, json));
    }

    private static byte[] withoutTeams(byte[] json) {
        AllocationJob job = Json.readOwn(json, JobJson::readAllocation);
        Allocation whole = job.allocation();
        Allocation bare = new Allocation(
                whole.status(),
                whole.value(),
                whole.bound(),
                whole.optimal(),
                whole.solveMs(),
                whole.reason(),
                List.of());
        return Json.bytes(generator -> JobJson.writeAllocation(generator, job.withAllocation(bare)));
    }

    private boolean wantsTeams(Exchange exchange) {
        return kind == Kind.ALLOCATION
                && exchange.query().choice("teams", "true", "false").equals("true");
    }

    private static boolean isListed(Exchange exchange, Run run, @Nullable String pool) {
        return exchange.caller().mayUse(run.header().pool())
                && (pool == null || pool.equals(run.header().pool()));
    }

    private static JobIndex index(Exchange exchange) {
        return exchange.backend().log().index();
    }
}

package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Part;
import dev.muster.coordinator.http.exchange.Query;
import dev.muster.coordinator.http.exchange.Refusal;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.formats.JobRequest;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.documents.RequestJson;
import dev.muster.messaging.protocol.JobEvent.Kind;
import dev.muster.messaging.protocol.MemberId;
import io.vertx.core.Future;

/** The routes under {@code /v1/jobs}, and the training of a pool model, which is a job too. */
final class JobRoutes {
    private JobRoutes() {}

    static Future<Void> submit(Exchange exchange) {
        long waitMs = exchange.query().waitMs();
        Limits limits = exchange.limits();
        Future<Run> accepted = exchange.withSmallBody((upload, executor) -> {
            JobRequest job = upload.body().json(limits, parser -> RequestJson.readJob(parser, limits));
            // Checking one task is quick enough for any thread, which saves the job two hand-overs.
            return Runs.submit(
                    exchange,
                    Kind.JOB,
                    job.request(),
                    sink -> sink.accept(job.task()),
                    upload.isSmall() ? Runnable::run : executor);
        });
        return answer(exchange, accepted, waitMs);
    }

    static Future<Void> preview(Exchange exchange) {
        // Taken and not used, so that a client can switch between a job and its preview by the path alone.
        exchange.query().waitMs();
        exchange.query().refuseRest();
        Limits limits = exchange.limits();
        return exchange.receiveSmallBody(upload -> {
                    Part body = upload.body();
                    return exchange.whileConnected(exchange.backend().previews().answer(() -> {
                        JobRequest job = body.json(limits, parser -> RequestJson.readJob(parser, limits));
                        exchange.caller().allowed(job.request().pool());
                        return job;
                    }));
                })
                .compose(json -> exchange.send(200, json));
    }

    static Future<Void> train(Exchange exchange) {
        String pool = exchange.pool();
        long waitMs = exchange.query().waitMs();
        Limits limits = exchange.limits();
        Future<Run> accepted = exchange.withLargeBody((upload, executor) -> {
            Part body = upload.body();
            RequestSettings request = body.json(limits, parser -> RequestJson.readTraining(parser, pool, limits, null));
            Submission.Tasks tasks =
                    sink -> body.json(limits, parser -> RequestJson.readTraining(parser, pool, limits, sink));
            return Runs.submit(exchange, Kind.TRAINING, request, tasks, executor);
        });
        return answer(exchange, accepted, waitMs);
    }

    static Future<Void> read(Exchange exchange) {
        long waitMs = exchange.query().waitMs();
        MemberId member = MemberId.parse(exchange.pathParameter("id"));
        if (member != null) {
            return readMember(exchange, member.run(), member.index(), waitMs);
        }
        return Runs.find(exchange, Kind.JOB)
                .compose(run -> Runs.awaitEnd(exchange, run, waitMs))
                .compose(run -> exchange.send(200, run.job()));
    }

    static Future<Void> cancel(Exchange exchange) {
        return single(exchange)
                .compose(run -> exchange.when(exchange.backend().log().cancel(run)))
                .compose(run -> exchange.send(200, run.job()));
    }

    static Future<Void> events(Exchange exchange) {
        String lastSeen = exchange.header("Last-Event-ID");
        int from = lastSeen == null ? 0 : Query.count("Last-Event-ID", lastSeen, 0, Integer.MAX_VALUE);
        return single(exchange).compose(run -> {
            if (run.hasEnded() && from >= run.feedLength()) {
                // The one answer at which a browser stops connecting again.
                return exchange.response().setStatusCode(204).end();
            }
            return FeedStream.send(exchange, run, from, FeedFormat.EVENTS);
        });
    }

    private static Future<Run> single(Exchange exchange) {
        if (MemberId.parse(exchange.pathParameter("id")) != null) {
            throw new Refusal(
                    400, "unsupported", "a job of a batch or an allocation is cancelled and followed with the whole");
        }
        return Runs.find(exchange, Kind.JOB);
    }

    private static Future<Void> readMember(Exchange exchange, String id, int index, long waitMs) {
        JobLog log = exchange.backend().log();
        return Runs.find(
                        exchange,
                        Kind.JOB,
                        id,
                        run -> !run.isSingle() && index < run.header().count())
                .compose(run -> exchange.whileConnected(
                        log.await(run, latest -> latest.hasEnded() || latest.hasEnded(index), waitMs)))
                .compose(run -> exchange.quickly(
                        () -> log.index().job(run, index).orElseThrow(() -> Runs.unknown(exchange, Kind.JOB))))
                .compose(json -> exchange.send(200, json));
    }

    static Future<Void> answer(Exchange exchange, Future<Run> accepted, long waitMs) {
        return accepted.compose(run -> Runs.awaitEnd(exchange, run, waitMs))
                .compose(run -> exchange.send(Runs.statusOfSubmitted(exchange, run, waitMs), run.job()));
    }
}

package dev.muster.coordinator.http.routes;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.TryLaterException;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;

/**
 * Sends a run's feed as it grows, and closes after its last entry. It reads from the index only when the socket has
 * room, so a slow reader costs one piece of heap however much is waiting.
 */
final class FeedStream {
    private static final int PIECE_BYTES = 128 << 10;
    private static final long HEARTBEAT_MS = 15_000;

    private record Piece(int entries, Buffer bytes) {}

    private final Exchange exchange;
    private final HttpServerResponse response;
    private final JobLog log;
    private final FeedFormat format;
    private final Promise<Void> done = Promise.promise();
    private Run run;
    private int position;

    private FeedStream(Exchange exchange, Run run, int position, FeedFormat format) {
        this.exchange = exchange;
        this.response = exchange.response();
        this.log = exchange.backend().log();
        this.run = run;
        this.position = position;
        this.format = format;
    }

    static Future<Void> send(Exchange exchange, Run run, int from, FeedFormat format) {
        FeedStream stream = new FeedStream(exchange, run, from, format);
        stream.response
                .setChunked(true)
                .putHeader("Content-Type", format.mediaType())
                .putHeader("X-Accel-Buffering", "no")
                .writeHead();
        stream.write(format.head());
        stream.next();
        return stream.done.future();
    }

    private void next() {
        if (response.closed()) {
            done.tryComplete();
        } else if (response.writeQueueFull()) {
            response.drainHandler(drained -> {
                response.drainHandler(null);
                next();
            });
        } else if (position < run.feedLength()) {
            exchange.quickly(this::read).onFailure(done::tryFail).onSuccess(piece -> {
                position += piece.entries;
                response.write(piece.bytes);
                next();
            });
        } else if (run.hasEnded()) {
            response.end().onComplete(done);
        } else if (System.currentTimeMillis() >= log.index().forgetAt(run)) {
            done.tryFail(forgotten());
        } else {
            awaitMore();
        }
    }

    private Piece read() {
        FeedLines lines = log.index().feed(run, position, Integer.MAX_VALUE, PIECE_BYTES);
        if (lines.count() == 0) {
            throw forgotten();
        }
        return new Piece(lines.count(), format.render(run, position, lines));
    }

    private void awaitMore() {
        int sent = position;
        exchange.whileConnected(log.await(run, latest -> latest.hasEnded() || latest.feedLength() > sent, HEARTBEAT_MS))
                .onFailure(done::tryFail)
                .onSuccess(latest -> {
                    run = latest;
                    if (run.feedLength() <= sent) {
                        write(format.heartbeat());
                    }
                    next();
                });
    }

    private void write(String text) {
        if (!text.isEmpty()) {
            response.write(text);
        }
    }

    private static TryLaterException forgotten() {
        return TryLaterException.unavailable("the results were forgotten while they were being read");
    }
}

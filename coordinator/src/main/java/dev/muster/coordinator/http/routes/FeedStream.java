package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;

import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.jobs.JobLog;
import dev.muster.coordinator.jobs.TryLaterException;
import dev.muster.coordinator.jobs.lifecycle.FeedLines;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.formats.Durations;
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
    private static final long SHORTEST_HEARTBEAT_MS = 100;
    private static final long LONGEST_HEARTBEAT_MS = 3_600_000;

    private record Piece(int entries, Buffer bytes) {}

    private final Exchange exchange;
    private final HttpServerResponse response;
    private final JobLog log;
    private final FeedFormat format;
    private final long quietMs;
    private final String heartbeat;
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
        String asked = exchange.query().text("heartbeat");
        quietMs = asked == null ? HEARTBEAT_MS : interval(asked);
        heartbeat = asked != null || format.hasComments() ? format.heartbeat() : "";
    }

    static Future<Void> send(Exchange exchange, Run run, int from, FeedFormat format) {
        FeedStream stream = new FeedStream(exchange, run, from, format);
        stream.response.putHeader("Content-Type", format.mediaType()).putHeader("X-Accel-Buffering", "no");
        if (exchange.isHead()) {
            return stream.response.end();
        }
        stream.response.setChunked(true).writeHead();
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
        exchange.whileConnected(log.await(run, latest -> latest.hasEnded() || latest.feedLength() > sent, quietMs))
                .onFailure(done::tryFail)
                .onSuccess(latest -> {
                    run = latest;
                    if (run.feedLength() <= sent) {
                        write(heartbeat);
                    }
                    next();
                });
    }

    private void write(String text) {
        if (!text.isEmpty()) {
            response.write(text);
        }
    }

    private static long interval(String asked) {
        long millis = Durations.millis("heartbeat", asked);
        if (millis < SHORTEST_HEARTBEAT_MS || millis > LONGEST_HEARTBEAT_MS) {
            throw new BadInputException("invalid-value", "heartbeat must be from 100ms to 1h, but is " + quote(asked));
        }
        return millis;
    }

    private static TryLaterException forgotten() {
        return TryLaterException.unavailable("the results were forgotten while they were being read");
    }
}

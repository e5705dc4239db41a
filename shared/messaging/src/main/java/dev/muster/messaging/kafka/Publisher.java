package dev.muster.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.AsyncProducer.Tuning;
import dev.muster.messaging.protocol.Cancel;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Messages;
import dev.muster.messaging.protocol.Outline;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Writes to Kafka and never blocks. A future completes once every in-sync replica has the record, on a thread that
 * must not be held up, or fails with {@link UnavailableException}. Only an awaited future orders two records.
 */
public final class Publisher {
    /** The size of the parts into which a large value is cut. */
    public static final int PART_BYTES = 512 << 10;

    /** The header of a request that a worker has published again, and that may therefore exist twice. */
    public static final String AGAIN = "again";

    /** Larger records take the bulk producer, so that a single job never waits behind them. */
    private static final int LARGEST_QUICK = 8 << 10;

    private enum Route {
        /** Through the quick producer if it is small. */
        BY_SIZE,
        /** The same, and to one partition with those that leave at the same time. */
        ANY_PARTITION,
        BULK
    }

    /** A broker answers a connection in turn, so sending further ahead would only make each request smaller. */
    private static final Tuning QUICK = new Tuning("quick", "none", 128 << 10, 1, 10);
    /** A slot is sent the whole batch of each chunk that it takes, so chunks do not share one. */
    private static final Tuning BULK = new Tuning("bulk", "lz4", 16 << 10, 5, 0);
    /** For large events. Every coordinator reads them all, and pays for each fetch. */
    private static final Tuning EVENTS = new Tuning("events", "lz4", 768 << 10, 5, 50);

    private static final ThreadLocal<Boolean> TOGETHER = ThreadLocal.withInitial(() -> false);

    private final KafkaSettings settings;
    private final BooleanSupplier racersPileUp;
    private final AsyncProducer quick;
    private final AsyncProducer bulk;
    private final AsyncProducer events;

    Publisher(KafkaSettings settings, BooleanSupplier racersPileUp, MeterRegistry registry) {
        this.racersPileUp = racersPileUp;
        this.settings = settings;
        quick = new AsyncProducer(settings, QUICK, registry);
        bulk = new AsyncProducer(settings, BULK, registry);
        events = new AsyncProducer(settings, EVENTS, registry);
    }

    /**
     * Lets the events and single jobs that this thread sends meanwhile share requests to Kafka. They leave when
     * {@code sends} returns, or after some milliseconds if it is slow.
     */
    public void together(Runnable sends) {
        boolean outer = TOGETHER.get();
        TOGETHER.set(true);
        try {
            sends.run();
        } finally {
            TOGETHER.set(outer);
            if (!outer) {
                quick.release();
                events.release();
            }
        }
    }

    /** Sends a new request to its first lane. A portfolio goes to both kinds of worker, as two racers. */
    public CompletableFuture<Position> send(Request request) {
        if (request instanceof Request.Replace) {
            return sendToOwner(request);
        }
        if (request instanceof Request.Solve && request.ticket().holds()) {
            // The owner has only the exact search. Another solver's team comes to it as a slow hold's does.
            return request.ticket().options().solver().isExact()
                    ? sendToOwner(request)
                    : send(Worker.QUBO, Lane.LONG, request);
        }
        if (!(request instanceof Request.Solve solve)) {
            return send(request instanceof Request.Train ? Worker.GNN : Worker.QUBO, Lane.LONG, request);
        }
        Lane lane = solve.batch() ? Lane.BULK : Lane.FAST;
        Worker worker = solve.ticket().options().solver().worker();
        if (worker != Worker.BOTH) {
            return send(worker, lane, solve);
        }
        CompletableFuture<Position> exact = send(Worker.QUBO, lane, racer(solve, SolverName.AUTO));
        if (!suitsNetworks(solve) || racersPileUp.getAsBoolean()) {
            return exact;
        }
        return exact.thenCombine(send(Worker.GNN, lane, racer(solve, SolverName.GNN)), (first, second) -> first);
    }

    public CompletableFuture<Position> send(Worker worker, Lane lane, Request request) {
        return send(worker, lane, request, List.of());
    }

    /** Sends a request that a worker has held, or a part of it, with the header {@link #AGAIN}. */
    public CompletableFuture<Position> sendAgain(Worker worker, Lane lane, Request request) {
        return send(worker, lane, request, List.of(new RecordHeader(AGAIN, new byte[0])));
    }

    private CompletableFuture<Position> send(Worker worker, Lane lane, Request request, List<Header> headers) {
        String key = request instanceof Request.Solve solve
                ? solve.jobId(0)
                : request.ticket().id();
        // Work that is handed back is meant for several slots, and so is spread by its keys.
        Route route = lane == Lane.BULK
                ? Route.BULK
                : lane == Lane.FAST && headers.isEmpty() ? Route.ANY_PARTITION : Route.BY_SIZE;
        return sendAnySize(settings.topic(worker, lane), key, request.encode(), headers, route);
    }

    /** Sends a lane's record to the end of its partition, as it is. */
    public CompletableFuture<Position> sendCopy(ConsumerRecord<byte[], byte[]> record) {
        return bulk.add(
                new ProducerRecord<>(
                        record.topic(),
                        record.partition(),
                        record.timestamp(),
                        record.key(),
                        record.value(),
                        record.headers()),
                false,
                false);
    }

    /** Sends a request to the worker that takes its pool's holds in turn. */
    public CompletableFuture<Position> sendToOwner(Request request) {
        return sendAnySize(
                settings.topic(Topic.HOLDS), request.ticket().pool(), request.encode(), List.of(), Route.BY_SIZE);
    }

    public CompletableFuture<Position> sendBookingEvent(String pool, byte[] event) {
        return sendAnySize(settings.topic(Topic.BOOKING_EVENTS), pool, event, List.of(), Route.BULK);
    }

    public CompletableFuture<Position> send(JobEvent event) {
        JobEvent.Encoded encoded = event.encodeWithOutline();
        List<Header> headers =
                encoded.outline() == null ? List.of() : List.of(new RecordHeader(Outline.HEADER, encoded.outline()));
        return sendAnySize(
                settings.topic(Topic.JOBS),
                event.id(),
                encoded.message(),
                headers,
                event instanceof JobEvent.Queued ? Route.BULK : Route.BY_SIZE);
    }

    public CompletableFuture<Position> send(Cancel cancel) {
        return send(Topic.CONTROL, cancel.id(), cancel.encode());
    }

    /** Writes one record of less than a megabyte, or a tombstone. */
    public CompletableFuture<Position> send(Topic topic, String key, byte @Nullable [] value) {
        return (value == null || value.length > LARGEST_QUICK ? bulk : quick)
                .add(record(topic, key, value), false, false);
    }

    /**
     * Keeps a request that cannot be worked on, with headers that say where it was and why.
     *
     * @param value the record's own, or the part of it that is given up
     */
    public CompletableFuture<Position> sendDeadLetter(
            ConsumerRecord<byte[], byte[]> record, byte @Nullable [] value, String reason, Map<String, String> more) {
        Map<String, String> headers = new HashMap<>(more);
        headers.put("reason", Messages.shortened(reason));
        headers.put("topic", record.topic());
        headers.put("partition", String.valueOf(record.partition()));
        headers.put("offset", String.valueOf(record.offset()));
        return sendDeadLetter(record.key(), value, headers);
    }

    private CompletableFuture<Position> sendDeadLetter(
            byte @Nullable [] key, byte @Nullable [] value, Map<String, String> headers) {
        if (value != null && value.length > Payloads.LARGEST_INLINE) {
            return Payloads.store(this, value).thenCompose(reference -> sendDeadLetter(key, reference, headers));
        }
        boolean keyFits = key == null || key.length <= LARGEST_QUICK;
        ProducerRecord<byte[], byte[]> letter =
                new ProducerRecord<>(settings.topic(Topic.DEAD_LETTERS), keyFits ? key : null, value);
        headers.forEach((name, text) -> letter.headers().add(name, text.getBytes(UTF_8)));
        return bulk.add(letter, false, false);
    }

    /** Writes one part of a large value. */
    public CompletableFuture<Position> sendBulk(Topic topic, String key, byte[] value) {
        return bulk.add(record(topic, key, value), false, false);
    }

    void close(Duration limit) {
        bulk.close(limit);
        events.close(limit);
        quick.close(limit);
    }

    private ProducerRecord<byte[], byte[]> record(Topic topic, String key, byte @Nullable [] value) {
        return new ProducerRecord<>(settings.topic(topic), topic == Topic.JOBS ? null : 0, key.getBytes(UTF_8), value);
    }

    private CompletableFuture<Position> sendAnySize(
            String topic, String key, byte[] message, List<Header> headers, Route route) {
        if (message.length > Payloads.LARGEST_INLINE) {
            return Payloads.store(this, message)
                    .thenCompose(reference -> sendAnySize(topic, key, reference, headers, Route.BULK));
        }
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(topic, null, key.getBytes(UTF_8), message, headers);
        if (route != Route.BULK && message.length <= LARGEST_QUICK) {
            return quick.add(record, route == Route.ANY_PARTITION, TOGETHER.get());
        }
        return topic.equals(settings.topic(Topic.JOBS))
                ? events.add(record, false, TOGETHER.get())
                : bulk.add(record, false, false);
    }

    /** In a chunk of mixed tasks, the GNN worker refuses those with roles or rules one by one. */
    private static boolean suitsNetworks(Request.Solve solve) {
        Options options = solve.ticket().options();
        return SolverName.GNN.expresses(options.objective())
                && options.goal() == Goal.VALUE
                && solve.tasks().stream()
                        .anyMatch(task -> task.roles().isEmpty() && task.rules().isEmpty());
    }

    private static Request.Solve racer(Request.Solve solve, SolverName solver) {
        Ticket ticket = solve.ticket();
        return new Request.Solve(
                ticket.withOptions(ticket.options().toBuilder().solver(solver).build()),
                solve.batch(),
                solve.first(),
                solve.tasks(),
                true,
                solve.history());
    }
}

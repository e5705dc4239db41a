package dev.muster.messaging.worker;

import dev.muster.messaging.kafka.Failures;
import dev.muster.messaging.kafka.Position;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.TaskRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Everything that is published for one record. The record is accepted only once Kafka has all of it. */
final class Reply {
    private static final Logger LOG = LoggerFactory.getLogger(Reply.class);

    private final PollRunner runner;
    private final Lease lease;
    private final Publisher publisher;
    private final List<CompletableFuture<Position>> writes = new ArrayList<>();
    private CompletableFuture<Void> letters = CompletableFuture.completedFuture(null);

    Reply(PollRunner runner, Lease lease) {
        this.runner = runner;
        this.lease = lease;
        publisher = runner.context().cluster().publisher();
    }

    /** Publishes what {@code content} adds, unless the record has passed on: its new holder had the whole time. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outcome is the lease's verdict.
    void send(Consumer<Reply> content) {
        if (lease.isLost()) {
            lease.verdict.complete(AcknowledgeType.RELEASE);
            return;
        }
        try {
            content.accept(this);
        } catch (RuntimeException | OutOfMemoryError failure) {
            writes.add(CompletableFuture.failedFuture(failure));
        }
        CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new)).whenComplete((stored, failure) -> {
            if (failure != null) {
                LOG.warn("A request will be delivered again: {}", Failures.describe(failure));
            }
            lease.verdict.complete(failure == null ? AcknowledgeType.ACCEPT : AcknowledgeType.RELEASE);
        });
    }

    /** An event waits for the dead letters before it, so that no client sees a failure that workers cannot know of. */
    void event(JobEvent event) {
        writes.add(letters.thenCompose(stored -> publisher.send(event)));
    }

    /** Publishing a request again spends none of the deliveries that the broker allows a record. */
    void again(Lane lane, Request request) {
        if (lane == runner.lane()) {
            runner.context().metrics().of(lane).handedBack().increment();
        }
        writes.add(runner.context()
                .admission()
                .afterFetches()
                .thenCompose(quiet -> publisher.sendAgain(runner.context().worker(), lane, request)));
    }

    void toOwner(Request request) {
        writes.add(publisher.sendToOwner(request));
    }

    void againInPieces(Lane lane, Request request, int pieces) {
        if (!(request instanceof Request.Solve solve)) {
            again(lane, request);
            return;
        }
        int count = solve.tasks().size();
        int size = (count + pieces - 1) / pieces;
        for (int from = 0; from < count; from += size) {
            again(lane, solve.slice(from, Math.min(count, from + size)));
        }
    }

    /** @param tasks those that no worker may run again, if any */
    void deadLetter(byte @Nullable [] value, String reason, @Nullable TaskRange tasks) {
        CompletableFuture<Position> letter =
                publisher.sendDeadLetter(lease.record, value, reason, tasks == null ? Map.of() : tasks.headers());
        writes.add(letter);
        letters = CompletableFuture.allOf(letters, letter);
    }
}

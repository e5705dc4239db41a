package dev.muster.messaging.fairness;

import dev.muster.messaging.fairness.Claims.Partition;
import dev.muster.messaging.fairness.Claims.Step;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Position;
import dev.muster.messaging.kafka.Publisher;
import dev.muster.messaging.kafka.RecordReader;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.Lane;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** One worker's view of one partition of a lane, beyond the records that its slots hold. Thread-safe. */
public final class Lookahead {
    /** Slots of a short lane come by often, so each reads only a little further. */
    private static final long SHORT_SCAN_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long LONG_SCAN_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long SCAN_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** How long slots may pass over records that are done before they look for work behind them. */
    private static final long SKIPPING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final long CONTENDED_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int PATIENCE_SECONDS = 3;

    /** The turns topic, as the lookaheads of one worker write and read it. */
    public record TurnsTopic(Publisher publisher, Follower follower, Claims claims) {}

    private final Lane lane;
    private final TopicPartition source;
    private final Partition partition;
    private final RecordReader reader;
    private final TurnsTopic turns;
    private final String worker = UUID.randomUUID().toString();
    private final WaitingLine line = new WaitingLine();
    /** The highest offset that a slot of this worker has taken. */
    private final AtomicLong front = new AtomicLong(-1);

    private final ReentrantLock scanning = new ReentrantLock();
    private long nextOffset;
    private long scannedAt = System.nanoTime() - SCAN_GAP_NANOS;
    private volatile long contendedAt = System.nanoTime();
    private volatile long workedAt = System.nanoTime();

    public Lookahead(Lane lane, TopicPartition source, String topicId, RecordReader reader, TurnsTopic turns) {
        this.lane = lane;
        this.source = source;
        this.reader = reader;
        this.turns = turns;
        partition = new Partition(topicId, source.partition());
    }

    /** A record that has waited less than this found a slot free, and so has no line behind it. */
    public static long congestedMs(Lane lane) {
        return lane.isShort() ? 250 : 50;
    }

    /** Notes that a slot of this worker has taken the offset from the lane. */
    public void taken(long offset) {
        front.accumulateAndGet(offset, Math::max);
    }

    /** Tells all workers how far the lane has come. Once it completes, every claim on what was taken is known here. */
    public CompletableFuture<Void> announceFront() {
        return readBack(write(Step.REACHED, List.of(front.get())));
    }

    /** Reads on in the lane, unless that was just done. Blocks. */
    public void scan() {
        if (!lane.isShort()) {
            scanning.lock();
        } else if (!scanning.tryLock()) {
            return;
        }
        try {
            long began = System.nanoTime();
            if (lane.isShort() && began - scannedAt < SCAN_GAP_NANOS) {
                return;
            }
            reader.read(source, Math.max(nextOffset, front.get() + 1), record -> {
                line.add(Flow.of(record), record.offset(), record.timestamp());
                nextOffset = record.offset() + 1;
                return System.nanoTime() - began < (lane.isShort() ? SHORT_SCAN_NANOS : LONG_SCAN_NANOS);
            });
            scannedAt = System.nanoTime();
        } finally {
            scanning.unlock();
        }
    }

    /** Whether another flow has been seen lately, so that slots may be claiming records. */
    public boolean isContended(Set<Flow> inHand) {
        if (line.hasOthers(inHand)) {
            contendedAt = System.nanoTime();
        }
        return System.nanoTime() - contendedAt < CONTENDED_NANOS;
    }

    /** Whether this worker has long done nothing here but pass over records. */
    public boolean isOnlySkipping() {
        return System.nanoTime() - workedAt > SKIPPING_NANOS;
    }

    /** Claims and reads the records whose turn comes before that of the flows in hand. Blocks. */
    public List<ConsumerRecord<byte[], byte[]>> claimAhead(Set<Flow> inHand, int most) {
        List<Long> wanted = line.takeAhead(
                inHand,
                most,
                System.currentTimeMillis() - 2 * congestedMs(lane),
                offset -> offset > front.get() && turns.claims().isClaimable(partition, offset));
        if (wanted.isEmpty()) {
            return List.of();
        }
        List<ConsumerRecord<byte[], byte[]>> records = reader.readAt(source, wanted);
        readBack(write(Step.CLAIMED, wanted)).join();
        return records.stream()
                .filter(record -> turns.claims().isClaimedBy(partition, record.offset(), worker))
                .toList();
    }

    public CompletableFuture<?> renewClaims(List<Long> offsets) {
        return write(Step.CLAIMED, offsets);
    }

    /** Lets the slots that come to these records acknowledge them unread. */
    public CompletableFuture<?> markDone(List<Long> offsets) {
        return write(Step.DONE, offsets);
    }

    public Claims.Elsewhere elsewhere(long offset) {
        return turns.claims().elsewhere(partition, offset);
    }

    /** Does the work, and counts its time against the flows of its records. */
    public void charge(List<Flow> records, Runnable work) {
        WaitingLine.Stint stint = line.start(records);
        long began = System.nanoTime();
        try {
            work.run();
        } finally {
            workedAt = System.nanoTime();
            stint.end(workedAt - began);
        }
    }

    private CompletableFuture<Position> write(Step step, List<Long> offsets) {
        return turns.publisher().send(Topic.TURNS, source.toString(), Claims.encode(step, partition, offsets, worker));
    }

    private CompletableFuture<Void> readBack(CompletableFuture<Position> write) {
        return write.thenCompose(turns.follower()::reached).orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
}

package dev.muster.messaging.fairness;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muster.core.BadInputException;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.protocol.BoundMessages;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The turns topic as this worker has read it: which records of the lanes are run ahead of their place. A claim counts
 * if it is the first for its record, and no slot has said that the lane has reached that record. Thread-safe.
 */
public final class Claims implements Follower.Listener {
    /** A claim that is not repeated for this long has lost its worker. */
    public static final Duration LIFETIME = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(Claims.class);

    /** A broker delivers nothing again that lies further behind the front than it has locks, which is 10,000 at most. */
    private static final long KEPT_BEHIND = 20_000;

    /** What another slot has done with a record. */
    public enum Elsewhere {
        NOTHING,
        RUNNING,
        DONE
    }

    enum Step {
        /** A slot has taken this offset from the lane. */
        REACHED,
        CLAIMED,
        /** All that came of these records is in Kafka. */
        DONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** @param topic Kafka's id of the lane, since a topic that is made again uses the same offsets again */
    record Partition(String topic, int number) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Message(Step step, String topic, int partition, List<Long> offsets, String by) {}

    private record Claim(String by, long heardNanos, boolean done) {}

    private static final class Known {
        final NavigableMap<Long, Claim> claims = new TreeMap<>();
        long front = -1;
    }

    private final Map<Partition, Known> partitions = new HashMap<>();
    private final LongSupplier nanoTime;

    public Claims(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    static byte[] encode(Step step, Partition partition, List<Long> offsets, String by) {
        return BoundMessages.encode("turn", new Message(step, partition.topic(), partition.number(), offsets, by));
    }

    @Override
    public synchronized void accept(List<Entry> entries) {
        for (Entry entry : entries) {
            byte[] value = entry.value();
            try {
                if (value != null) {
                    apply(BoundMessages.decode(value, Map.of("turn", Message.class)));
                }
            } catch (BadInputException refusal) {
                LOG.warn("Skipping record {} of the turns topic: {}", entry.offset(), refusal.getMessage());
            }
        }
    }

    synchronized Elsewhere elsewhere(Partition partition, long offset) {
        Claim claim = claim(partition, offset);
        if (claim == null) {
            return Elsewhere.NOTHING;
        }
        if (claim.done()) {
            return Elsewhere.DONE;
        }
        return nanoTime.getAsLong() - claim.heardNanos() < LIFETIME.toNanos() ? Elsewhere.RUNNING : Elsewhere.NOTHING;
    }

    /** A record is claimed once only, so one that kills its worker then waits for its place, where deaths are counted. */
    synchronized boolean isClaimable(Partition partition, long offset) {
        return offset > known(partition).front && claim(partition, offset) == null;
    }

    synchronized boolean isClaimedBy(Partition partition, long offset, String by) {
        Claim claim = claim(partition, offset);
        return claim != null && claim.by().equals(by);
    }

    private void apply(Message message) {
        Partition partition = new Partition(message.topic(), message.partition());
        Known known = known(partition);
        for (Long offset : message.offsets()) {
            if (offset == null) {
                continue;
            }
            if (message.step() == Step.REACHED) {
                known.front = Math.max(known.front, offset);
                known.claims.headMap(known.front - KEPT_BEHIND).clear();
            } else if (message.step() == Step.DONE) {
                known.claims.put(offset, new Claim("", 0, true));
            } else if (isClaimable(partition, offset) || isClaimedBy(partition, offset, message.by())) {
                known.claims.put(offset, new Claim(message.by(), nanoTime.getAsLong(), false));
            }
        }
    }

    private @Nullable Claim claim(Partition partition, long offset) {
        return known(partition).claims.get(offset);
    }

    private Known known(Partition partition) {
        return partitions.computeIfAbsent(partition, unused -> new Known());
    }
}

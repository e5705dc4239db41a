package dev.muster.messaging.worker;

import dev.muster.core.BadInputException;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.protocol.Cancel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The newest cancellations from the control topic. Forgetting an old one costs only some needless solving. */
final class Cancellations implements Follower.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(Cancellations.class);
    private static final int MOST = 100_000;

    private record Key(String id, int index) {}

    /** Kept apart from single tasks, of which a portfolio batch cancels enough to push out everything else. */
    private final Map<Key, Long> whole = new LinkedHashMap<>();

    private final Map<Key, Long> tasks = new LinkedHashMap<>();
    private final AtomicLong revision = new AtomicLong();

    /** Rises with every cancellation, from 0, so a solver's frequent check is one read of memory. */
    long revision() {
        return revision.get();
    }

    synchronized boolean covers(String id, int index) {
        long until =
                Math.max(whole.getOrDefault(new Key(id, Cancel.ALL), 0L), tasks.getOrDefault(new Key(id, index), 0L));
        return until > 0 && until > System.currentTimeMillis();
    }

    @Override
    public synchronized void accept(List<Entry> entries) {
        for (Entry entry : entries) {
            byte[] value = entry.value();
            try {
                if (value != null) {
                    add(Cancel.decode(value));
                }
            } catch (BadInputException refusal) {
                LOG.warn("Skipping record {} of the control topic: {}", entry.offset(), refusal.getMessage());
            }
        }
    }

    private void add(Cancel cancel) {
        if (cancel.expiresAt() > System.currentTimeMillis()) {
            Map<Key, Long> kept = cancel.index() == Cancel.ALL ? whole : tasks;
            kept.put(new Key(cancel.id(), cancel.index()), cancel.expiresAt());
            if (kept.size() > MOST) {
                kept.remove(kept.keySet().iterator().next());
            }
            revision.incrementAndGet();
        }
    }
}

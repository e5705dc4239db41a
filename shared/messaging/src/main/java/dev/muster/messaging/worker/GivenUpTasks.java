package dev.muster.messaging.worker;

import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.Lane;
import dev.muster.messaging.protocol.TaskRange;
import dev.muster.messaging.protocol.Ticket;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that workers of one kind have given up, from the headers of the dead letters. A worker that dies between
 * publishing a request again and acknowledging it leaves two copies, and the second must not kill more workers.
 *
 * <p>The letters' values are never decoded, as reading one may be what killed its workers.
 */
final class GivenUpTasks implements Follower.Listener {
    private static final int MOST = 100_000;
    private static final int LONGEST_REASON = 300;

    private record Key(String id, long acceptedAt, int index) {}

    /** A portfolio's task that one kind of worker gave up may still be solved by the other. */
    private final Set<String> ownTopics;

    private final Map<Key, String> reasons = new ConcurrentHashMap<>();
    private final Queue<Key> oldestFirst = new ArrayDeque<>();

    GivenUpTasks(KafkaSettings settings, Worker worker) {
        ownTopics = Arrays.stream(Lane.values())
                .map(lane -> settings.topic(worker, lane))
                .collect(Collectors.toSet());
    }

    /** Why the task at this position of its batch was given up; null if it was not. */
    @Nullable
    String reason(Ticket ticket, int index) {
        return reasons.isEmpty() ? null : reasons.get(new Key(ticket.id(), ticket.acceptedAt(), index));
    }

    @Override
    public void accept(List<Entry> letters) {
        for (Entry letter : letters) {
            Map<String, String> headers = letter.textHeaders();
            TaskRange range = TaskRange.of(headers);
            if (range != null && ownTopics.contains(headers.get("topic"))) {
                String reason = headers.getOrDefault("reason", "");
                add(range, reason.substring(0, Math.min(reason.length(), LONGEST_REASON)));
            }
        }
    }

    private void add(TaskRange range, String reason) {
        for (int position = 0; position < Math.min(range.count(), MOST); position++) {
            Key key = new Key(range.id(), range.acceptedAt(), range.first() + position);
            if (reasons.putIfAbsent(key, reason) == null) {
                oldestFirst.add(key);
            }
            if (oldestFirst.size() > MOST) {
                reasons.remove(oldestFirst.remove());
            }
        }
    }
}

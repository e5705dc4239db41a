package dev.muster.messaging.fairness;

import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.RequestHead;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Requests that keep their order and have one share of a lane: a batch, or a pool's other requests of one type. */
public record Flow(String pool, String name) {
    public static Flow of(ConsumerRecord<byte[], byte[]> record) {
        RequestHead head = RequestHead.of(record.value());
        return new Flow(head.pool(), head.type().equals("chunk") ? head.id() : head.type());
    }

    public static Flow of(Request request) {
        boolean batch = request instanceof Request.Solve solve && solve.batch();
        return new Flow(request.ticket().pool(), batch ? request.ticket().id() : "job");
    }

    /** The items with one of each pool in turn, and within a pool one of each flow in turn. */
    public static <T> List<T> interleave(List<T> items, Function<T, Flow> flowOf) {
        if (items.size() < 3) {
            return items;
        }
        Flow first = flowOf.apply(items.get(0));
        if (items.stream().allMatch(item -> flowOf.apply(item).equals(first))) {
            return items;
        }
        return inRounds(inRounds(items, flowOf), item -> flowOf.apply(item).pool());
    }

    private static <T> List<T> inRounds(List<T> items, Function<T, ?> groupOf) {
        record Ranked<I>(int round, I item) {}
        Map<Object, Integer> seen = new HashMap<>();
        List<Ranked<T>> ranked = new ArrayList<>(items.size());
        items.forEach(item -> ranked.add(new Ranked<>(seen.merge(groupOf.apply(item), 1, Integer::sum), item)));
        ranked.sort(Comparator.comparingInt(Ranked::round));
        return ranked.stream().map(Ranked::item).toList();
    }
}

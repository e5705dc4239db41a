package dev.muster.messaging.fairness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.LongPredicate;

/**
 * What waits in one partition of a lane, and whose turn it is on this worker. Pools share the slots evenly, and the
 * flows of a pool share its part. The turn goes to whoever has the fewest slots now, and then the least time so far.
 * Thread-safe.
 */
final class WaitingLine {
    /** A flow's later records are left to reach the front of the lane. */
    private static final int MOST_OF_FLOW = 100_000;

    private static final Comparator<Share> NEXT_FIRST = Comparator.<Share>comparingInt(share -> share.running)
            .thenComparingLong(share -> share.usedNanos)
            .thenComparing(share -> share.served)
            .thenComparing(share -> !share.inHand);

    private record Waiting(long offset, long sentAt) {}

    /** The whole line, a pool or a flow. */
    private static final class Share {
        final Map<String, Share> parts = new LinkedHashMap<>();
        final Queue<Waiting> waiting = new ArrayDeque<>();
        int running;
        long usedNanos;
        boolean served;
        /** Whether the slot that is choosing holds a record of it. */
        boolean inHand;
        /** What a part would have used under an even split. A new part starts here, with no credit and no debt. */
        long evenNanos;

        Share part(String name) {
            return parts.computeIfAbsent(name, unused -> {
                Share part = new Share();
                part.usedNanos = evenNanos;
                return part;
            });
        }

        void charge(Share part, long nanos) {
            part.running--;
            part.usedNanos += nanos;
            part.served = true;
            // Never past the part just served, or a newcomer would wait while that part makes up old ground.
            evenNanos = Math.min(part.usedNanos, evenNanos + nanos / parts.size());
        }

        /** Forgets the parts that have no work. */
        void tidy() {
            parts.values().forEach(Share::tidy);
            parts.values()
                    .removeIf(part ->
                            part.running == 0 && !part.inHand && part.waiting.isEmpty() && part.parts.isEmpty());
            parts.values().stream()
                    .mapToLong(part -> part.usedNanos)
                    .min()
                    .ifPresent(least -> evenNanos = Math.max(evenNanos, least));
        }

        List<Share> inTurn() {
            return parts.values().stream().sorted(NEXT_FIRST).toList();
        }
    }

    private final Share all = new Share();

    synchronized void add(Flow flow, long offset, long sentAt) {
        Queue<Waiting> waiting = all.part(flow.pool()).part(flow.name()).waiting;
        if (waiting.size() < MOST_OF_FLOW) {
            waiting.add(new Waiting(offset, sentAt));
        }
    }

    /** Whether any flow but these waits, runs, or did so at the latest choice. */
    synchronized boolean hasOthers(Set<Flow> flows) {
        return all.parts.entrySet().stream()
                .anyMatch(pool -> pool.getValue().parts.keySet().stream()
                        .anyMatch(name -> !flows.contains(new Flow(pool.getKey(), name))));
    }

    /**
     * Takes out the offsets of the records whose turn comes before that of any flow in hand.
     *
     * @param sentBy later records are left, as an idle slot may be about to take them
     * @param isWaiting false for a record that some slot has taken
     */
    synchronized List<Long> takeAhead(Set<Flow> inHand, int most, long sentBy, LongPredicate isWaiting) {
        mark(inHand, true);
        all.parts.values().forEach(pool -> pool.parts.values().forEach(flow -> skipTaken(flow, isWaiting)));
        all.tidy();
        Queue<Queue<Share>> pools = flowsAhead();
        mark(inHand, false);
        List<Long> offsets = new ArrayList<>();
        while (offsets.size() < most && !pools.isEmpty()) {
            Queue<Share> flows = pools.remove();
            Share flow = flows.remove();
            skipTaken(flow, isWaiting);
            if (!flow.waiting.isEmpty() && flow.waiting.element().sentAt() <= sentBy) {
                offsets.add(flow.waiting.remove().offset());
                flows.add(flow);
            }
            if (!flows.isEmpty()) {
                pools.add(flows);
            }
        }
        return offsets;
    }

    /** Counts a slot as working on records of these flows, one entry for each, until the answer is told how long it took. */
    synchronized Stint start(List<Flow> records) {
        Map<Flow, Integer> counts = new HashMap<>();
        records.forEach(flow -> counts.merge(flow, 1, Integer::sum));
        for (Flow flow : counts.keySet()) {
            Share pool = all.part(flow.pool());
            pool.running++;
            pool.part(flow.name()).running++;
        }
        return nanos -> {
            synchronized (this) {
                counts.forEach((flow, count) -> {
                    Share pool = all.part(flow.pool());
                    all.charge(pool, nanos * count / records.size());
                    pool.charge(pool.part(flow.name()), nanos * count / records.size());
                });
                all.tidy();
            }
        };
    }

    /** One slot's work on some records. */
    interface Stint {
        void end(long nanos);
    }

    private void mark(Set<Flow> flows, boolean inHand) {
        for (Flow flow : flows) {
            Share pool = all.part(flow.pool());
            pool.inHand = inHand;
            pool.part(flow.name()).inHand = inHand;
        }
    }

    private Queue<Queue<Share>> flowsAhead() {
        Queue<Queue<Share>> pools = new ArrayDeque<>();
        for (Share pool : all.inTurn()) {
            Queue<Share> flows = new ArrayDeque<>();
            pool.inTurn().stream().takeWhile(flow -> !flow.inHand).forEach(flows::add);
            if (!flows.isEmpty()) {
                pools.add(flows);
            }
            if (pool.inHand) {
                break;
            }
        }
        return pools;
    }

    private static void skipTaken(Share flow, LongPredicate isWaiting) {
        while (!flow.waiting.isEmpty() && !isWaiting.test(flow.waiting.element().offset())) {
            flow.waiting.remove();
        }
    }
}

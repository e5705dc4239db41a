package dev.muster.messaging.fairness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** One slot on a made-up lane, with made-up times. */
class WaitingLineTest {
    private static final Flow FIRST = new Flow("a", "first");

    private record Queued(Flow flow, long nanos) {}

    private final WaitingLine line = new WaitingLine();
    private final List<Queued> lane = new ArrayList<>();
    private final BitSet done = new BitSet();
    private final Map<Flow, Long> used = new HashMap<>();

    @Test
    void poolsGetEqualTimeWhateverTheirTasksTakeAndTheirBatchesShareIt() {
        Flow second = new Flow("a", "second");
        Flow other = new Flow("b", "job");
        add(FIRST, 1000, 5000);
        add(second, 10_000, 100);
        add(other, 100_000, 30);

        while (used.values().stream().mapToLong(Long::longValue).sum() < 1_000_000) {
            runNext();
        }

        assertThat(used.get(other)).isCloseTo(500_000, withinPercentage(3));
        assertThat(used.get(FIRST)).isCloseTo(250_000, withinPercentage(3));
        assertThat(used.get(second)).isCloseTo(250_000, withinPercentage(3));
    }

    @Test
    void aNewcomerGoesNextHoweverLongTheOthersHaveRun() {
        add(FIRST, 1000, 5000);
        for (int round = 0; round < 50; round++) {
            Flow newcomer = new Flow("pool" + round, "allocate");
            assertThat(List.of(runNext(), runNext(), runNext())).containsOnly(FIRST);
            add(newcomer, 1, round % 2 == 0 ? 3 : 4000);

            assertThat(runNext()).isEqualTo(newcomer);
        }
    }

    @Test
    void anEndlessStreamOfNewcomersDoesNotStarveABatch() {
        add(FIRST, 1000, 100);
        for (int round = 0; round < 600; round++) {
            add(new Flow("a", "batch" + round), 1, 100);
            runNext();
        }

        assertThat(used.get(FIRST)).isGreaterThan(20 * 100);
    }

    @Test
    void aPollTakesOneOfEachPoolInTurn() {
        Flow second = new Flow("a", "second");
        Flow other = new Flow("b", "job");

        assertThat(Flow.interleave(List.of(FIRST, FIRST, FIRST, second, other), flow -> flow))
                .containsExactly(FIRST, other, second, FIRST, FIRST);
    }

    private void add(Flow flow, int records, long nanos) {
        for (int record = 0; record < records; record++) {
            line.add(flow, lane.size(), 0);
            lane.add(new Queued(flow, nanos));
        }
    }

    private Flow runNext() {
        int front = done.nextClearBit(0);
        List<Long> ahead = line.takeAhead(Set.of(lane.get(front).flow()), 1, 0, offset -> offset > front);
        int offset = ahead.isEmpty() ? front : ahead.get(0).intValue();
        assertThat(done.get(offset)).isFalse();
        done.set(offset);
        Queued next = lane.get(offset);
        line.start(List.of(next.flow())).end(next.nanos());
        used.merge(next.flow(), next.nanos(), Long::sum);
        return next.flow();
    }
}

package dev.muster.messaging.fairness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.messaging.fairness.Claims.Elsewhere;
import dev.muster.messaging.fairness.Claims.Partition;
import dev.muster.messaging.fairness.Claims.Step;
import dev.muster.messaging.kafka.Entry;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClaimsTest {
    private static final Partition LANE = new Partition("lane", 0);

    private long now;
    private final Claims claims = new Claims(() -> now);

    @Test
    void theFirstClaimStandsUnlessTheLaneHasReachedItsRecord() {
        read(Step.REACHED, "x", 5L);
        read(Step.CLAIMED, "a", 5L, 6L);
        read(Step.CLAIMED, "b", 6L, 7L);

        assertThat(claims.elsewhere(LANE, 5)).isEqualTo(Elsewhere.NOTHING);
        assertThat(claims.isClaimedBy(LANE, 6, "a")).isTrue();
        assertThat(claims.isClaimedBy(LANE, 7, "b")).isTrue();
    }

    @Test
    void aClaimThatIsNotRenewedLeavesItsRecordToTheLane() {
        read(Step.CLAIMED, "a", 6L, 7L);
        read(Step.REACHED, "x", 6L);
        now += Claims.LIFETIME.toNanos();
        read(Step.CLAIMED, "a", 6L);

        assertThat(claims.elsewhere(LANE, 6)).isEqualTo(Elsewhere.RUNNING);
        assertThat(claims.elsewhere(LANE, 7)).isEqualTo(Elsewhere.NOTHING);
        assertThat(claims.isClaimable(LANE, 7)).isFalse();
    }

    @Test
    void doneIsFinalAndHoldsForOneTopicOnly() {
        read(Step.CLAIMED, "a", 6L);
        read(Step.DONE, "a", 6L);
        read(Step.CLAIMED, "a", 6L);
        claims.accept(List.of(new Entry(0, 0, 0, "clock", null), new Entry(0, 1, 0, "k", new byte[] {'{'})));

        assertThat(claims.elsewhere(LANE, 6)).isEqualTo(Elsewhere.DONE);
        assertThat(claims.elsewhere(new Partition("made again", 0), 6)).isEqualTo(Elsewhere.NOTHING);
    }

    private void read(Step step, String by, Long... offsets) {
        claims.accept(List.of(new Entry(0, 0, 0, "k", Claims.encode(step, LANE, List.of(offsets), by))));
    }
}

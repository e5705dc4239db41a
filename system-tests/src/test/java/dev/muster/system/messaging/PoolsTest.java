package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.pools.Pools;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two writers, as two coordinators are. */
@Tag("any-broker")
class PoolsTest {
    private static Rig rig;
    private static Pools one;
    private static Pools other;

    @BeforeAll
    static void start() {
        rig = new Rig();
        one = rig.cluster.pools();
        other = rig.own(TestKafka.connect(rig.settings)).pools();
    }

    @AfterAll
    static void stop() throws Exception {
        rig.close();
    }

    static Pool large(int size) {
        PoolBuilder builder = Pool.builder();
        for (int expert = 0; expert < size; expert++) {
            String[] skills = IntStream.of(7, 11, 13, 17, 19)
                    .mapToObj(step -> "skill " + builder.size() * step % (500 + step))
                    .toArray(String[]::new);
            builder.add(Expert.of("expert-" + expert, 1 + expert % 97, skills));
        }
        return builder.build();
    }

    @Test
    void aPoolOfManyRecordsArrivesWholeAndLeavesOnlyAMarkWhenDeleted() {
        Pool pool = large(20_000);

        StoredPool stored = Wait.of(one.put("large/é#", pool));

        Pool copy =
                Wait.of(other.await("large/é#", stored.version())).orElseThrow().pool();
        assertThat(copy.experts().toList()).isEqualTo(pool.experts().toList());
        assertThat(liveRecords("large")).isGreaterThan(3);
        assertThat(Wait.of(other.delete("large/é#"))).isTrue();
        assertThat(Wait.of(one.latest("large/é#"))).isEmpty();
        assertThat(Wait.of(one.delete("large/é#"))).isFalse();
        Wait.until("its parts have tombstones", () -> liveRecords("large") == 1);
    }

    @Test
    void ofPatchesWithOneIfMatchExactlyOneWins() {
        long version = Wait.of(one.put("race", Rig.POOL)).version();

        List<CompletableFuture<String>> verdicts = IntStream.range(0, 10)
                .mapToObj(at -> (at % 2 == 0 ? one : other)
                        .patch("race", upsert("new" + at), version)
                        .handle((won, lost) -> lost == null ? "won" : ((BadInputException) lost.getCause()).code()))
                .toList();

        assertThat(verdicts.stream().map(Wait::of))
                .containsOnly("won", "version-mismatch")
                .containsOnlyOnce("won");
        assertThat(Wait.of(one.latest("race")).orElseThrow().pool().size()).isEqualTo(4);
    }

    @Test
    void aRefusedPatchChangesNothing() {
        long version = Wait.of(one.put("whole", Rig.POOL)).version();
        Patch half = new Patch(List.of(), List.of("ana"), List.of(new Edge("bo", "cy", 1)), List.of());

        assertThatThrownBy(() -> Wait.of(one.patch("whole", half, null))).hasMessageContaining("defaultPairCost");
        assertThatThrownBy(() -> Wait.of(one.patch("nowhere", half, null))).hasMessageContaining("unknown pool");

        assertThat(Wait.of(other.latest("whole")).orElseThrow().version()).isEqualTo(version);
    }

    @Test
    void concurrentPatchesAreAllKeptAndSnapshotsKeepTheTopicBounded() {
        rig.configure(
                ConfigResource.Type.TOPIC,
                rig.settings.topic(Topic.POOLS),
                Map.of("segment.ms", "100", "min.compaction.lag.ms", "0", "min.cleanable.dirty.ratio", "0.0"));
        long first = Wait.of(one.put("busy", Rig.POOL)).version();

        for (int round = 0; round < 12; round++) {
            IntStream.range(round * 50, round * 50 + 50)
                    .mapToObj(at -> (at % 2 == 0 ? one : other).patch("busy", upsert("new" + at), null))
                    .toList()
                    .forEach(Wait::of);
        }

        Wait.until("old patches have tombstones", () -> liveRecords("busy") <= 256);
        Wait.until("the broker has compacted", () -> {
            Wait.of(rig.cluster.publisher().send(Topic.POOLS, "rolls the segment", null));
            return rig.read(Topic.POOLS).stream().noneMatch(entry -> entry.offset() == first);
        });
        StoredPool live = Wait.of(one.latest("busy")).orElseThrow();
        assertThat(live.pool().size()).isEqualTo(603);
        try (Cluster fresh = TestKafka.connect(rig.settings)) {
            StoredPool replayed = fresh.pools().get("busy");
            assertThat(replayed.version()).isEqualTo(live.version());
            assertThat(replayed.pool().experts().toList())
                    .isEqualTo(live.pool().experts().toList());
        }
    }

    private static long liveRecords(String pool) {
        return rig.live(Topic.POOLS).keySet().stream()
                .filter(key -> key.startsWith(pool))
                .count();
    }

    private static Patch upsert(String id) {
        return new Patch(List.of(Expert.of(id, 99, "java")), List.of(), List.of(), List.of());
    }
}

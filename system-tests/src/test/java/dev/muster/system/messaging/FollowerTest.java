package dev.muster.system.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.messaging.Cluster;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Topic;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FollowerTest {
    private static final int RECORDS = 24;

    @Test
    void largePollsArriveOnceAndInOrderAlthoughTheListenerFailsWhileTheNextIsFetched() {
        try (Cluster cluster = TestKafka.connect(TestKafka.shared().settings())) {
            for (int record = 0; record < RECORDS; record++) {
                byte[] incompressible = new byte[300_000];
                new Random(record).nextBytes(incompressible);
                Wait.of(cluster.publisher().sendBulk(Topic.JOBS, "one partition", incompressible));
            }
            List<Long> offsets = new CopyOnWriteArrayList<>();
            AtomicInteger calls = new AtomicInteger();

            Follower follower = cluster.follow(Topic.JOBS, Map.of(), entries -> {
                if (calls.incrementAndGet() == 2) {
                    throw new IllegalStateException("the second poll is refused on purpose");
                }
                entries.forEach(entry -> offsets.add(entry.offset()));
            });
            Wait.of(follower.caughtUp());

            assertThat(calls).hasValueGreaterThan(3);
            assertThat(offsets).isEqualTo(LongStream.range(0, RECORDS).boxed().toList());
        }
    }
}

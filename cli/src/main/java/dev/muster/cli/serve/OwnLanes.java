package dev.muster.cli.serve;

import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.messaging.protocol.Lane;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigOp.OpType;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;

/** The share groups of a broker whose workers are in the same process. */
final class OwnLanes {
    /** A slot gets its partitions with a heartbeat, so the broker starts with quick ones. */
    static final Map<String, String> QUICK_HEARTBEATS = Map.of("group.share.heartbeat.interval.ms", "500");

    private static final AlterConfigOp SLOW_HEARTBEATS =
            new AlterConfigOp(new ConfigEntry("share.heartbeat.interval.ms", "9000"), OpType.SET);

    private OwnLanes() {}

    /** Waits until every slot has its partitions, and then slows the heartbeats, which keep an idle broker busy. */
    static void settle(KafkaSettings kafka) throws ExecutionException, InterruptedException {
        List<String> groups = Lane.WORKERS.stream()
                .flatMap(worker -> Arrays.stream(Lane.values()).map(lane -> kafka.topic(worker, lane)))
                .toList();
        try (Admin admin = Admin.create(kafka.clientConfig("own-lanes"))) {
            while (!areAssigned(admin, groups)) {
                Thread.sleep(100);
            }
            Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
            groups.forEach(group ->
                    changes.put(new ConfigResource(ConfigResource.Type.GROUP, group), List.of(SLOW_HEARTBEATS)));
            admin.incrementalAlterConfigs(changes).all().get();
        }
    }

    private static boolean areAssigned(Admin admin, List<String> groups)
            throws ExecutionException, InterruptedException {
        try {
            return admin.describeShareGroups(groups).all().get().values().stream()
                    .allMatch(group -> !group.members().isEmpty()
                            && group.members().stream()
                                    .noneMatch(member -> member.assignment()
                                            .topicPartitions()
                                            .isEmpty()));
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof GroupIdNotFoundException
                    || failure.getCause() instanceof RetriableException) {
                return false;
            }
            throw failure;
        }
    }
}

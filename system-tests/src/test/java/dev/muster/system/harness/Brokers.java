package dev.muster.system.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/** A Kafka cluster with each node in a process of its own, and its own topics on every node. */
public record Brokers(List<Child> nodes, String bootstrap) implements AutoCloseable {
    /** Returns at once. The lines of {@code more} are broker properties, and win over the usual ones. */
    public static Brokers start(int count, String host, String... more) throws IOException {
        List<Integer> controllers =
                IntStream.generate(Child::freePort).limit(count).boxed().toList();
        String voters = IntStream.range(0, count)
                .mapToObj(node -> node + "@127.0.0.1:" + controllers.get(node))
                .collect(Collectors.joining(","));
        Uuid cluster = Uuid.randomUuid();
        List<Child> nodes = new CopyOnWriteArrayList<>();
        List<String> addresses = new ArrayList<>();
        for (int node = 0; node < count; node++) {
            int port = Child.freePort();
            String address = host + ":" + port;
            List<String> lines = new ArrayList<>(List.of(
                    "cluster.id=" + cluster,
                    "node.id=" + node,
                    "controller.quorum.voters=" + voters,
                    "listeners=PLAINTEXT://" + address + ",CONTROLLER://127.0.0.1:" + controllers.get(node),
                    "advertised.listeners=PLAINTEXT://" + address,
                    "offsets.topic.replication.factor=" + count,
                    "share.coordinator.state.topic.replication.factor=" + count,
                    "share.coordinator.state.topic.min.isr=" + Math.min(2, count)));
            lines.addAll(List.of(more));
            Path data = TestKafka.scratch("broker");
            Path config = Files.write(data.resolve("broker.properties"), lines);
            nodes.add(Child.start("broker", "--kafka-port=" + port, "--data=" + data, "--broker-config=" + config));
            addresses.add(address);
        }
        return new Brokers(nodes, String.join(",", addresses));
    }

    public Brokers awaitReady() {
        nodes.forEach(node -> node.awaitOutput("Kafka is ready"));
        return this;
    }

    @Override
    public void close() {
        nodes.forEach(Child::kill);
    }
}

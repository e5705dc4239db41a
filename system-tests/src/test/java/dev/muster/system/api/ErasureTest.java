package dev.muster.system.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.cli.serve.EmbeddedBroker;
import dev.muster.core.SolverName.Worker;
import dev.muster.messaging.kafka.KafkaSettings;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import dev.muster.worker.qubo.QuboWorker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/** Deleted data leaves the disks of a deployment that nobody writes to afterwards. */
class ErasureTest {
    private static final long RETENTION_MS = 1000;
    /** No part of these repeats, so that compression keeps them as they are. */
    private static final List<String> MARKS = List.of("q7zk2vw9", "j4xb8mr3", "h6yd1tn5", "c0fg3lp7");

    private static final String ROSTER = """
            {'experts':[{'id':'%s','skills':['java','%s'],'cost':1,'attributes':{'home':'%s'}},
                        {'id':'%s','skills':['java'],'cost':5}]}""";

    private final Path data = TestKafka.scratch("erasure");

    @Test
    void aDeletedPoolAndARemovedExpertLeaveNoTrace() throws Exception {
        Map<String, String> timers = Map.of(
                "log.cleaner.backoff.ms", "200",
                "log.retention.check.interval.ms", "200",
                "log.initial.task.delay.ms", "0",
                "log.segment.delete.delay.ms", "0");
        try (EmbeddedBroker broker = EmbeddedBroker.start(0, data.resolve("kafka"), timers)) {
            KafkaSettings kafka = KafkaSettings.of(broker.bootstrap(), "e.");
            try (Site site = new Site(kafka)) {
                Client client = site.coordinator(data.resolve("coordinator")).client();
                site.worker(Worker.QUBO, new QuboWorker());
                for (String pool : List.of("gone", "kept")) {
                    String roster = ROSTER.formatted(MARKS.get(0), MARKS.get(1), MARKS.get(2), "stays-" + pool);
                    client.send("PUT", "/v1/pools/" + pool, roster).ok();
                    String job = "{'pool':'" + pool + "','holdMs':600000,'task':{'skills':['java']}}";
                    String booking = client.post("/v1/jobs" + Client.WAIT, job)
                            .ok()
                            .get("booking")
                            .asText();
                    if (pool.equals("kept")) {
                        client.delete("/v1/pools/kept/bookings/" + booking).ok();
                    }
                    site.store(MadeUpModels.of(pool, MARKS.get(0)));
                }
                site.store(MadeUpModels.of("kept", "stays-kept"));
                client.send("PATCH", "/v1/pools/kept", "{'remove':['" + MARKS.get(0) + "']}")
                        .ok();
                client.delete("/v1/pools/gone");
                // A refused patch is in the log too.
                client.send("PUT", "/v1/pools/untouched", "{'experts':[{'id':'a','skills':['b']}]}")
                        .ok();
                String refused = "{'upsert':[{'id':'" + MARKS.get(3) + "','skills':['x']}]}";
                assertThat(client.with("If-Match", "\"0\"")
                                .send("PATCH", "/v1/pools/untouched", refused)
                                .status())
                        .isEqualTo(412);
            }
            assertThat(String.join(" ", traces()))
                    .contains("e.pools-", "e.models-", "e.bookings-", "e.jobs-", "e.booking-events-", ".sst")
                    .contains(MARKS);

            // Another coordinator finishes the work, with every time shortened to a second.
            try (Site site = new Site(kafka.withRetentionMs(RETENTION_MS))) {
                Client client = site.coordinator(data.resolve("coordinator")).client();
                shortenTopics(kafka);
                Wait.until("no trace is left", () -> traces().isEmpty());

                assertThat(Client.texts(
                                client.get("/v1/pools/kept/experts").ok().get("experts"), "id"))
                        .containsExactly("stays-kept");
                assertThat(client.get("/v1/models").ok().get("models")).hasSize(1);
            }
            try (Site site = new Site(kafka)) {
                assertThat(Client.texts(
                                site.coordinator()
                                        .client()
                                        .get("/v1/pools")
                                        .ok()
                                        .get("pools"),
                                "name"))
                        .containsExactly("kept", "untouched");
            }
        }
    }

    /** Scales what Muster has set down, so a topic that it left without a bound stays without one. */
    private static void shortenTopics(KafkaSettings kafka) throws Exception {
        try (Admin admin = TestKafka.admin(kafka)) {
            List<ConfigResource> topics = admin.listTopics().names().get().stream()
                    .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                    .toList();
            Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
            admin.describeConfigs(topics)
                    .all()
                    .get()
                    .forEach((topic, config) -> changes.put(
                            topic,
                            Stream.of("segment.ms", "retention.ms", "min.compaction.lag.ms", "max.compaction.lag.ms")
                                    .filter(name ->
                                            config.get(name).source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                                    .map(name -> new ConfigEntry(name, String.valueOf(RETENTION_MS)))
                                    .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
                                    .toList()));
            admin.incrementalAlterConfigs(changes).all().get();
        }
    }

    /** Each mark that is on disk, with its file. */
    private Set<String> traces() {
        Set<String> found = new TreeSet<>();
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                // Kafka's indexes hold numbers alone, and RocksDB's library is not data.
                if (!file.toString().matches(".*(index|\\.so|\\.jnilib)")) {
                    String text = textOf(file);
                    MARKS.stream().filter(text::contains).forEach(mark -> found.add(mark + " in " + file));
                }
            }
        } catch (IOException | UncheckedIOException moved) {
            found.add("a file moved during the search");
        }
        return found;
    }

    private static String textOf(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        StringBuilder text = new StringBuilder(new String(bytes, ISO_8859_1));
        if (file.getFileName().toString().matches("\\d{20}\\.log.*")) {
            MemoryRecords.readableRecords(ByteBuffer.wrap(bytes)).records().forEach(record -> {
                if (record.hasValue()) {
                    text.append(new String(Utils.toArray(record.value()), ISO_8859_1));
                }
            });
        }
        return text.toString();
    }
}

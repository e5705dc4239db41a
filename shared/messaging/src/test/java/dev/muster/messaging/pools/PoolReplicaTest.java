package dev.muster.messaging.pools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.messaging.blobs.Blobs;
import dev.muster.messaging.kafka.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class PoolReplicaTest {
    private static final Path RELEASED = Path.of(
            System.getProperty("muster.root"), "shared/messaging/src/test/resources/format-1-pools-topic.jsonl");

    private final List<Entry> log = new ArrayList<>();

    @Test
    void aReplayDecidesLikeALiveReaderWhicheverSupersededRecordsAreGone() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            log.clear();
            PoolReplica live = new PoolReplica(Runnable::run);
            List<StoredPool> versions = new ArrayList<>();
            for (int step = 0; step < 30; step++) {
                Entry entry = randomChange(random, versions);
                StoredPool before = live.get("p");
                live.accept(List.of(entry));
                if (new String(entry.value(), UTF_8).contains("\"snapshot\"")) {
                    assertThat(contents(live.get("p"))).as("seed %d", seed).isEqualTo(contents(before));
                } else if (live.get("p") != null) {
                    versions.add(live.get("p"));
                }
            }
            List<String> superseded = live.superseded();

            PoolReplica replay = new PoolReplica(Runnable::run);
            replay.accept(log.stream()
                    .filter(entry -> !superseded.contains(entry.key()) || random.nextInt(3) == 0)
                    .toList());
            replay.atEnd();

            assertThat(contents(replay.get("p"))).as("seed %d", seed).isEqualTo(contents(live.get("p")));
        }
    }

    @Test
    void aPoolThatMayLackAPatchIsNotShown() {
        Entry put = put("p", Pool.of(Expert.of("a", 1), Expert.of("b", 1)));
        patch(remove("a"), null);
        Entry later = patch(remove("b"), null);
        PoolReplica replica = new PoolReplica(Runnable::run);

        replica.accept(List.of(put, later));

        assertThat(replica.get("p").version()).isEqualTo(put.offset());
        assertThat(replica.drained("p")).isNotDone();
    }

    @Test
    void aPoolThatIsLoadingHoldsUpNoOther() {
        Deque<Runnable> builders = new ArrayDeque<>();
        PoolReplica replica = new PoolReplica(builders::add);

        replica.accept(List.of(put("huge", Pool.of()), put("small", Pool.of())));
        builders.removeLast().run();

        assertThat(replica.drained("small")).isCompletedWithValueMatching(found -> found.isPresent());
        assertThat(replica.drained("huge")).isNotDone();
    }

    @Test
    void aDamagedOrInvalidUploadLeavesThePoolAsItWas() {
        Entry good = put("p", Pool.of(Expert.of("a", 1)));
        Entry flipped = put("p", Pool.of(Expert.of("b", 1)));
        flipped.value()[new String(flipped.value(), UTF_8).lastIndexOf("\"b\"") + 1] = 'c';
        append(new PoolChange.Put("p"), "{\"experts\":[{\"id\":\"x\"},{\"id\":\"x\"}]}".getBytes(UTF_8));
        PoolReplica replica = new PoolReplica(Runnable::run);

        replica.accept(log);

        assertThat(replica.get("p").version()).isEqualTo(good.offset());
        assertThat(replica.superseded()).isEmpty();
    }

    @Test
    void thePartsOfAnAbandonedUploadAreSweptInTime() {
        PoolReplica replica = new PoolReplica(Runnable::run);
        long patience = Blobs.ABANDONED_AFTER.toMillis();

        replica.accept(List.of(new Entry(0, 0, 5, "p/1#u#0", new byte[1])));

        assertThat(replica.blobs().unneeded(5 + patience)).isEmpty();
        assertThat(replica.blobs().unneeded(6 + patience)).containsExactly("p/1#u#0");
        replica.accept(List.of(new Entry(0, 1, 9, "p/1#u#0", null)));
        assertThat(replica.blobs().unneeded(Long.MAX_VALUE)).isEmpty();
    }

    @Test
    void readsATopicOfFormatOneWholeAndCompacted() throws IOException {
        List<Entry> topic = new ArrayList<>();
        for (String line : Files.readAllLines(RELEASED)) {
            JsonNode record = new ObjectMapper().readTree(line);
            byte[] value = record.get("value").asText().getBytes(UTF_8);
            topic.add(new Entry(0, topic.size(), 7, record.get("key").asText(), value));
        }

        for (int compacted = 0; compacted <= 3; compacted++) {
            PoolReplica replica = new PoolReplica(Runnable::run);
            replica.accept(topic.subList(compacted, topic.size()));
            replica.atEnd();

            assertThat(replica.get("acme").version()).isEqualTo(3);
            assertThat(replica.get("acme").pool().experts())
                    .containsExactly(Expert.of("bo", 30, "sql"), Expert.of("cy", 5, "go"));
            assertThat(replica.get("gone")).isNull();
        }
    }

    private Entry randomChange(Random random, List<StoredPool> versions) {
        Expert expert = Expert.of("e" + random.nextInt(6), random.nextInt(9), "s");
        StoredPool recent = versions.isEmpty()
                ? null
                : versions.get(Math.max(0, versions.size() - 1 - random.nextInt(4) * random.nextInt(2)));
        int roll = random.nextInt(20);
        if (recent == null || roll == 0) {
            return put("p", Pool.of(expert));
        }
        if (roll == 1) {
            return append(new PoolChange.Delete("p"), new byte[0]);
        }
        if (roll < 6) {
            return append(new PoolChange.Snapshot("p", recent.version(), 0), body(recent.pool()));
        }
        Patch patch = roll < 10 ? remove(expert.id()) : new Patch(List.of(expert), List.of(), List.of(), List.of());
        return patch(patch, random.nextBoolean() ? null : recent.version());
    }

    private static Patch remove(String id) {
        return new Patch(List.of(), List.of(id), List.of(), List.of());
    }

    private static List<Object> contents(StoredPool stored) {
        return stored == null
                ? List.of()
                : List.of(stored.version(), stored.pool().experts().toList());
    }

    private static byte[] body(Pool pool) {
        return Json.bytes(generator -> PoolJson.write(generator, pool));
    }

    private Entry put(String name, Pool pool) {
        return append(new PoolChange.Put(name), body(pool));
    }

    private Entry patch(Patch patch, Long ifMatch) {
        return append(
                new PoolChange.Amend("p", ifMatch), Json.bytes(generator -> PoolJson.writePatch(generator, patch)));
    }

    private Entry append(PoolChange change, byte[] body) {
        byte[] header = change.encode();
        CRC32C checksum = new CRC32C();
        checksum.update(body);
        checksum.update(header);
        String value = "{\"format\":1,\"type\":\"blob\",\"upload\":\"u\",\"parts\":0,\"headerBytes\":" + header.length
                + ",\"crc32c\":" + checksum.getValue() + "}\n" + new String(header, UTF_8) + new String(body, UTF_8);
        Entry entry = new Entry(0, log.size(), 0, change.pool() + "/" + log.size(), value.getBytes(UTF_8));
        log.add(entry);
        return entry;
    }
}

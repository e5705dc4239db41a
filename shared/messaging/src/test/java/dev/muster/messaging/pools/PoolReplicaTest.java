package dev.muster.messaging.pools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.Vocabulary;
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
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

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

    /** Each is a record of pool p as a later release might write it: its first line's start, header and body. */
    static Stream<Arguments> laterRecords() {
        String blob = "'format':1,'type':'blob'";
        String patch = "{'format':1,'type':'patch','pool':'p'}";
        String put = "{'format':1,'type':'put','pool':'p'}";
        String snapshot = "{'format':1,'type':'snapshot','pool':'p','version':%d,'updatedAt':0}";
        return Stream.of(
                arguments("'format':2,'type':'blob'", patch, "{}", "format 2"),
                arguments("'format':1,'type':'bundle'", patch, "{}", "bundle"),
                arguments(blob + ",'codec':'zstd'", patch, "{}", "codec"),
                arguments(blob, "{'format':2,'type':'patch','pool':'p'}", "{}", "format 2"),
                arguments(blob, "{'format':1,'type':'merge','pool':'p'}", "{}", "merge"),
                arguments(blob, "{'format':1,'type':'patch','pool':'p','unless':[1]}", "{}", "unless"),
                arguments(blob, "{'format':1,'type':'patch','pool':'p','ifMatch':[1]}", "{}", "ifMatch"),
                arguments(blob, patch, "{'later':[]}", "later"),
                arguments(blob, patch, "{'upsert':[{'id':'x','later':1}]}", "later"),
                arguments(blob, patch, "{'upsert':[{'id':'x','cost':{'day':1}}]}", "cost"),
                arguments(blob, "{'format':1,'type':'patch','pool':'p','ifMatch':99}", "{'later':[]}", "later"),
                arguments(blob, put, "{'experts':[],'later':1}", "later"),
                arguments(blob, put, "{'experts':[],'edges':[{'a':'x','b':'y','later':1}]}", "later"),
                arguments(blob, put, "PK", "not valid JSON"),
                arguments(blob, snapshot.formatted(1), "{'experts':[{'id':'x','later':1}]}", "later"),
                arguments(blob, snapshot.formatted(0), "{'experts':[],'later':1}", "later"),
                arguments(blob, "{'format':1,'type':'delete','pool':'p'}", "{'keep':1}", "no body"));
    }

    @ParameterizedTest
    @MethodSource("laterRecords")
    void aPoolWithARecordThatIsNotUnderstoodIsNotServedUntilItIsReplaced(
            String line, String header, String body, String cause) {
        put("p", Pool.of(Expert.of("a", 1), Expert.of("b", 1)));
        patch(remove("a"), null);
        Entry later = append("p", line.replace('\'', '"'), json(header), json(body));
        put("other", Pool.of());
        patch(remove("b"), null);
        PoolReplica replica = new PoolReplica(Runnable::run);

        replica.accept(log);

        assertThat(replica.get("p")).isNull();
        assertThat(replica.needingUpgrade()).containsExactly("p");
        assertThatThrownBy(replica.drained("p")::join)
                .cause()
                .hasFieldOrPropertyWithValue("code", "upgrade-required")
                .hasMessageContainingAll("upgrade", "record 2", cause);
        assertThat(replica.get("other")).isNotNull();

        Entry fresh = put("p", Pool.of());
        replica.accept(List.of(fresh));

        assertThat(replica.get("p").version()).isEqualTo(fresh.offset());
        assertThat(replica.needingUpgrade()).isEmpty();
        assertThat(replica.superseded()).contains("p/0", "p/1").doesNotContain(later.key());
    }

    @Test
    void nothingOfAPoolThatIsNotUnderstoodIsSnapshotOrTombstoned() {
        put("p", Pool.of());
        put("p", Pool.of());
        IntStream.range(0, PoolState.LEAST_CHANGES_FOR_SNAPSHOT).forEach(at -> patch(remove("a"), null));
        log.add(new Entry(0, log.size(), 0, "p/cut-off#u#0", new byte[1]));
        log.add(new Entry(0, log.size(), 0, "p/later#u#0", new byte[1]));
        PoolReplica replica = new PoolReplica(Runnable::run);
        replica.accept(log);
        assertThat(replica.wantsSnapshot("p")).isTrue();
        assertThat(replica.superseded()).containsExactly("p/0");

        log.add(new Entry(0, log.size(), 0, "p/later", json("{'format':2}")));
        replica.accept(log.subList(log.size() - 1, log.size()));

        assertThat(replica.wantsSnapshot("p")).isFalse();
        assertThat(replica.superseded()).isEmpty();
        assertThat(replica.unneededParts(Long.MAX_VALUE)).isEmpty();

        replica.accept(List.of(put("p", Pool.of())));

        assertThat(replica.unneededParts(Long.MAX_VALUE)).containsExactly("p/cut-off#u#0");
    }

    @Test
    void onlyASnapshotFromAfterARecordThatIsNotUnderstoodOrItsTombstoneEndsTheRefusal() {
        put("p", Pool.of(Expert.of("a", 1), Expert.of("b", 1)));
        Entry before = patch(remove("a"), null);
        Entry later = append(new PoolChange.Amend("p", null), json("{'later':1}"));
        append(new PoolChange.Snapshot("p", before.offset(), 0), body(Pool.of(Expert.of("b", 1))));
        PoolReplica replica = new PoolReplica(Runnable::run);
        PoolReplica another = new PoolReplica(Runnable::run);
        replica.accept(log);
        another.accept(log);
        assertThat(replica.get("p")).isNull();

        another.accept(List.of(new Entry(0, log.size(), 0, later.key(), null)));
        replica.accept(List.of(append(new PoolChange.Snapshot("p", later.offset(), 0), body(Pool.of()))));

        assertThat(another.get("p").version()).isEqualTo(before.offset());
        assertThat(replica.get("p").version()).isEqualTo(later.offset());
    }

    @Test
    void aChangeThatLandsBehindARecordThatIsNotUnderstoodIsNotConfirmed() {
        put("p", Pool.of(Expert.of("a", 1)));
        append(new PoolChange.Amend("p", null), json("{'later':1}"));
        Entry mine = patch(remove("a"), null);
        PoolReplica replica = new PoolReplica(Runnable::run);
        var outcome = replica.expect(mine.key(), null);

        replica.accept(log);

        assertThatThrownBy(outcome::join).hasMessageContaining("upgrade");
    }

    @Test
    void headersAreWrittenAsInFormatOne() {
        assertThat(Stream.of(
                                new PoolChange.Put("é"),
                                new PoolChange.Amend("p", null),
                                new PoolChange.Amend("p", 7L),
                                new PoolChange.Delete("p"),
                                new PoolChange.Snapshot("p", 3, 9))
                        .map(change -> new String(change.encode(), UTF_8).replace('"', '\'')))
                .containsExactly(
                        "{'format':1,'type':'put','pool':'é'}",
                        "{'format':1,'type':'patch','pool':'p'}",
                        "{'format':1,'type':'patch','pool':'p','ifMatch':7}",
                        "{'format':1,'type':'delete','pool':'p'}",
                        "{'format':1,'type':'snapshot','pool':'p','version':3,'updatedAt':9}");
    }

    @Test
    void aSnapshotKeepsLevelsAttributesAndSkillNames() {
        Expert ana = Expert.of("ana", 1).toBuilder()
                .levels(Map.of("k8s", 3.0))
                .attributes(Map.of("country", "PT"))
                .build();
        put("p", Pool.of(ana).withVocabulary(new Vocabulary(Map.of("k8s", "kubernetes"), Map.of(), true)));
        Entry patch = patch(Patch.updating(Patch.Update.of("ana").withCost(7)), null);
        PoolReplica live = new PoolReplica(Runnable::run);
        live.accept(log);
        PoolReplica replay = new PoolReplica(Runnable::run);

        replay.accept(List.of(append(
                new PoolChange.Snapshot("p", patch.offset(), 0),
                body(live.get("p").pool()))));
        replay.atEnd();

        assertThat(replay.get("p").pool().experts())
                .containsExactly(ana.toBuilder().cost(7.0).build());
        assertThat(replay.get("p").pool().vocabulary().aliases()).containsEntry("k8s", "kubernetes");
    }

    /** Release 0.1.0 skips a record with a field that it does not know. */
    @Test
    void aPoolOrPatchThatUsesNothingNewIsWrittenAsTheReleaseWroteIt() {
        assertThat(body(Pool.of(Expert.of("a", 1, "s"))))
                .isEqualTo(json("{'experts':[{'id':'a','skills':['s'],'cost':1,'capacity':1}],'edges':[]}"));
        assertThat(Json.bytes(generator -> PoolJson.writePatch(generator, remove("a"))))
                .isEqualTo(json("{'upsert':[],'remove':['a'],'upsertEdges':[],'removeEdges':[]}"));
    }

    private static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(UTF_8);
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
        return append(change.pool(), "\"format\":1,\"type\":\"blob\"", change.encode(), body);
    }

    private Entry append(String pool, String line, byte[] header, byte[] body) {
        CRC32C checksum = new CRC32C();
        checksum.update(body);
        checksum.update(header);
        String value = "{" + line + ",\"upload\":\"u\",\"parts\":0,\"headerBytes\":" + header.length + ",\"crc32c\":"
                + checksum.getValue() + "}\n" + new String(header, UTF_8) + new String(body, UTF_8);
        Entry entry = new Entry(0, log.size(), 0, pool + "/" + log.size(), value.getBytes(UTF_8));
        log.add(entry);
        return entry;
    }
}

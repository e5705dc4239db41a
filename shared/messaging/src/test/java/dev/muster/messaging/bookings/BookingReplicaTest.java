package dev.muster.messaging.bookings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.messaging.kafka.Entry;
import dev.muster.messaging.protocol.BoundMessages;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookingReplicaTest {
    private static final String CHANGES = "{'format':1,'type':'changes','pool':'p'}";

    private final List<Entry> log = new ArrayList<>();

    @Test
    void nobodyIsOverbookedAndAReplayAgreesWhicheverSupersededRecordsAreGone() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            log.clear();
            BookingReplica live = new BookingReplica();
            live.atEnd();
            List<Ledger.Snapshot> states = new ArrayList<>();
            for (int step = 0; step < 40; step++) {
                Ledger.Snapshot old =
                        states.isEmpty() || random.nextInt(8) > 0 ? null : states.get(random.nextInt(states.size()));
                live.accept(List.of(
                        old == null
                                ? append(
                                        new BookingRecord.Changes("p"),
                                        new BookingRecord.ChangeList(List.of(randomChange(random))))
                                : append(new BookingRecord.Snapshot("p", old.version()), old)));
                states.add(state(live));
                assertNobodyIsOverbooked(state(live));
            }
            List<String> superseded = live.pools().get("p").superseded();

            BookingReplica replay = new BookingReplica();
            replay.accept(log.stream()
                    .filter(entry -> !superseded.contains(entry.key()) || random.nextBoolean())
                    .toList());
            replay.atEnd();

            assertThat(state(replay)).as("seed %d", seed).isEqualTo(state(live));
        }
    }

    @Test
    void readsAndWritesFormatOne() {
        String body =
                "{'changes':[{'type':'book','drafts':[{'id':'a','terms':{'taskJson':'{}','optionsJson':'{}','firstDay':10,'lastDay':20,'load':1,"
                        + "'acceptedAt':0,'poolVersion':5},'lineup':{'members':['ana'],'seats':[],'missing':[]},'capacities':{'ana':1}}],'holdMs':100},"
                        + "{'type':'confirm','booking':'a'}]}";
        BookingReplica replica = replayed(append(json(CHANGES), json(body)));

        assertThat(body(new BookingRecord.ChangeList(List.of(LedgerTest.hold("a", "ana"), new Change.Confirm("a")))))
                .isEqualTo(json(body));
        assertThat(new String(body(state(replica)), UTF_8).replace('"', '\''))
                .isEqualTo(
                        "{'version':1,'time':0,'clearedAt':0,'bookings':[{'id':'a','terms':{'taskJson':'{}','optionsJson':'{}','firstDay':10,'lastDay':20,"
                                + "'load':1,'acceptedAt':0,'poolVersion':5},'lineup':{'members':['ana'],'seats':[],'missing':[]},'state':'confirmed',"
                                + "'createdAt':0,'expiresAt':0,'changedAt':0,'version':1,'replaced':[]}],'withdrawals':[]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'format':2,'type':'changes','pool':'p'}              | {'changes':[]}
            {'format':1,'type':'changes','pool':'p'}              | {'changes':[{'type':'extend','booking':'a'}]}
            {'format':1,'type':'changes','pool':'p'}              | {'changes':[{'type':'confirm','booking':'a','later':1}]}
            {'format':1,'type':'snapshot','pool':'p','version':9} | {'bookings':[],'later':1}
            """)
    void aRecordThatIsNotUnderstoodTakesItsPoolOutOfService(String header, String body) {
        PoolBookings pool = replayed(append(json(header), json(body))).pools().get("p");

        assertThatThrownBy(pool::current).hasMessageStartingWith("upgrade");
        assertThat(pool.wantsSnapshot()).isFalse();
        assertThat(pool.superseded()).isEmpty();
    }

    private static Change randomChange(Random random) {
        String id = "b" + random.nextInt(12);
        String expert = "e" + random.nextInt(4);
        int first = random.nextInt(6);
        return switch (random.nextInt(9)) {
            case 4 -> LedgerTest.withdraw(id, "job" + random.nextInt(3));
            case 0 -> new Change.Confirm(id);
            case 1 -> new Change.Release(id);
            case 2 -> new Change.Tick(100L);
            case 3 -> LedgerTest.replace(id, random.nextInt(2), "gone", "job" + random.nextInt(3), expert);
            default ->
                new Change.Book(
                        List.of(LedgerTest.draft(
                                id, first, first + random.nextInt(3), 1, 1, expert, "f" + random.nextInt(4))),
                        50L * random.nextInt(4));
        };
    }

    private static void assertNobodyIsOverbooked(Ledger.Snapshot state) {
        assertThat(state.bookings().stream()
                        .filter(booking -> booking.state().isActive())
                        .flatMap(booking -> IntStream.rangeClosed(
                                        booking.terms().firstDay(),
                                        booking.terms().lastDay())
                                .boxed()
                                .flatMap(day ->
                                        booking.lineup().members().stream().map(member -> member + " on " + day))))
                .doesNotHaveDuplicates();
    }

    private static BookingReplica replayed(Entry entry) {
        BookingReplica replica = new BookingReplica();
        replica.accept(List.of(entry));
        replica.atEnd();
        return replica;
    }

    private static Ledger.Snapshot state(BookingReplica replica) {
        return replica.pools().get("p").read(Ledger::snapshot);
    }

    private static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(UTF_8);
    }

    private static byte[] body(Object record) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        BoundMessages.writeBody(body, record);
        return body.toByteArray();
    }

    private Entry append(BookingRecord header, Object record) {
        return append(header.encode(), body(record));
    }

    private Entry append(byte[] header, byte[] body) {
        CRC32C checksum = new CRC32C();
        checksum.update(body);
        checksum.update(header);
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        value.writeBytes(json("{'format':1,'type':'blob','upload':'u','parts':0,'headerBytes':" + header.length
                + ",'crc32c':" + checksum.getValue() + "}\n"));
        value.writeBytes(header);
        value.writeBytes(body);
        Entry entry = new Entry(0, log.size(), 20L * log.size(), "p/" + log.size(), value.toByteArray());
        log.add(entry);
        return entry;
    }
}

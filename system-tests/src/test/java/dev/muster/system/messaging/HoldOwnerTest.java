package dev.muster.system.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.Allocation;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.AllocationJob;
import dev.muster.formats.Job;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.History;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.messaging.protocol.Request;
import dev.muster.messaging.protocol.Ticket;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds through Kafka alone, as another system makes and follows them. */
@Tag("any-broker")
class HoldOwnerTest {
    private static Rig rig;

    private final String pool = "p" + UUID.randomUUID();
    private long poolVersion;
    private long calendarVersion;

    @BeforeAll
    static void start() {
        rig = new Rig();
        rig.worker(new SimpleMeterRegistry());
    }

    @AfterAll
    static void stop() throws Exception {
        rig.close();
    }

    @BeforeEach
    void upload() {
        poolVersion = Wait.of(rig.cluster.pools().put(pool, Rig.POOL)).version();
    }

    @Test
    void anotherSystemHoldsConfirmsReplacesAndReleasesAndFollowsEachStep() throws Exception {
        write("{'format':1,'type':'job','id':'" + pool + "','pool':'" + pool
                + "','holdMs':3600000,'tasks':[{'skills':['java','sql']}]}");
        String booking = rig.result(pool).booking();
        String about = "'pool':'" + pool + "','booking':'" + booking + "'}";

        write("{'format':1,'type':'confirm'," + about);
        write("{'format':1,'type':'replace','id':'" + pool + "-gap','expert':'bo'," + about);
        assertThat(rig.result(pool + "-gap").result().team().members()).containsExactly("ana", "cy");
        write("{'format':1,'type':'release'," + about);
        write("{'format':1,'type':'confirm'," + about);

        Wait.until("the release is told", () -> events().size() >= 4);
        assertThat(events())
                .containsExactly(
                        "held [\"bo\"]",
                        "confirmed [\"bo\"]",
                        "confirmed [\"ana\",\"cy\"]",
                        "released [\"ana\",\"cy\"]");
        Wait.until(
                "the late order is a dead letter",
                () -> rig.read(Topic.DEAD_LETTERS).stream()
                        .anyMatch(letter -> letter.textHeaders().get("reason").contains(booking)));
    }

    @Test
    void aSecondDeliveryNamesTheSameBookingAndTeam() {
        Request job = Request.job(hold(), Rig.task("t"));
        String id = rig.send(job);
        rig.send(job);

        Wait.until("both are answered", () -> rig.allResults(id).size() == 2);

        assertThat(rig.allResults(id).stream()
                        .map(each -> List.of(each.booking(), each.result().team()))
                        .distinct())
                .hasSize(1);
        assertThat(members()).containsExactly(List.of("bo"));
    }

    @Test
    void aTeamFromASnapshotLosesWhoWasTakenMeanwhileAndItsProof() {
        Result bo = Matcher.exact().match(Rig.POOL, Rig.task("t"), Options.DEFAULTS);
        rig.result(rig.send(Request.job(hold(), Rig.task("first"))));
        Ticket slow = hold();

        propose(Request.job(slow, Rig.task("t")).withHistory(new History(0, 0, new Job(slow.id(), bo, poolVersion))));

        assertThat(rig.result(slow.id()).result().optimal()).isFalse();
        assertThat(members()).containsExactly(List.of("bo"), List.of("ana", "cy"));
    }

    @Test
    void anAllocationFromASnapshotIsRepairedOrHoldsNothing() {
        Task java =
                Task.builder("java", List.of("java")).required(List.of("java")).build();
        Task sql = Task.builder("sql", List.of("sql")).required(List.of("sql")).build();
        rig.result(rig.send(Request.job(hold(), java)));

        Allocation tooMany = allocate(
                java,
                sql,
                Task.builder("more", List.of("java")).required(List.of("java")).build());
        assertThat(tooMany.status()).isEqualTo(Status.FAILED);
        assertThat(members()).containsExactly(List.of("ana"));

        Allocation repaired = allocate(java, sql);
        assertThat(repaired.optimal()).isFalse();
        assertThat(repaired.value()).isEqualTo(45);
        assertThat(members()).containsExactly(List.of("ana"), List.of("bo"), List.of("cy"));
    }

    @Test
    void aNewOwnerTellsWhatChangedWhileThereWasNone() throws Exception {
        try (Rig alone = new Rig()) {
            Wait.of(alone.cluster.bookings().change("acme", book("while-away", 0)));

            alone.worker(new SimpleMeterRegistry());

            Wait.until(
                    "it is told",
                    () -> alone.read(Topic.BOOKING_EVENTS).stream()
                            .anyMatch(entry -> new String(entry.value(), UTF_8).contains("while-away")));
        }
    }

    @Test
    void whatIsOverIsForgottenAndASnapshotReplacesItsRecords() {
        Bookings bookings = rig.cluster.bookings();
        for (int record = 0; record < 12; record++) {
            Wait.of(bookings.write(
                    pool,
                    IntStream.range(50 * record, 50 * record + 50)
                            .boxed()
                            .flatMap(at -> Stream.of(book("b" + at, 0), new Change.Release("b" + at)))
                            .toList()));
        }
        Wait.of(bookings.change(pool, book("kept", Rig.HOUR_MS)));

        Wait.until("only a snapshot is left", () -> {
            bookings.tidy(pool, 1);
            return rig.live(Topic.BOOKINGS).keySet().stream()
                            .filter(key -> key.startsWith(pool))
                            .count()
                    == 1;
        });

        try (Cluster fresh = TestKafka.connect(rig.settings)) {
            assertThat(fresh.bookings().list(pool))
                    .isEqualTo(bookings.list(pool))
                    .extracting(Booking::id)
                    .containsExactly("kept");
            assertThatThrownBy(() -> Wait.of(fresh.bookings().change(pool, book("again", 0))))
                    .hasMessageContaining("is booked");
        }
    }

    @Test
    void aReplacementThatEndedWithNoTeamIsNotMadeByASecondDelivery() {
        Task java = Task.builder("java", List.of("java")).build();
        String ana = rig.result(rig.send(Request.job(hold(), java))).booking();
        String bo = rig.result(rig.send(Request.job(hold(), java))).booking();
        long now = System.currentTimeMillis();
        Request replace = new Request.Replace(
                new Ticket(pool, pool, 0, now, now + Rig.HOUR_MS, Options.DEFAULTS, null), ana, "ana", History.NONE);
        assertThat(rig.result(rig.send(replace)).result().status()).isEqualTo(Status.INFEASIBLE);
        Wait.of(rig.cluster.bookings().change(pool, new Change.Release(bo)));

        rig.send(replace);

        Wait.until("both are answered", () -> rig.allResults(pool).size() == 2);
        assertThat(rig.allResults(pool)).allMatch(job -> job.result().status() == Status.INFEASIBLE);
        assertThat(members().get(0)).containsExactly("ana");
    }

    @Test
    void aRefusalIsNotRepeatedOnceTheCalendarOrTheRosterHasChanged() {
        Task java =
                Task.builder("java", List.of("java")).required(List.of("java")).build();
        Supplier<Job> hold = () -> rig.result(rig.send(Request.job(hold(), java)));
        String ana = hold.get().booking();
        assertThat(hold.get().booking()).isNotNull();
        assertThat(List.of(hold.get(), hold.get())).allMatch(job -> job.result().status() == Status.INFEASIBLE);

        poolVersion = Wait.of(rig.cluster
                        .pools()
                        .patch(pool, Patch.updating(Patch.Update.of("bo").withCapacity(2)), null))
                .version();
        assertThat(hold.get().result().team().members()).containsExactly("bo");
        assertThat(hold.get().booking()).isNull();
        calendarVersion = Wait.of(rig.cluster.bookings().change(pool, new Change.Release(ana)))
                .calendarVersion();
        assertThat(hold.get().result().team().members()).containsExactly("ana");
    }

    private Change book(String id, long holdMs) {
        Terms terms = Terms.of(Rig.task("t"), Options.DEFAULTS, System.currentTimeMillis(), poolVersion, null, null);
        Lineup bo = new Lineup(List.of("bo"), List.of(), List.of());
        return new Change.Book(List.of(new Change.Draft(id, terms, bo, bo.capacities(Rig.POOL))), holdMs);
    }

    /** Proposes for each task the team that it would get with the pool to itself. */
    private Allocation allocate(Task... tasks) {
        Ticket ticket = hold();
        List<Result> teams = Stream.of(tasks)
                .map(task -> Matcher.exact().match(Rig.POOL, task, Options.DEFAULTS))
                .toList();
        AllocationJob plan =
                new AllocationJob(ticket.id(), new Allocation(Status.DONE, 0, null, true, 1, null, teams), poolVersion);
        propose(Request.allocate(ticket, List.of(tasks), 0).withHistory(new History(0, 0, null, plan)));
        Supplier<Optional<JobEvent>> answer = () -> rig.events.stream()
                .filter(event -> event.id().equals(ticket.id()))
                .findFirst();
        Wait.until("it has ended", () -> answer.get().isPresent());
        return ((JobEvent.Allocated) answer.get().orElseThrow()).allocation();
    }

    private static void propose(Request request) {
        Wait.of(rig.cluster.publisher().sendToOwner(request));
    }

    private Ticket hold() {
        long now = System.currentTimeMillis();
        return new Ticket(
                UUID.randomUUID().toString(),
                pool,
                poolVersion,
                now,
                now + Rig.HOUR_MS,
                Options.DEFAULTS,
                null,
                calendarVersion,
                Rig.HOUR_MS);
    }

    private List<List<String>> members() {
        Wait.of(rig.cluster.bookings().sync());
        return rig.cluster.bookings().list(pool).stream()
                .map(booking -> booking.lineup().members())
                .toList();
    }

    private List<String> events() {
        return rig.read(Topic.BOOKING_EVENTS).stream()
                .filter(entry -> pool.equals(entry.key()))
                .flatMap(entry -> Api.parse(new String(entry.value(), UTF_8))
                        .get("bookings")
                        .valueStream())
                .map(booking -> booking.get("status").asText() + " " + booking.get("team"))
                .distinct()
                .toList();
    }

    private void write(String singleQuoted) throws Exception {
        try (var producer = new KafkaProducer<>(
                rig.settings.clientConfig("stranger"), new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>(rig.settings.topic(Topic.HOLDS), pool, singleQuoted.replace('\'', '"')))
                    .get();
        }
    }
}

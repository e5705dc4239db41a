package dev.muster.system.api;

import static dev.muster.system.api.Client.WAIT;
import static dev.muster.system.api.Client.assertRefused;
import static dev.muster.system.api.Client.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.core.Options;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.bookings.Change;
import dev.muster.messaging.bookings.Lineup;
import dev.muster.messaging.bookings.Terms;
import dev.muster.messaging.kafka.Follower;
import dev.muster.messaging.kafka.Topic;
import dev.muster.messaging.protocol.JobEvent;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.ScriptedWorker;
import dev.muster.system.harness.TestKafka;
import dev.muster.system.harness.Wait;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Bookings over HTTP, through two coordinators. The people are made up. */
@Tag("any-broker")
class BookingRoutesTest {
    private static final String MARCH = "'from':'2999-03-01','to':'2999-03-31'";
    private static final String HOUR = "'holdMs':3600000";
    private static final String EXPERTS = """
            {'experts':[{'id':'ana','skills':['java'],'cost':1},{'id':'bo','skills':['java'],'cost':2},{'id':'cy','skills':['java'],'cost':3},
             {'id':'dee','skills':['sql'],'cost':1},{'id':'eli','skills':['sql'],'cost':2,'away':[{'from':'2999-03-05','to':'2999-03-06'}]}]}""";
    private static Site.Node node;

    private final Client client = Site.sharedClient();
    private final Client other = node.client();
    private final String pool = "p" + UUID.randomUUID();
    private final String roster = "/v1/pools/" + pool;
    private final String bookings = roster + "/bookings";

    @BeforeAll
    static void start() {
        node = Site.shared().coordinator();
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @BeforeEach
    void upload() {
        client.send("PUT", roster, EXPERTS).ok();
    }

    @Test
    void aHeldTeamIsPassedOverOnItsDaysUntilItIsReleased() {
        String tag = client.get(roster).headers().firstValue("ETag").orElseThrow();
        JsonNode held = job(client, HOUR, MARCH);
        String booking = path(held);

        assertThat(team(held)).containsExactly("ana");
        assertThat(team(job(client, "'seed':0", "'from':'2999-03-31','to':'2999-04-02'")))
                .containsExactly("bo");
        assertThat(team(job(other, "'minCalendarVersion':" + held.get("calendarVersion"), "'load':1")))
                .containsExactly("bo");
        assertThat(team(job(client, "'seed':0", "'from':'2999-04-01'"))).containsExactly("ana");
        assertThat(other.get(booking).ok().get("job")).isEqualTo(held.get("id"));
        assertThat(other.post(booking + "/confirm", "").ok().has("expiresAt")).isFalse();
        assertThat(status(client.post(booking + "/confirm", "").ok())).isEqualTo("confirmed");
        assertThat(status(client.delete(booking).ok())).isEqualTo("released");
        assertThat(team(job(client, "'seed':0", MARCH))).containsExactly("ana");
        assertRefused(other.post(booking + "/confirm", ""), 409, "booking-released");
        assertThat(client.get(roster).headers().firstValue("ETag")).contains(tag);
    }

    @Test
    void callersWhoWantTheSameExpertsAllSucceedAndGetTheCheapestBetweenThem() {
        int callers = 24;
        client.send(
                        "PUT",
                        roster,
                        IntStream.range(0, 40)
                                .mapToObj(at -> "{'id':'e" + at + "','skills':['java'],'cost':" + at + "}")
                                .collect(Collectors.joining(",", "{'experts':[", "]}")))
                .ok();
        other.get(roster).ok();

        List<CompletableFuture<JsonNode>> jobs = IntStream.range(0, callers)
                .mapToObj(at -> CompletableFuture.supplyAsync(
                        () -> job(at % 2 == 0 ? client : other, HOUR, MARCH), work -> new Thread(work).start()))
                .toList();

        assertThat(jobs.stream().map(Wait::of).flatMap(job -> team(job).stream()))
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, callers).mapToObj(at -> "e" + at).toList());
        assertThat(other.get(bookings + "?status=held").ok().get("total").asInt())
                .isEqualTo(callers);
    }

    @Test
    void anExpiredHoldFreesItsTeamAndARetryNeverBooksAgain() {
        JsonNode held = job(client.with("Idempotency-Key", pool), "'holdMs':1", MARCH);

        assertRefused(other.post(path(held) + "/confirm", ""), 409, "hold-expired");
        assertThat(job(other.with("Idempotency-Key", pool), "'holdMs':1", MARCH))
                .isEqualTo(held);
        assertThat(texts(client.get(bookings).ok().get("bookings"), "status")).containsExactly("expired");
        assertThat(team(job(client, HOUR, MARCH))).containsExactly("ana");
    }

    @Test
    void aGivenTeamIsSeatedAndBookedOnceUnderAKeyUnlessAMemberIsNotFree() {
        String body = "{'task':{'roles':[{'id':'dev','skills':['java']}]," + MARCH + "},'team':['dee','cy']}";
        Api.Reply booked = client.with("Idempotency-Key", "k").post(bookings, body);

        assertThat(booked.status()).isEqualTo(201);
        assertThat(status(booked.json())).isEqualTo("confirmed");
        assertThat(texts(booked.json().get("seats"), "expert")).containsExactly("cy");
        assertThat(other.get(booked.headers().firstValue("Location").orElseThrow())
                        .ok())
                .isEqualTo(booked.json());
        assertThat(other.with("Idempotency-Key", "k").post(bookings, body).ok()).isEqualTo(booked.json());
        assertRefused(
                other.with("Idempotency-Key", "k").post(bookings, body.replace("cy", "bo")),
                422,
                "idempotency-key-reused");
        assertRefused(other.post(bookings, body), 409, "not-free", "\"cy\" is booked from 2999-03-01 to 2999-03-31");
        assertRefused(
                other.post(bookings, body.replace("'dee','cy'", "'ana','eli'")), 409, "not-free", "\"eli\" is away");
        assertThat(totals("expert=cy", "expert=ana", "from=2999-03-31", "from=2999-04-01", "to=2999-02-28"))
                .containsExactly(1, 0, 1, 0, 0);
    }

    @Test
    void theTeamsOfAJobABatchAndAnAllocationAreBookedAfterwardsWithTheirTasks() {
        JsonNode job = job(client, "'seed':0", MARCH);
        JsonNode booked = other.post(bookings, "{'job':" + job.get("id") + "," + HOUR + "}")
                .ok();
        assertThat(List.of(status(booked), booked.get("to").asText())).containsExactly("held", "2999-03-31");

        JsonNode batch = client.post("/v1/batches" + WAIT, tasks("'seed':0", "sql", "java"))
                .ok();
        assertThat(client.post(bookings, "{'job':'" + batch.get("id").asText() + ".1'}")
                        .ok()
                        .at("/task/id")
                        .asText())
                .isEqualTo("t1");
        assertRefused(client.post(bookings, "{'job':" + job.get("id") + "}"), 409, "not-free", "ana");

        JsonNode allocation = client.post("/v1/allocations" + WAIT, tasks("'seed':0", "java", "java", "sql"))
                .ok();
        JsonNode all = other.post(bookings, "{'allocation':" + allocation.get("id") + "}")
                .ok();
        assertThat(all.findValues("team").stream().flatMap(team -> texts(team).stream()))
                .containsExactly("cy", "dee");
    }

    @Test
    void anAllocationHoldsEveryTeamAndAnotherSolversTeamIsHeldToo() {
        JsonNode greedy = job(client, HOUR + ",'solver':'greedy'", MARCH);
        JsonNode allocation = client.post("/v1/allocations" + WAIT, tasks(HOUR, "java", "java", "java"))
                .ok();

        assertThat(team(other.get(path(greedy)).ok())).containsExactly("ana");
        assertThat(allocation.get("teams"))
                .filteredOn(job -> job.has("booking"))
                .hasSize(2)
                .allSatisfy(job -> assertThat(
                                team(other.post(path(job) + "/confirm", "").ok()))
                        .isEqualTo(team(job)));
        JsonNode nobody = job(client, HOUR, MARCH);
        assertThat(team(nobody)).isEmpty();
        assertThat(nobody.has("booking")).isFalse();
    }

    @Test
    void aReplacementKeepsTheOthersAndNeverBringsBackALeaver() {
        String booking = path(client.post(
                        "/v1/jobs" + WAIT,
                        "{'pool':'" + pool + "'," + HOUR
                                + ",'task':{'skills':['sql'],'roles':[{'id':'dev','skills':['java']}]," + MARCH + "}}")
                .ok());
        client.send("PATCH", roster, "{'update':[{'id':'dee','capacity':0}],'remove':['ana']}")
                .ok();
        assertThat(texts(other.get(booking).ok().get("conflicts"), "reason")).containsExactly("left", "over-capacity");

        JsonNode first =
                replace(other.with("Idempotency-Key", pool), booking, "ana").ok();
        assertThat(team(first)).containsExactly("bo", "dee");
        assertThat(replace(client.with("Idempotency-Key", pool), booking, "ana").ok())
                .isEqualTo(first);
        assertThat(team(replace(client, booking, "bo").ok())).containsExactly("cy", "dee");
        assertThat(status(replace(client, booking, "cy").ok())).isEqualTo("infeasible");

        JsonNode after = other.get(booking).ok();
        assertThat(team(after)).containsExactly("cy", "dee");
        assertThat(texts(after.get("seats"), "expert")).containsExactly("cy");
        assertThat(texts(after.get("replaced"))).containsExactly("ana", "bo");
        assertRefused(replace(client, booking, "bo"), 400, "unknown-expert", "not a member");
    }

    @Test
    void aBookingThatHasBegunNeedsItsNewcomerOnlyFromToday() {
        Terms past = Terms.of(
                Task.builder("old", List.of("java"))
                        .from(LocalDate.of(2001, 1, 1))
                        .to(LocalDate.of(2001, 1, 9))
                        .build(),
                Options.DEFAULTS,
                0,
                Long.MAX_VALUE,
                null,
                null);
        Lineup bo = new Lineup(List.of("bo"), List.of(), List.of());
        Wait.of(node.cluster()
                .bookings()
                .change(pool, new Change.Book(List.of(new Change.Draft("old", past, bo, Map.of("bo", 1))), 0)));
        String booking = path(job(client, HOUR, "'from':'2001-01-01'"));

        assertThat(team(replace(client, booking, "ana").ok())).containsExactly("bo");

        assertThat(other.get(booking).ok().at("/joined/bo").asText()).isGreaterThan("2020");
        assertRefused(replace(client, bookings + "/old", "bo"), 400, "invalid-value", "ended on 2001-01-09");
    }

    @Test
    void aCancelAndAReplacementThatRaceAreDecidedByTheLog() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Site.Node alone = site.coordinator();
            Client caller = alone.client();
            caller.send("PUT", roster, EXPERTS).ok();
            String id = caller.post(bookings, "{'task':{'skills':['java']},'team':['ana']}")
                    .ok()
                    .get("id")
                    .asText();
            Supplier<String> submit = () -> caller.submit(bookings + "/" + id + "/replace", "{'expert':'ana'}");
            List<String> jobs = List.of(submit.get(), submit.get());
            Bookings log = alone.cluster().bookings();

            assertThat(status(caller.delete(jobs.get(0)).ok())).isEqualTo("cancelled");
            assertThatThrownBy(() -> Wait.of(log.change(pool, byOwner(alone, jobs.get(0), id))))
                    .hasMessageContaining("has ended");
            Wait.of(log.change(pool, byOwner(alone, jobs.get(1), id)));

            assertThat(status(caller.delete(jobs.get(1)).ok())).isEqualTo("done");
            assertThat(team(caller.get(bookings + "/" + id).ok())).containsExactly("bo");
        }
    }

    @Test
    void aRetryGetsItsJobThoughItsFirstTryReplacedTheMemberBeforeItWasAccepted() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Site.Node alone = site.coordinator();
            Client caller = alone.client();
            caller.send("PUT", roster, EXPERTS).ok();
            String id = caller.post(bookings, "{'task':{'skills':['java']},'team':['ana']}")
                    .ok()
                    .get("id")
                    .asText();
            String job = Submission.idOf("\nretried");
            Wait.of(alone.cluster().bookings().change(pool, byOwner(alone, job, id)));

            assertThat(caller.with("Idempotency-Key", "retried")
                            .submit(bookings + "/" + id + "/replace", "{'expert':'ana'}"))
                    .endsWith(job);
            assertRefused(
                    replace(caller.with("Idempotency-Key", "another"), bookings + "/" + id, "ana"),
                    400,
                    "unknown-expert",
                    "not a member");
        }
    }

    @Test
    void bookingsOutliveANewRosterButNotThePool() {
        String booking = path(job(client, HOUR, MARCH));
        upload();
        assertThat(team(job(client, "'seed':0", MARCH))).containsExactly("bo");

        other.delete(roster);
        upload();

        assertRefused(client.get(booking), 404, "unknown-booking");
        assertThat(team(job(client, HOUR, MARCH))).containsExactly("ana");
    }

    /** A worker of 0.1.0 refuses a request that names a calendar version. */
    @Test
    void aPoolThatWasNeverBookedHasNoCalendarEvenAfterADeletion() {
        client.delete(roster);
        upload();

        assertThat(job(client, "'seed':0", MARCH).has("calendarVersion")).isFalse();
    }

    @Test
    void badInputBooksNothing() {
        String team = "{'team':['ana'],'task':{'skills':['java'],";
        String job = "{'pool':'" + pool + "','task':{'skills':['java']},";

        assertRefused(
                client.post(bookings, team + "'from':'2999-03-02','to':'2999-03-01'}}"),
                400,
                "invalid-value",
                "before");
        assertRefused(client.post(bookings, team + "'from':'2999-02-30'}}"), 400, "invalid-value", "from");
        assertRefused(
                client.post(bookings, team + "'from':'2001-01-01','to':'2001-01-02'}}"), 400, "invalid-value", "past");
        assertRefused(client.post(bookings, team + "'load':2}}"), 409, "not-free", "capacity of 1");
        assertRefused(client.post(bookings, team.replace("ana", "zed") + "'load':1}}"), 400, "unknown-expert", "zed");
        assertRefused(client.post(bookings, "{'team':['ana']}"), 400, "invalid-value", "exactly one");
        assertRefused(client.post(bookings, "{'job':'none'}"), 404, "unknown-job");
        assertRefused(client.get(bookings + "?from=2999-13-01"), 400, "invalid-value", "from");
        assertRefused(client.get("/v1/pools/nowhere/bookings"), 404, "unknown-pool");
        assertRefused(client.post("/v1/jobs", job + "'holdMs':2592000001}"), 400, "invalid-value", "30 days");
        assertRefused(client.post("/v1/jobs", job + HOUR + ",'solver':'portfolio'}"), 400, "unsupported", "portfolio");
        assertRefused(client.post("/v1/jobs", job + "'minCalendarVersion':999999999}"), 409, "unknown-version");
        assertRefused(client.post("/v1/batches", tasks(HOUR, "java")), 400, "unsupported", "holdMs");
        assertThat(totals("limit=1")).containsExactly(0);
    }

    @Test
    void aHoldThatItsJobsStandingResultDoesNotNameIsReleasedAndTheMetricsFollow() throws Exception {
        try (Site site = new Site(TestKafka.shared().settings())) {
            Site.Node alone = site.coordinator();
            Client caller = alone.client();
            caller.send("PUT", roster, EXPERTS).ok();
            String job = caller.submit("/v1/jobs", "{'pool':'" + pool + "'," + HOUR + ",'task':{'skills':['java']}}");
            // The job ends in the log, and the owner does not hear of it in time.
            Wait.of(alone.cluster()
                    .publisher()
                    .send(new JobEvent.Stopped(job.substring(job.lastIndexOf('/') + 1), Status.CANCELLED, null)));

            site.worker(Worker.QUBO, new ScriptedWorker());

            Wait.until(
                    "the hold is released",
                    () -> caller.get(bookings + "?status=released")
                                    .ok()
                                    .get("total")
                                    .asInt()
                            == 1);
            assertThat(caller.get(job).ok().has("booking")).isFalse();

            String ana = "{'task':{'skills':['java']},'team':['ana']}";
            caller.post(bookings, ana).ok();
            assertRefused(caller.post(bookings, ana), 409, "not-free");
            caller.send("PATCH", roster, "{'update':[{'id':'bo','capacity':0}]}")
                    .ok();
            assertThat(Stream.of("held", "released", "confirmed", "expired", "replaced")
                            .map(outcome -> caller.api.metric("muster_booking_changes_total", outcome)))
                    .containsExactly(1.0, 1.0, 1.0, 0.0, 0.0);
            assertThat(caller.api.metric("muster_bookings", "confirmed")).isOne();
            assertThat(caller.api.metric("muster_booking_conflicts_total")).isOne();
            Wait.until("one of four is booked", () -> caller.api.metric("muster_booked_share") == 0.25);
            caller.send("PATCH", roster, "{'remove':['ana']}").ok();
            Wait.until("the conflict shows", () -> caller.api.metric("muster_bookings_in_conflict") == 1);
        }
    }

    private JsonNode job(Client caller, String fields, String taskFields) {
        return caller.post(
                        "/v1/jobs" + WAIT,
                        "{'pool':'" + pool + "'," + fields + ",'task':{'skills':['java']," + taskFields + "}}")
                .ok();
    }

    private String tasks(String fields, String... skills) {
        return IntStream.range(0, skills.length)
                .mapToObj(at -> "{'id':'t" + at + "','skills':['" + skills[at] + "']," + MARCH + "}")
                .collect(Collectors.joining(",", "{'pool':'" + pool + "'," + fields + ",'tasks':[", "]}"));
    }

    /** What an owner that has heard of no cancel writes for the job: bo in the place of ana. */
    private static Change byOwner(Site.Node site, String job, String booking) {
        String id = job.substring(job.lastIndexOf('/') + 1);
        AtomicLong acceptedAt = new AtomicLong();
        try (Follower events = site.cluster()
                .follow(
                        Topic.JOBS,
                        Map.of(),
                        entries -> entries.forEach(entry -> {
                            if (JobEvent.decode(entry.value()) instanceof JobEvent.Accepted accepted
                                    && accepted.id().equals(id)) {
                                acceptedAt.set(accepted.acceptedAt());
                            }
                        }))) {
            Wait.of(events.caughtUp());
        }
        return new Change.Replace(
                booking,
                0,
                new Booking.Replacement("ana", Booking.replacementOf(id, acceptedAt.get())),
                new Lineup(List.of("bo"), List.of(), List.of()),
                Map.of("bo", 1),
                Long.MAX_VALUE);
    }

    private List<Integer> totals(String... queries) {
        return Stream.of(queries)
                .map(query ->
                        client.get(bookings + "?" + query).ok().get("total").asInt())
                .toList();
    }

    private String path(JsonNode job) {
        assertThat(job.has("booking")).as("%s has a booking", job).isTrue();
        return bookings + "/" + job.get("booking").asText();
    }

    private static Api.Reply replace(Client caller, String booking, String expert) {
        return caller.post(booking + "/replace" + WAIT, "{'expert':'" + expert + "'}");
    }

    private static List<String> team(JsonNode jobOrBooking) {
        assertThat(jobOrBooking.has("team")).as("%s has a team", jobOrBooking).isTrue();
        return texts(jobOrBooking.get("team"));
    }

    private static String status(JsonNode jobOrBooking) {
        return jobOrBooking.get("status").asText();
    }
}

package dev.muster.messaging.bookings;

import static dev.muster.messaging.bookings.Booking.State.CONFIRMED;
import static dev.muster.messaging.bookings.Booking.State.EXPIRED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Status;
import dev.muster.core.calendar.Days;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class LedgerTest {
    private static final long DAY_MS = 86_400_000;

    private final Ledger ledger = new Ledger((before, after) -> {});
    private long version;

    static Change.Draft draft(String id, int firstDay, int lastDay, int load, int capacity, String... members) {
        Map<String, Integer> capacities = new HashMap<>();
        List.of(members).forEach(member -> capacities.put(member, capacity));
        return new Change.Draft(
                id,
                new Terms("{}", "{}", firstDay, lastDay, load, 0, 5, null, null),
                new Lineup(List.of(members), List.of(), List.of()),
                capacities);
    }

    static Change hold(String id, String... members) {
        return new Change.Book(List.of(draft(id, 10, 20, 1, 1, members)), 100);
    }

    static Change replace(String id, int earlier, String leaver, String job, String... members) {
        Change.Draft team = draft(id, 0, 0, 1, 1, members);
        return new Change.Replace(
                id, earlier, new Booking.Replacement(leaver, job), team.lineup(), team.capacities(), 1000);
    }

    @Test
    void loadIsCheckedOnEachDayAndAllTeamsAreBookedOrNone() {
        assertThat(code(0, book(draft("a", 1, 10, 30, 40, "ana")))).isNull();
        assertThat(code(0, book(draft("b", 11, 20, 40, 40, "ana")))).isNull();
        assertThat(code(0, book(draft("c", 1, 10, 10, 40, "ana")))).isNull();

        assertThat(apply(0, book(draft("d", 30, 31, 1, 40, "bo"), draft("e", 20, 90, 1, 40, "ana")))
                        .refusal())
                .hasMessage("\"ana\" is booked from 1970-01-02 to 1970-01-21");
        assertThat(code(0, book(draft("f", 5, 5, 1, 1, "cy"), draft("g", 5, 6, 1, 1, "cy"))))
                .isEqualTo("not-free");
        assertThat(code(0, book(draft("h", 50, 50, 41, 40, "ana")))).isEqualTo("not-free");
        assertThat(ledger.snapshot().bookings()).extracting(Booking::id).containsExactly("a", "b", "c");
    }

    @Test
    void aHoldExpiresByTheLogsTimeWhichNeverRunsBackAndItsRequestNeverBooksAgain() {
        apply(1000, hold("a", "ana"));
        apply(1001, hold("b", "bo"));
        assertThat(code(1099, hold("c", "ana"))).isEqualTo("not-free");

        assertThat(code(1100, new Change.Confirm("b"))).isNull();

        assertThat(code(1050, new Change.Confirm("a"))).isEqualTo("hold-expired");
        assertThat(apply(1200, hold("a", "cy")).repeated()).isTrue();
        assertThat(List.of(ledger.find("a").state(), ledger.find("b").state())).containsExactly(EXPIRED, CONFIRMED);
        assertThat(code(1200, hold("d", "ana", "cy"))).isNull();
        assertThat(code(1200, new Change.Release("d"))).isNull();
        assertThat(code(1200, new Change.Confirm("d"))).isEqualTo("booking-released");
        assertThat(code(1200, new Change.Confirm("z"))).isEqualTo("unknown-booking");
    }

    @Test
    void changesThatWerePlannedOnOneThatFailedAreNotMade() {
        apply(0, hold("taken", "bo"));

        List<Decision> decisions =
                ledger.apply(List.of(hold("a", "ana"), hold("b", "bo"), hold("c", "cy")), 0, ++version);

        assertThat(decisions).extracting(LedgerTest::code).containsExactly(null, "not-free", "overtaken");
    }

    @Test
    void aReplacementChecksOnlyNewcomersAndIsMadeOnce() {
        apply(0, hold("a", "ana", "bo"));
        apply(0, hold("b", "cy"));

        assertThat(code(0, replace("a", 0, "bo", "j1", "ana", "cy"))).isEqualTo("not-free");
        assertThat(code(0, replace("a", 0, "bo", "j1", "ana", "dee"))).isNull();
        assertThat(apply(0, replace("a", 0, "bo", "j1", "ana", "eli")).repeated())
                .isTrue();
        assertThat(code(0, replace("a", 0, "ana", "j2", "bo", "eli"))).isEqualTo("overtaken");
        assertThat(code(0, hold("c", "dee"))).isEqualTo("not-free");
        assertThat(code(0, hold("d", "bo"))).isNull();
    }

    @Test
    void ofAReplacementAndItsWithdrawalTheFirstStands() {
        apply(0, book(draft("a", 10, 20, 1, 1, "ana")));

        assertThat(apply(0, withdraw("a", "j1")).isAsPlanned()).isTrue();
        assertThat(code(0, replace("a", 0, "ana", "j1", "bo"))).isEqualTo("overtaken");
        assertThat(code(0, replace("a", 0, "ana", "j2", "cy"))).isNull();
        assertThat(apply(0, withdraw("a", "j2")).repeated()).isTrue();
        assertThat(code(1000, replace("a", 1, "cy", "expired", "bo"))).isEqualTo("overtaken");
        assertThat(ledger.find("a").lineup().members()).containsExactly("cy");
    }

    @Test
    void aMemberWhoJoinsLateIsBookedOnlyFromThen() {
        apply(0, book(draft("a", 10, 20, 1, 1, "ana"), draft("b", 10, 14, 1, 1, "bo")));
        IntFunction<Change> joining = day -> new Change.Replace(
                "a",
                0,
                new Booking.Replacement("ana", "j"),
                new Lineup(List.of("bo"), List.of(), List.of(), Map.of("bo", day)),
                Map.of("bo", 1),
                1000);

        assertThat(code(0, joining.apply(14))).isEqualTo("not-free");
        assertThat(code(0, joining.apply(15))).isNull();
        assertThat(ledger.calendar().firstAbove("bo", new Days(0, 99), 1)).isNull();
        apply(0, new Change.Release("a"));
        assertThat(ledger.calendar().firstAbove("bo", new Days(0, 99), 0)).isEqualTo(new Days(10, 14));
    }

    static Change withdraw(String booking, String job) {
        return new Change.Withdraw(booking, new Withdrawal(job, Status.CANCELLED, null, 1000));
    }

    @Test
    void whatIsOverIsForgottenAndADeletedPoolKeepsNothing() {
        apply(0, book(draft("ended", 0, 0, 1, 1, "ana"), draft("open", 0, Days.OPEN, 1, 1, "bo")));
        apply(0, hold("expired", "cy"));

        apply(DAY_MS + 999, new Change.Tick(1000L));
        assertThat(ledger.snapshot().bookings()).extracting(Booking::id).containsExactly("ended", "open");
        apply(DAY_MS + 1000, new Change.Tick(1000L));
        assertThat(ledger.snapshot().bookings()).extracting(Booking::id).containsExactly("open");

        apply(DAY_MS, new Change.Clear(6));
        assertThat(ledger.find("open")).isNull();
        assertThat(ledger.calendar().isEmpty()).isTrue();
        assertThat(code(DAY_MS, hold("late", "ana"))).isEqualTo("unknown-pool");
    }

    private static Change book(Change.Draft... drafts) {
        return new Change.Book(List.of(drafts), 0);
    }

    private Decision apply(long time, Change change) {
        return ledger.apply(List.of(change), time, ++version).get(0);
    }

    private String code(long time, Change change) {
        return code(apply(time, change));
    }

    private static String code(Decision decision) {
        return decision.refusal() == null ? null : decision.refusal().code();
    }
}

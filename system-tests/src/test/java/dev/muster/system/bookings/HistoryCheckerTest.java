package dev.muster.system.bookings;

import static dev.muster.system.bookings.Story.Action.BOOK;
import static dev.muster.system.bookings.Story.Action.CONFIRM;
import static dev.muster.system.bookings.Story.Action.RELEASE;
import static dev.muster.system.bookings.Story.Action.REPLACE;
import static dev.muster.system.bookings.Story.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.system.bookings.HistoryChecker.Listed;
import dev.muster.system.bookings.Story.Action;
import dev.muster.system.bookings.Story.Step;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The checker must find each kind of fault, and none in a history that only comes close. Everyone's capacity is 1. */
@Tag("unit")
class HistoryCheckerTest {
    private static final Listed CONFIRMED = listed("confirmed", "ana");

    @Test
    void twoBookingsThatShareOneDayAndOneMomentAreOverCapacity() {
        Story first = story("a", 1, 3, NEVER, step(BOOK, 10, "ana"), step(RELEASE, 30, "ana"));
        Map<String, Listed> end = Map.of("a", listed("released", "ana"), "b", CONFIRMED);

        assertThat(faults(end, first, story("b", 3, 5, NEVER, step(BOOK, 20, "ana"))))
                .singleElement()
                .asString()
                .startsWith("over capacity");
        assertThat(faults(end, first, story("b", 4, 5, NEVER, step(BOOK, 20, "ana"))))
                .isEmpty();
        assertThat(faults(end, first, story("b", 3, 5, NEVER, step(BOOK, 29, "ana"))))
                .isEmpty();
    }

    @Test
    void expiryAndReplacementFreeAnExpertAndConfirmationDoesNot() {
        Story later = story("b", 1, 1, NEVER, step(BOOK, 50, "ana"));

        assertThat(faults(
                        Map.of("a", listed("expired", "ana"), "b", CONFIRMED),
                        story("a", 1, 1, 40, step(BOOK, 10, "ana")),
                        later))
                .isEmpty();
        assertThat(faults(
                        Map.of("a", listed("confirmed", "bo"), "b", CONFIRMED),
                        story("a", 1, 1, NEVER, step(BOOK, 10, "ana"), step(REPLACE, 20, "bo")),
                        later))
                .isEmpty();
        assertThat(faults(
                        Map.of("a", CONFIRMED, "b", CONFIRMED),
                        story("a", 1, 1, 40, step(BOOK, 10, "ana"), step(CONFIRM, 20, "ana")),
                        later))
                .singleElement()
                .asString()
                .startsWith("over capacity");
    }

    @Test
    void aHoldMustBeConfirmedInItsTimeAndOnlyThen() {
        Step refused = new Step(CONFIRM, 20, 22, false, Set.of("ana"));

        assertThat(faults(
                        Map.of("a", CONFIRMED), story("a", 1, 1, 40, step(BOOK, 10, "ana"), step(CONFIRM, 41, "ana"))))
                .singleElement()
                .asString()
                .startsWith("changed after it had expired");
        assertThat(faults(Map.of("a", listed("expired", "ana")), story("a", 1, 1, 40, step(BOOK, 10, "ana"), refused)))
                .singleElement()
                .asString()
                .startsWith("lost before its time");
    }

    @Test
    void theLastListMustShowEachBookingAsItsCallerLeftItAndNoOther() {
        Story booked = story("a", 1, 1, NEVER, step(BOOK, 10, "ana"));

        assertThat(faults(Map.of(), booked)).singleElement().asString().startsWith("lost");
        assertThat(faults(Map.of("a", listed("released", "ana")), booked))
                .singleElement()
                .asString()
                .startsWith("ended as");
        assertThat(faults(Map.of("a", listed("confirmed", "bo")), booked))
                .singleElement()
                .asString()
                .startsWith("ended as");
        assertThat(faults(Map.of("a", CONFIRMED, "x", listed("held", "bo")), booked))
                .singleElement()
                .asString()
                .startsWith("no job");
        assertThat(faults(Map.of("a", CONFIRMED, "x", listed("released", "bo")), booked))
                .isEmpty();
    }

    private static List<String> faults(Map<String, Listed> end, Story... stories) {
        return new HistoryChecker(List.of(stories), expert -> 1).faults(end, 100);
    }

    private static Story story(String id, int first, int last, long expiresAt, Step... steps) {
        return new Story(id, LocalDate.ofEpochDay(first), LocalDate.ofEpochDay(last), 1, expiresAt, List.of(steps));
    }

    private static Step step(Action action, long sentAt, String member) {
        return new Step(action, sentAt, sentAt + 2, true, Set.of(member));
    }

    private static Listed listed(String status, String member) {
        return new Listed(status, Set.of(member));
    }
}

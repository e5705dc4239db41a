package dev.muster.messaging.bookings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.muster.core.Pool;
import dev.muster.core.Team;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a writer asks of one pool's bookings. Every reader decides it alike, from the log alone: a change carries the
 * capacities that its writer saw, because the roster is in another topic.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Change.Book.class, name = "book"),
    @JsonSubTypes.Type(value = Change.Replace.class, name = "replace"),
    @JsonSubTypes.Type(value = Change.Withdraw.class, name = "withdraw"),
    @JsonSubTypes.Type(value = Change.Confirm.class, name = "confirm"),
    @JsonSubTypes.Type(value = Change.Release.class, name = "release"),
    @JsonSubTypes.Type(value = Change.Tick.class, name = "tick"),
    @JsonSubTypes.Type(value = Change.Clear.class, name = "clear"),
    @JsonSubTypes.Type(value = Change.Restore.class, name = "restore")
})
public sealed interface Change {
    /** A booking that is asked for. */
    record Draft(String id, Terms terms, Lineup lineup, Map<String, Integer> capacities) {
        public Draft {
            requireNonNull(id);
            requireNonNull(terms);
            if (!capacities.keySet().containsAll(lineup.members())) {
                throw new IllegalArgumentException("a member has no capacity");
            }
            capacities = Map.copyOf(capacities);
        }

        public static Draft of(String id, Terms terms, Team team, Pool pool) {
            Lineup lineup = Lineup.of(team);
            return new Draft(id, terms, lineup, lineup.capacities(pool));
        }
    }

    /** Makes all of the bookings or none: as holds, or confirmed if {@code holdMs} is 0. */
    record Book(List<Draft> drafts, long holdMs) implements Change {
        public Book {
            drafts = List.copyOf(drafts);
        }
    }

    /**
     * Gives a booking a team without one member.
     *
     * @param earlier the number of replacements that the booking must have had
     * @param expiresAt that of its job, from when it is refused
     */
    record Replace(
            String booking,
            int earlier,
            Booking.Replacement replacement,
            Lineup lineup,
            Map<String, Integer> capacities,
            long expiresAt)
            implements Change {
        public Replace {
            requireNonNull(booking);
            requireNonNull(replacement.expert());
            requireNonNull(replacement.job());
            requireNonNull(lineup);
            capacities = Map.copyOf(capacities);
        }
    }

    /** Bars a job's replacement. If that has been made, it is repeated and gives the booking. */
    record Withdraw(String booking, Withdrawal withdrawal) implements Change {
        public Withdraw {
            requireNonNull(booking);
            requireNonNull(withdrawal);
        }
    }

    record Confirm(String booking) implements Change {}

    record Release(String booking) implements Change {}

    /** Moves the log's time on, which expires holds, and forgets the bookings that have been over for this long. */
    record Tick(@Nullable Long forgetAfterMs) implements Change {}

    /** The pool was deleted at this version. Releases and hides the bookings of earlier rosters. */
    record Clear(long poolVersion) implements Change {}

    /**
     * Takes over bookings from an export as they are, but for those that the pool has already.
     *
     * @param poolVersion stands in for the rosters that they were made on, whose versions were another log's
     */
    record Restore(List<Booking> bookings, long poolVersion) implements Change {
        public Restore {
            bookings = List.copyOf(bookings);
        }
    }
}

package dev.muster.messaging.bookings;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.muster.core.Pool;
import dev.muster.core.Team;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Who is on a booking.
 *
 * @param missing the task's skills that none of them had, and that a replacement therefore need not bring
 * @param joined the first day of each member who came once the booking had begun
 */
public record Lineup(
        List<String> members,
        List<Team.Seat> seats,
        List<String> missing,

        @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
        Map<String, Integer> joined) {
    public Lineup {
        joined = Map.copyOf(joined);
        // An expert is on many bookings, and each was read with a text of its own.
        members = List.copyOf(members.stream().map(String::intern).toList());
        seats = List.copyOf(seats.stream()
                .map(seat -> new Team.Seat(seat.role().intern(), seat.expert().intern()))
                .toList());
        missing = List.copyOf(missing);
    }

    public Lineup(List<String> members, List<Team.Seat> seats, List<String> missing) {
        this(members, seats, missing, Map.of());
    }

    public static Lineup of(Team team) {
        return new Lineup(team.members(), team.seats(), team.missing());
    }

    /** The capacity of each member who is in the pool. */
    public Map<String, Integer> capacities(Pool pool) {
        Map<String, Integer> capacities = new LinkedHashMap<>();
        for (String member : members) {
            int index = pool.indexOf(member);
            if (index >= 0) {
                capacities.put(member, pool.capacity(index));
            }
        }
        return capacities;
    }
}

package dev.muster.messaging.bookings;

import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Role;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.calendar.Schedule;
import java.util.List;
import java.util.Set;

/** Turns a team that is already chosen into a task that a solver can seat and score. */
public final class Lineups {
    private static final long SEATING_MS = 5000;

    private Lineups() {}

    /** Seats a team that a client chose, as well as it goes. The team need not meet the task's constraints. */
    public static Lineup seat(Pool pool, Task task, List<String> members) {
        if (task.skills().isEmpty() && task.roles().isEmpty()) {
            return new Lineup(members, List.of(), List.of());
        }
        Task loose = fixed(task, members, List.of()).toBuilder()
                .required(List.of())
                .budget(null)
                .rules(List.of())
                .roles(task.roles().stream()
                        .map(role -> new Role(role.id(), role.profile(), role.count(), true, role.weight()))
                        .toList())
                .build();
        // Under this objective nobody needs a fee.
        Options options = Options.builder()
                .goal(Goal.COVERAGE)
                .objective(Objective.MAX_K_COVER)
                .k(members.size())
                .build();
        Schedule unchecked = Schedule.none().holding(Set.copyOf(members));
        Team team = Matcher.exact()
                .match(Problem.of(pool, loose, options, unchecked), Control.within(SEATING_MS))
                .team();
        return team == null
                ? new Lineup(members, List.of(), task.skills())
                : new Lineup(members, team.seats(), team.missing());
    }

    /** The task with no choice of members left, and with each of these seats given to whoever has it. */
    public static Task fixed(Task task, List<String> members, List<Team.Seat> seats) {
        List<Role> roles = task.roles().stream()
                .map(role -> {
                    String[] seated = seats.stream()
                            .filter(seat -> seat.role().equals(role.id()))
                            .map(Team.Seat::expert)
                            .toArray(String[]::new);
                    return seats.isEmpty()
                            ? role
                            : new Role(role.id(), Profile.ANYONE.withIds(seated), role.count(), true, role.weight());
                })
                .toList();
        return task.toBuilder()
                .include(members)
                .exclude(List.of())
                .maxSize(members.size())
                .roles(roles)
                .build();
    }
}

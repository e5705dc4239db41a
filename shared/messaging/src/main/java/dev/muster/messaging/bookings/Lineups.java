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
import dev.muster.core.pool.Skills;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The tasks that turn a given team, or a booking less one member, into something that a solver can answer. */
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

    /** The members who stay when one is replaced, but for any who have left the pool and so cannot be solved with. */
    public static List<String> staying(Booking booking, String leaver, Pool pool) {
        return booking.lineup().members().stream()
                .filter(member -> !member.equals(leaver) && pool.indexOf(member) >= 0)
                .toList();
    }

    /** The task of filling the leaver's place: every seat that was filled, and every skill that the team had. */
    public static Task gap(Booking booking, String leaver, Pool pool) {
        Task task = booking.terms().task();
        Lineup lineup = booking.lineup();
        List<String> staying = staying(booking, leaver, pool);
        int absent = lineup.members().size() - 1 - staying.size();
        List<String> required = new ArrayList<>(task.skills());
        required.removeAll(lineup.missing());
        int leaverIndex = pool.indexOf(leaver);
        if (absent > 0 && leaverIndex >= 0) {
            // What an absent member brought is no longer known, so only the leaver's own skills are asked for.
            required.removeIf(skill -> !pool.has(leaverIndex, pool.skillNumber(Skills.key(skill))));
        }
        List<Role> roles = new ArrayList<>();
        for (Role role : task.roles()) {
            int filled = (int) lineup.seats().stream()
                    .filter(seat -> seat.role().equals(role.id())
                            && (seat.expert().equals(leaver) || staying.contains(seat.expert())))
                    .count();
            if (filled > 0) {
                roles.add(new Role(role.id(), role.profile(), filled, false, role.weight()));
            } else if (lineup.seats().stream().noneMatch(seat -> seat.role().equals(role.id()))) {
                roles.add(new Role(role.id(), role.profile(), role.count(), true, role.weight()));
            }
        }
        Set<String> excluded = new LinkedHashSet<>(task.exclude());
        booking.replaced().forEach(earlier -> excluded.add(earlier.expert()));
        excluded.add(leaver);
        staying.forEach(excluded::remove);
        Integer maxSize = task.maxSize();
        return task.toBuilder()
                .include(staying)
                .exclude(List.copyOf(excluded))
                .required(required)
                .roles(roles)
                .maxSize(
                        maxSize == null
                                ? null
                                : Math.max(maxSize, lineup.members().size()) - absent)
                .build();
    }

    /** The booking's lineup with the team that solves its {@link #gap}. */
    public static Lineup filled(Booking booking, String leaver, Pool pool, Team team) {
        Lineup old = booking.lineup();
        List<String> absent = old.members().stream()
                .filter(member -> !member.equals(leaver) && pool.indexOf(member) < 0)
                .toList();
        return new Lineup(
                Stream.concat(team.members().stream(), absent.stream()).toList(),
                Stream.concat(
                                team.seats().stream(),
                                old.seats().stream().filter(seat -> absent.contains(seat.expert())))
                        .toList(),
                team.missing().stream().filter(old.missing()::contains).toList());
    }
}

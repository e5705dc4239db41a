package dev.muster.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.testing.BruteForce;
import dev.muster.core.testing.RandomCalendar;
import dev.muster.core.testing.RandomStaffing;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DatedTasksTest {
    private static final LocalDate MARCH = LocalDate.of(2027, 3, 1);
    private static final Pool POOL =
            Pool.of(new Expert("ana", List.of("java"), 10.0, 40), new Expert("bo", List.of("java"), 20.0, 40));

    @Test
    void teamsAndEarliestStartsAgreeWithADayByDayCount() {
        int laterStarts = 0;
        for (int seed = 0; seed < 400; seed++) {
            RandomStaffing source = new RandomStaffing(seed);
            RandomCalendar calendar = new RandomCalendar(seed, source.pool(6));
            Task drawn = source.task("t", calendar.pool());
            // Half are simple enough that dates alone decide whether there is a team.
            Task task = calendar.dated(
                    seed % 4 < 2
                            ? drawn
                            : Task.builder("t", List.of())
                                    .roles(List.of(Role.of("pair", 2, Profile.of("s0"))))
                                    .build());
            Options options = source.options(
                    List.of(Objective.values()).get(seed % 5), seed % 2 == 0 ? Goal.VALUE : Goal.COVERAGE);
            List<Team> teams = teams(calendar, task, options);

            Result result = Matcher.exact()
                    .match(Problem.of(calendar.pool(), task, options, calendar.schedule()), Control.within(60_000));

            assertThat(result.status())
                    .as("seed %d", seed)
                    .isEqualTo(teams.isEmpty() ? Status.INFEASIBLE : Status.DONE);
            if (!teams.isEmpty()) {
                assertThat(result.team().value())
                        .as("seed %d", seed)
                        .isCloseTo(teams.get(0).value(), within(1e-8));
                assertThat(teams)
                        .extracting(Team::members)
                        .contains(result.team().members());
            } else if (task.from() != null) {
                Optional<LocalDate> earliest = IntStream.range(1, 16)
                        .mapToObj(delay -> task.toBuilder()
                                .from(task.from().plusDays(delay))
                                .to(task.to() == null ? null : task.to().plusDays(delay))
                                .build())
                        .filter(later -> !teams(calendar, later, options).isEmpty())
                        .map(Task::from)
                        .findFirst();
                assertThat(Pattern.compile("earliest start that works is ([\\d-]+)")
                                .matcher(result.reason())
                                .results()
                                .map(found -> LocalDate.parse(found.group(1)))
                                .findFirst())
                        .as("seed %d: %s", seed, result.reason())
                        .isEqualTo(earliest);
                laterStarts += earliest.isPresent() ? 1 : 0;
            }
        }
        assertThat(laterStarts).isGreaterThan(15);
    }

    @Test
    void anExplanationSaysWhoIsBusyUntilWhen() {
        Schedule schedule = new Schedule(
                Calendar.EMPTY.plus(List.of("ana"), Days.of(MARCH, MARCH.plusDays(9)), 30), MARCH, false, Set.of());
        Task task = Task.builder("t", List.of("java"))
                .from(MARCH.plusDays(9))
                .to(MARCH.plusDays(20))
                .load(20)
                .build();

        Result result = Matcher.exact()
                .match(
                        Problem.of(POOL, task, Options.builder().explain(true).build(), schedule),
                        Control.within(60_000));

        assertThat(result.team().members()).containsExactly("bo");
        assertThat(result.explanation().unavailable())
                .containsExactly(new Explanation.Unavailable("ana", "\"ana\" is booked from 2027-03-01 to 2027-03-10"));
    }

    @Test
    void aLoadAboveEveryonesCapacityIsNamed() {
        Task.Builder task = Task.builder("t", List.of("java")).load(50);
        String said = "load 50 is above everyone's capacity, which is at most 40";

        assertThat(Matcher.exact()
                        .match(POOL, task.build(), Options.DEFAULTS)
                        .report()
                        .note())
                .isEqualTo(said);
        assertThat(Matcher.exact()
                        .match(POOL, task.required(List.of("java")).build(), Options.DEFAULTS)
                        .reason())
                .contains("feasible with load 40", said);
    }

    @Test
    void datesOutOfOrderAreRefused() {
        assertThatThrownBy(Task.builder("t", List.of("java")).from(MARCH).to(MARCH.minusDays(1))::build)
                .hasMessageContaining("to, 2027-02-28, is before from");
    }

    private static List<Team> teams(RandomCalendar calendar, Task task, Options options) {
        return BruteForce.teams(Problem.of(calendar.pool(), task, options), expert -> calendar.isFree(expert, task));
    }
}

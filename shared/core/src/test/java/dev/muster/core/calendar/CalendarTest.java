package dev.muster.core.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Control;
import dev.muster.core.DateRange;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CalendarTest {
    private static final int DAYS = 20;
    private static final LocalDate MARCH = LocalDate.of(2027, 3, 1);

    private record Booked(List<String> experts, Days days, int load) {}

    @Test
    void whoIsFreeAndWhenAgreesWithCountingEachDay() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<Expert> experts = IntStream.range(0, 4)
                    .mapToObj(at -> expert("e" + at, random))
                    .toList();
            Pool pool = Pool.of(experts.toArray(Expert[]::new));
            List<Booked> bookings = new ArrayList<>();
            Calendar calendar = Calendar.EMPTY;
            for (int step = 0; step < 10; step++) {
                if (!bookings.isEmpty() && random.nextInt(3) == 0) {
                    Booked gone = bookings.remove(random.nextInt(bookings.size()));
                    calendar = calendar.minus(gone.experts, gone.days, gone.load);
                } else {
                    Booked more = new Booked(
                            List.of("e" + random.nextInt(2), "e" + (2 + random.nextInt(3))),
                            days(random),
                            1 + random.nextInt(2));
                    bookings.add(more);
                    calendar = calendar.plus(more.experts, more.days, more.load);
                }
                assertThat(calendar.isEmpty()).isEqualTo(bookings.isEmpty());
            }
            Days days = days(random);
            Demand demand = new Demand(
                    days, 1 + random.nextInt(2), days.isOpen() ? Demand.ANY_ABSENCE : random.nextInt(4), true);
            Availability free = new Availability(pool, calendar.on(pool), demand);

            for (Expert expert : experts) {
                int index = pool.indexOf(expert.id());
                assertThat(free.test(index)).as("seed %d", seed).isEqualTo(isFree(expert, bookings, demand));
                assertThat(free.whyNot(index) == null).isEqualTo(free.test(index));
                assertThat(free.laterStarts(IntStream.of(index)))
                        .as("seed %d", seed)
                        .isEqualTo(IntStream.range(days.first() + 1, 3 * DAYS)
                                .filter(day -> isFree(expert, bookings, demand.startingOn(day))
                                        && !isFree(expert, bookings, demand.startingOn(day - 1)))
                                .toArray());
            }
        }
    }

    @Test
    void whatACalendarRemembersOfWhoIsBusyHoldsForEveryBranchRosterAndDemand() {
        List<String> skills = List.of("a", "b", "c");
        int longestSkip = 0;
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            List<Pool> pools = List.of(roster(random, skills), roster(random, skills));
            List<Calendar> calendars = new ArrayList<>(List.of(Calendar.EMPTY));
            List<List<Booked>> histories = new ArrayList<>(List.of(List.of()));
            for (int step = 0; step < 120; step++) {
                int at = random.nextInt(10) > 0
                        ? calendars.size() - 1
                        : Math.max(0, calendars.size() - 1 - random.nextInt(12));
                Calendar calendar = calendars.get(at);
                List<Booked> bookings = new ArrayList<>(histories.get(at));
                Pool pool = pools.get(random.nextInt(8) / 7);
                Days days = random.nextInt(8) > 0 ? new Days(0, 5) : new Days(6, 9);
                Task task = Task.builder("t", skills)
                        .from(LocalDate.ofEpochDay(days.first()))
                        .to(LocalDate.ofEpochDay(days.last()))
                        .build();
                List<String> busy = bookings.stream()
                        .filter(booked -> booked.days.overlaps(days))
                        .flatMap(booked -> booked.experts.stream())
                        .distinct()
                        .toList();

                Problem problem = Problem.of(pool, task, Options.DEFAULTS, Schedule.of(calendar, 0));
                Team team =
                        Matcher.exact().match(problem, Control.within(60_000)).team();

                Team expected = Matcher.exact()
                        .match(pool, Task.builder("t", skills).exclude(busy).build(), Options.DEFAULTS)
                        .team();
                assertThat(team.value()).as("seed %d, step %d", seed, step).isEqualTo(expected.value());
                longestSkip = Math.max(longestSkip, problem.need(0).firstRank());
                if (!bookings.isEmpty() && random.nextInt(12) == 0) {
                    Booked gone = bookings.remove(random.nextInt(bookings.size()));
                    calendars.add(calendar.minus(gone.experts, gone.days, gone.load));
                } else {
                    bookings.add(new Booked(team.members(), days, 1));
                    calendars.add(calendar.plus(team.members(), days, 1));
                }
                histories.add(bookings);
            }
        }
        assertThat(longestSkip).as("enough to be remembered").isGreaterThan(20);
    }

    private static Pool roster(Random random, List<String> skills) {
        return Pool.of(IntStream.range(0, 150)
                .mapToObj(at -> Expert.of(
                        "e" + at,
                        1 + random.nextInt(45),
                        random.ints(2, 0, 3).mapToObj(skills::get).toArray(String[]::new)))
                .toArray(Expert[]::new));
    }

    @Test
    void aChangeLeavesTheEarlierCalendarAsItWas() {
        List<String> many = IntStream.range(0, 10_000).mapToObj(at -> "e" + at).toList();
        Days days = new Days(5, 9);
        Calendar before = Calendar.EMPTY.plus(many, days, 1);

        Calendar after =
                before.plus(List.of("e9999", "new"), new Days(9, 12), 2).minus(List.of("e0"), days, 1);

        assertThat(many)
                .allMatch(id -> days.equals(before.firstAbove(id, days, 0)) && before.firstAbove(id, days, 1) == null);
        assertThat(before.firstAbove("new", days, 0)).isNull();
        assertThat(after.firstAbove("e0", days, 0)).isNull();
        assertThat(after.firstAbove("e9999", days, 2)).isEqualTo(new Days(9, 9));
        assertThat(after.firstAbove("e9999", new Days(12, 30), 0)).isEqualTo(new Days(5, 12));
    }

    @Test
    void aPlainTaskLooksOnlyAtTheCapacityOfThoseWhoAreBooked() {
        Pool pool = Pool.of(new Expert("idle", List.of(), 1.0, 0), new Expert("ana", List.of(), 1.0, 1));
        Schedule empty = new Schedule(Calendar.EMPTY, MARCH, false, Set.of());
        Schedule booked = new Schedule(
                Calendar.EMPTY.plus(List.of("ana"), Days.of(MARCH, MARCH.plusDays(30)), 1), MARCH, false, Set.of());
        Demand plain = booked.demand(null, null, null, 0);
        Availability held = booked.availability(pool, booked.holding(Set.of()).demand(null, null, null, 0));

        assertThat(empty.availability(pool, plain)).isNull();
        assertThat(pool.indices().filter(booked.availability(pool, plain)).mapToObj(pool::id))
                .containsExactly("idle");
        assertThat(held.whyNot(pool.indexOf("idle")))
                .isEqualTo("\"idle\" has a capacity of 0, which is below the load of 1");
        assertThat(held.whyNot(pool.indexOf("ana"))).isEqualTo("\"ana\" is booked from 2027-03-01 to 2027-03-31");
    }

    private static boolean isFree(Expert expert, List<Booked> bookings, Demand demand) {
        int away = 0;
        for (int day = demand.days().first(); day <= Math.min(demand.days().last(), 5 * DAYS); day++) {
            Days one = new Days(day, day);
            int load = bookings.stream()
                    .filter(booked -> booked.experts.contains(expert.id()) && booked.days.overlaps(one))
                    .mapToInt(Booked::load)
                    .sum();
            if (load + demand.load() > expert.capacity()) {
                return false;
            }
            away += expert.away().stream()
                            .anyMatch(range -> Days.of(range.from(), range.to()).overlaps(one))
                    ? 1
                    : 0;
        }
        return away <= demand.maxAwayDays();
    }

    private static Expert expert(String id, Random random) {
        List<DateRange> away = random.ints(random.nextInt(3), 0, DAYS)
                .mapToObj(
                        day -> new DateRange(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(day + random.nextInt(6))))
                .toList();
        return new Expert(id, List.of(), 1.0, random.nextInt(5))
                .toBuilder().away(away).build();
    }

    private static Days days(Random random) {
        int first = random.nextInt(DAYS);
        return new Days(first, random.nextInt(10) == 0 ? Days.OPEN : first + random.nextInt(6));
    }
}

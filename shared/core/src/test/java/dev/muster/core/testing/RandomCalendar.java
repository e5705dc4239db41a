package dev.muster.core.testing;

import dev.muster.core.DateRange;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import dev.muster.core.calendar.Schedule;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded capacities, absences, bookings and dates within a fortnight, with a day-by-day account of who is free. */
public final class RandomCalendar {
    public static final LocalDate TODAY = LocalDate.of(2027, 3, 1);
    /** Nothing starts or ends after this many days, so the last stands for all later ones. */
    public static final int HORIZON = 60;

    private final SplittableRandom random;
    private final Map<String, int[]> loads = new HashMap<>();
    private Calendar calendar = Calendar.EMPTY;
    private final Pool pool;

    public RandomCalendar(long seed, Pool plain) {
        random = new SplittableRandom(seed * 31);
        PoolBuilder builder = Pool.builder();
        boolean booked = random.nextInt(4) > 0;
        plain.experts().forEach(expert -> {
            LocalDate leaves = day();
            builder.add(expert.toBuilder()
                    .capacity(random.nextInt(10) == 0 ? 0 : random.nextInt(1, 5))
                    .away(
                            random.nextInt(3) == 0
                                    ? List.of(new DateRange(leaves, leaves.plusDays(random.nextInt(4))))
                                    : List.of())
                    .build());
            loads.put(expert.id(), new int[HORIZON]);
            for (int booking = booked ? random.nextInt(3) : 0; booking > 0; booking--) {
                LocalDate from = day();
                LocalDate to = random.nextInt(10) == 0 ? null : from.plusDays(random.nextInt(5));
                int load = random.nextInt(1, 3);
                calendar = calendar.plus(List.of(expert.id()), Days.of(from, to), load);
                days(from, to).forEach(day -> loads.get(expert.id())[day] += load);
            }
        });
        plain.edges().forEach(builder::add);
        pool = (plain.jaccardScale() == null
                        ? builder.defaultPairCost(plain.defaultPairCost())
                        : builder.jaccardScale(plain.jaccardScale()))
                .build();
    }

    public Pool pool() {
        return pool;
    }

    public Schedule schedule() {
        return new Schedule(calendar, TODAY, false, Set.of());
    }

    /** The task with dates and a load, each of which is sometimes left out. */
    public Task dated(Task task) {
        LocalDate from = day();
        return task.toBuilder()
                .from(random.nextInt(8) == 0 ? null : from)
                .to(random.nextInt(8) == 0 ? null : from.plusDays(random.nextInt(5)))
                .load(random.nextInt(3) == 0 ? null : (Integer) random.nextInt(1, 4))
                .maxAwayDays(random.nextInt(3))
                .build();
    }

    /** By day: the expert's booked load. */
    public int[] loads(String id) {
        return loads.get(id).clone();
    }

    public boolean isFree(Expert expert, Task task) {
        boolean stated = task.from() != null || task.to() != null || task.load() != null;
        int[] booked = loads.get(expert.id());
        boolean hasRoom = days(task).allMatch(day -> booked[day] + load(task) <= expert.capacity());
        long away = days(task)
                .mapToObj(TODAY::plusDays)
                .filter(day -> expert.away().stream()
                        .anyMatch(range -> !day.isBefore(range.from()) && !day.isAfter(range.to())))
                .count();
        return (hasRoom || (!stated && days(task).allMatch(day -> booked[day] == 0)))
                && (task.from() == null || task.to() == null || away <= task.maxAwayDays());
    }

    public static int load(Task task) {
        return task.load() == null ? 1 : task.load();
    }

    public static IntStream days(Task task) {
        return days(task.from() == null ? TODAY : task.from(), task.to());
    }

    private static IntStream days(LocalDate from, LocalDate to) {
        return IntStream.range(
                Days.number(from) - Days.number(TODAY),
                to == null ? HORIZON : Days.number(to) - Days.number(TODAY) + 1);
    }

    private LocalDate day() {
        return TODAY.plusDays(random.nextInt(10));
    }
}

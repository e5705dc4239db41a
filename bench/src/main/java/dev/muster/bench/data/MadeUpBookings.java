package dev.muster.bench.data;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Task;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/** Seeded bookings of one to three of a {@link MadeUpMarket}'s experts, for 3 to 21 days within two years. */
public final class MadeUpBookings {
    /** Far ahead, as a task that has ended cannot be booked. */
    public static final LocalDate FIRST_DAY = LocalDate.of(2100, 1, 4);

    /** With more than this for each expert, free days become too hard to find. */
    public static final int MOST_AN_EXPERT = 12;

    private static final int DAYS = 730;

    private MadeUpBookings() {}

    /** Passes on each booking's dates and team, and returns the calendar of them all. Nobody is booked twice. */
    public static Calendar book(int experts, int count, BiConsumer<Task, List<String>> sink) {
        SplittableRandom random = new SplittableRandom(0);
        Calendar calendar = Calendar.EMPTY;
        for (int number = 0; number < count; number++) {
            Task task = dated(Task.of("b" + number, "s0"), random);
            Days days = Days.of(requireNonNull(task.from()), task.to());
            Calendar before = calendar;
            List<String> team = random.ints(0, experts)
                    .mapToObj(expert -> "e" + expert)
                    .limit(100)
                    .filter(id -> before.firstAbove(id, days, 0) == null)
                    .distinct()
                    .limit(random.nextInt(1, 4))
                    .toList();
            if (team.isEmpty()) {
                number--;
            } else {
                calendar = calendar.plus(team, days, 1);
                sink.accept(task, team);
            }
        }
        return calendar;
    }

    /** The task with dates that are drawn as a booking's are. */
    public static Task dated(Task task, SplittableRandom random) {
        LocalDate from = FIRST_DAY.plusDays(random.nextInt(DAYS));
        return task.toBuilder()
                .from(from)
                .to(from.plusDays(random.nextInt(2, 21)))
                .build();
    }
}

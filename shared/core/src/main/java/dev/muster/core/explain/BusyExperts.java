package dev.muster.core.explain;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Explanation;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.calendar.Availability;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.problem.Need;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says who would suit a task but is not free for it, and why. */
final class BusyExperts {
    /** Of each need's takers, cheapest first. */
    private static final int LOOKED_AT = 3;

    private static final int MOST_NAMED = 10;

    private BusyExperts() {}

    /** The task as if it had no dates and nobody were booked. */
    static Problem ignored(Problem problem) {
        return Problem.of(problem.pool(), undated(problem.task()), problem.options(), unbooked(problem.schedule()));
    }

    static Task undated(Task task) {
        return task.toBuilder().from(null).to(null).load(null).build();
    }

    static Schedule unbooked(Schedule schedule) {
        return new Schedule(Calendar.EMPTY, schedule.today(), false, schedule.kept());
    }

    /** Those of the included experts, and of the cheapest few for each need, who are not free. */
    static List<Explanation.Unavailable> among(Problem problem) {
        Availability free = problem.availability();
        if (free == null) {
            return List.of();
        }
        Set<Integer> suited = new LinkedHashSet<>();
        Arrays.stream(problem.included()).forEach(suited::add);
        for (Need need : ignored(problem).allNeeds()) {
            Arrays.stream(need.cheapest(LOOKED_AT)).forEach(suited::add);
        }
        return suited.stream()
                .filter(expert -> !problem.isExcluded(expert)
                        && !free.test(expert)
                        && !problem.schedule().kept().contains(problem.pool().id(expert)))
                .limit(MOST_NAMED)
                .map(expert ->
                        new Explanation.Unavailable(problem.pool().id(expert), requireNonNull(free.whyNot(expert))))
                .toList();
    }

    /** Null unless the task's load is more than anyone could ever take. */
    static @Nullable String loadAboveEveryone(Problem problem) {
        Integer load = problem.task().load();
        Pool pool = problem.pool();
        if (load == null || pool.indices().anyMatch(expert -> pool.capacity(expert) >= load)) {
            return null;
        }
        return "load " + load + " is above everyone's capacity, which is at most "
                + pool.indices().map(pool::capacity).max().orElse(0);
    }
}

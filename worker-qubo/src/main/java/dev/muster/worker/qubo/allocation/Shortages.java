package dev.muster.worker.qubo.allocation;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.muster.core.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says why tasks that are each feasible alone cannot all be staffed. */
final class Shortages {
    private static final int MOST_TASKS_NAMED = 10;

    private Shortages() {}

    /** The reason for tasks that are proven not to fit together. */
    static String tooLittleCapacity(List<Problem> conflict) {
        boolean structured =
                conflict.stream().anyMatch(problem -> problem.staffing().isStructured());
        return "there is too little capacity for the " + (structured ? "seats, rules and " : "") + "required skills of "
                + named(conflict) + (structured ? "; mark a task optional to let it be left out" : "");
    }

    /** The reason if the tasks include some expert more often than there is room for; else null. */
    static @Nullable String overbooked(Assignment assignment) {
        List<Problem> problems = assignment.problems;
        Capacities capacities = assignment.capacities;
        for (int expert : problems.stream()
                .flatMapToInt(problem -> Arrays.stream(Assignment.setAside(problem)))
                .sorted()
                .distinct()
                .toArray()) {
            int[] room = capacities.room(expert);
            int slot = IntStream.range(0, room.length)
                    .filter(at -> room[at] < 0)
                    .findFirst()
                    .orElse(-1);
            if (slot < 0) {
                continue;
            }
            List<Problem> including = IntStream.range(0, problems.size())
                    .filter(task -> capacities.takes(task, slot))
                    .mapToObj(problems::get)
                    .filter(problem -> Arrays.binarySearch(Assignment.setAside(problem), expert) >= 0)
                    .toList();
            String who = "expert " + quote(problems.get(0).pool().id(expert));
            if (capacities.countsTeams() || capacities.days(slot) == null) {
                return who + " may join " + (including.size() + room[slot]) + " teams and is included by "
                        + named(including) + "; they need a capacity and maxLoad of at least " + including.size();
            }
            return who + " is included by " + named(including) + ", and needs a capacity that is greater by "
                    + -(long) room[slot] + " " + capacities.days(slot);
        }
        return null;
    }

    private static String named(List<Problem> tasks) {
        String ids = tasks.stream()
                .limit(MOST_TASKS_NAMED)
                .map(problem -> quote(problem.task().id()))
                .collect(joining(", "));
        return (tasks.size() == 1 ? "task " : "tasks ")
                + ids
                + (tasks.size() > MOST_TASKS_NAMED ? " and " + (tasks.size() - MOST_TASKS_NAMED) + " more" : "");
    }
}

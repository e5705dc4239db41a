package dev.muster.cli.simulate;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.core.market.Past;
import java.util.List;
import java.util.Objects;

/** Tasks to learn from, and the later ones to replay. No day has tasks of both. */
public record Periods(List<Task> past, List<Task> future) {
    /** Cuts at the start of the day on which this share of the tasks has come. */
    public static Periods of(List<Task> unsorted, double shareLearned) {
        List<Task> tasks = Past.inOrder(unsorted);
        int cut = (int) (tasks.size() * shareLearned);
        while (cut > 0
                && Objects.equals(tasks.get(cut - 1).from(), tasks.get(cut).from())) {
            cut--;
        }
        try {
            Past.check(tasks.subList(0, cut));
        } catch (BadInputException tooLittle) {
            throw new BadInputException(
                    tooLittle.code(),
                    "the first part of the " + tasks.size() + " tasks (--learn-share) is not enough: "
                            + tooLittle.getMessage());
        }
        return new Periods(tasks.subList(0, cut), tasks.subList(cut, tasks.size()));
    }
}

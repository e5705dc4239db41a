package dev.muster.messaging.holds;

import dev.muster.core.Options;
import dev.muster.core.Result;
import dev.muster.core.Task;
import dev.muster.core.calendar.Schedule;
import dev.muster.messaging.pools.StoredPool;
import org.jspecify.annotations.Nullable;

/**
 * The latest settled result, for as long as nothing that it rests on changes. Once the experts whom everyone wants are
 * gone, caller after caller gets the same refusal, and explaining one costs several times as much as a team.
 */
final class LastResult {
    private record Question(String pool, long poolVersion, Task task, Options options, Schedule schedule) {}

    private @Nullable Question question;
    private @Nullable Result answer;

    Result orSolve(StoredPool pool, Task task, Options options, Schedule schedule, QuickSolver solver) {
        Question asked = new Question(pool.name(), pool.version(), task, options, schedule);
        if (answer != null && asked.equals(question)) {
            return answer.withSolveMs(0);
        }
        Result result = solver.solve(task, options, schedule);
        question = asked;
        answer = solver.isSettled(result) ? result : null;
        return result;
    }
}

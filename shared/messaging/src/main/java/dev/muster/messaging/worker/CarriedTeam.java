package dev.muster.messaging.worker;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Team;
import dev.muster.core.problem.Scorer;
import org.jspecify.annotations.Nullable;

/** A team that a request brings along from a search on another version of its pool or calendar. */
final class CarriedTeam {
    private CarriedTeam() {}

    /** The team scored as it is now, with no bound. Null if it no longer qualifies, or came with other teams. */
    static @Nullable Result rescore(Result earlier, Problem problem) {
        Team team = earlier.team();
        if (team == null
                || !earlier.alternatives().isEmpty()
                || !earlier.frontier().isEmpty()) {
            return null;
        }
        int[] members = team.members().stream()
                .mapToInt(problem.pool()::indexOf)
                .filter(member -> member >= 0)
                .sorted()
                .toArray();
        if (members.length < team.members().size() || !Scorer.isFeasible(problem, members)) {
            return null;
        }
        Result now = Matcher.finish(problem, Answer.of(members).with(earlier.report()), Control.within(1));
        return now.team() == null ? null : now.withStatus(Status.RUNNING, null).withSolveMs(earlier.solveMs());
    }
}

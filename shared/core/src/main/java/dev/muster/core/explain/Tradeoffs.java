package dev.muster.core.explain;

import dev.muster.core.Explanation;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Result;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.prices.Prices;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells in a result what foresight did. */
public final class Tradeoffs {
    private Tradeoffs() {}

    /** The result of a task that asked for foresight on a pool with no prices for it. */
    public static Result withoutModel(Problem problem, Result result) {
        Options options = problem.options();
        String note = "solved without foresight, as the pool has no prices model for " + options.objective()
                + (options.objective() == Objective.MAX_K_COVER ? " with k " + options.k() : "")
                + (options.goal() == Goal.VALUE ? " at lambda " + Amounts.text(options.lambda()) : " and goal coverage")
                + "; train a model of kind prices on past tasks";
        return with(result, result.explanation(), Notes.after(result.report(), note));
    }

    /** The result with its model, and with how its team differs from {@code usual}, the team without prices. */
    public static Result withModel(Problem problem, Prices prices, Result result, @Nullable Team usual) {
        Report report = result.report().withModel(prices.model(), null);
        Team team = result.team();
        Explanation explanation = result.explanation();
        if (team == null || usual == null) {
            return with(result, explanation, report);
        }
        if (team.members().isEmpty() && !usual.members().isEmpty()) {
            report = Notes.after(
                    report,
                    "the team is empty because later tasks are expected to gain more from the experts who suit this"
                            + " one; without foresight its value would be " + Amounts.text(usual.value()));
        }
        if (explanation != null) {
            explanation = new Explanation(
                    explanation.members(),
                    explanation.missing(),
                    explanation.roles(),
                    explanation.unavailable(),
                    explanation.cutShort(),
                    tradeoff(problem, prices, team, usual));
        }
        return with(result, explanation, report);
    }

    private static Explanation.Tradeoff tradeoff(Problem problem, Prices prices, Team team, Team usual) {
        Set<String> chosen = new HashSet<>(team.members());
        List<Explanation.PassedOver> passedOver = new ArrayList<>();
        for (String id : usual.members()) {
            if (!chosen.contains(id)) {
                double price =
                        prices.of(problem.pool().indexOf(id)) * problem.demand().loadDays();
                passedOver.add(new Explanation.PassedOver(id, Amounts.estimate(price)));
            }
        }
        return new Explanation.Tradeoff(
                passedOver,
                Explainer.difference(usual.value(), team.value()),
                Explainer.difference(team.cost(), usual.cost()));
    }

    private static Result with(Result result, @Nullable Explanation explanation, Report report) {
        return new Result(
                result.taskId(),
                result.status(),
                result.team(),
                result.optimal(),
                result.bound(),
                result.solver(),
                result.solveMs(),
                result.reason(),
                result.alternatives(),
                result.frontier(),
                explanation,
                report,
                result.unstaffed());
    }
}

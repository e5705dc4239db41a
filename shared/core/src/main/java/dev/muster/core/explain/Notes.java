package dev.muster.core.explain;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Scorer;
import java.util.ArrayList;
import java.util.List;

/** What a user should know about a result that is right, and yet probably not what they meant. */
public final class Notes {
    /** Experts tried for each need, in case a rule bars the cheapest. */
    private static final int EXPERTS_TRIED = 20;

    private Notes() {}

    /** The solver's report, with any notes after its own. */
    public static Report added(Report report, Problem problem, Team team, boolean proven) {
        List<String> repeated = problem.task().repeatedSkills();
        boolean tooDear = team.members().isEmpty() && isEmptyForItsPrice(problem, proven);
        if (repeated.isEmpty() && !tooDear) {
            return report;
        }
        List<String> notes = new ArrayList<>();
        if (report.note() != null) {
            notes.add(report.note());
        }
        if (!repeated.isEmpty()) {
            notes.add(quote(repeated.get(0))
                    + " is named twice and counts once; to ask for two people with it, use roles (--role '2 x "
                    + repeated.get(0) + "')");
        }
        if (tooDear) {
            notes.add(
                    "the team is empty because everyone costs more than their skills are worth at the default lambda of "
                            + Amounts.text(Options.DEFAULTS.lambda())
                            + " a skill; set goal to coverage (--goal coverage) to cover the most at the least cost, or raise lambda");
        }
        return report.withNote(String.join(". ", notes));
    }

    private static boolean isEmptyForItsPrice(Problem problem, boolean proven) {
        Options options = problem.options();
        if (options.goal() != Goal.VALUE
                || options.lambda() != Options.DEFAULTS.lambda()
                || !problem.objective().countsFees()) {
            return false;
        }
        return problem.allNeeds().stream().anyMatch(need -> couldJoin(problem, need))
                && (proven || Presolve.reduced(problem).candidateCount() == 0);
    }

    /** Whether someone who meets the need could be the whole team, and would be worth their fee at a higher λ. */
    private static boolean couldJoin(Problem problem, Need need) {
        int rank = need.next(0, problem.feeLimit());
        for (int tried = 0;
                rank >= 0 && tried < EXPERTS_TRIED;
                tried++, rank = need.next(rank + 1, problem.feeLimit())) {
            int[] alone = {need.expert(rank)};
            Team team = Scorer.score(problem, alone);
            double prize = team.value() + team.cost() + team.penalty();
            if (Scorer.isFeasible(problem, alone) && prize > 1e-9 * team.cost() && team.cost() > prize) {
                return true;
            }
        }
        return false;
    }
}

package dev.muster.core.explain;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Profile;
import dev.muster.core.Report;
import dev.muster.core.Team;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.pool.OtherSpellings;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Need;
import dev.muster.core.problem.Scorer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What a user should know about a result that is right, and yet probably not what they meant. */
public final class Notes {
    /** Experts tried for each need, in case a rule bars the cheapest. */
    private static final int EXPERTS_TRIED = 20;

    private static final int MOST_SPELLINGS = 3;
    private static final int MOST_SPELLINGS_TRIED = 20;

    private Notes() {}

    /** The solver's report, with any notes after its own. */
    public static Report added(Report report, Problem problem, Team team, boolean proven) {
        List<String> repeated = problem.task().repeatedSkills();
        if (repeated.isEmpty() && team.coverage() == 1) {
            return report;
        }
        List<String> notes = new ArrayList<>();
        if (!repeated.isEmpty()) {
            notes.add(quote(repeated.get(0))
                    + " is named twice and counts once; to ask for two people with it, use roles (--role '2 x "
                    + repeated.get(0) + "')");
        }
        if (team.members().isEmpty() && isEmptyForItsPrice(problem, proven)) {
            notes.add(
                    "the team is empty because everyone costs more than their skills are worth at the default lambda of "
                            + Amounts.text(Options.DEFAULTS.lambda())
                            + " a skill; set goal to coverage (--goal coverage) to cover the most at the least cost, or raise lambda");
        }
        String overload = team.members().isEmpty() ? BusyExperts.loadAboveEveryone(problem) : null;
        if (overload != null) {
            notes.add(overload);
        }
        // Comparing spellings takes longer than solving, so a batch pays for it only if it asks for explanations.
        if (problem.options().explain()) {
            unknownSkills(problem)
                    .map(skill -> problem.pool().otherSpellings(skill).advice())
                    .filter(Objects::nonNull)
                    .limit(MOST_SPELLINGS)
                    .forEach(notes::add);
        }
        return notes.isEmpty() ? report : after(report, String.join(". ", notes));
    }

    static Report after(Report report, String note) {
        return report.withNote(report.note() == null ? note : report.note() + ". " + note);
    }

    /** For a skill that nobody has, a question in brackets that names the likeliest spelling; else empty. */
    static String didYouMean(Pool pool, String skill) {
        OtherSpellings others = pool.otherSpellings(skill);
        if (others.didYouMean().isEmpty()) {
            return "";
        }
        return " (did you mean " + quote(others.didYouMean().get(0)) + "?"
                + (others.advice() == null ? "" : " " + others.advice()) + ")";
    }

    private static Stream<String> unknownSkills(Problem problem) {
        return Stream.concat(
                        problem.task().skills().stream(),
                        problem.task().roles().stream().flatMap(role -> role.profile().skills().stream()))
                .distinct()
                .filter(skill -> Need.of(problem.pool(), Profile.of(skill)).rankLimit() == 0)
                .limit(MOST_SPELLINGS_TRIED);
    }

    private static boolean isEmptyForItsPrice(Problem problem, boolean proven) {
        Options options = problem.options();
        if (options.goal() != Goal.VALUE
                || options.lambda() != Options.DEFAULTS.lambda()
                || !problem.objective().countsFees()) {
            return false;
        }
        return problem.allNeeds().stream().anyMatch(need -> couldJoin(problem, need))
                && (proven
                        || (!options.solver().isExact()
                                && Presolve.reduced(problem).candidateCount() == 0));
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

package dev.muster.core;

import static java.util.Objects.requireNonNull;

import dev.muster.core.explain.Tradeoffs;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Charges;
import dev.muster.core.problem.Scorer;
import java.util.Arrays;
import java.util.List;

/**
 * Solves a task twice. The search with prices chooses the team. The one without gives {@code bound} and {@code optimal}
 * their usual meaning, shows who was passed over, and has a team ready should the other find none in time.
 */
final class Foresight {
    private static final double SHARE_WITHOUT_PRICES = 0.4;

    private Foresight() {}

    static Result match(Problem problem, Solver solver, Control control) {
        Charges.checkDates(problem.task(), problem.options());
        Prices prices = problem.schedule().prices();
        if (prices == null) {
            return Tradeoffs.withoutModel(problem, Matcher.finish(problem, solver.solve(problem, control), control));
        }
        Answer usual = solver.solve(
                problem,
                prices.ceiling() == 0 ? control : control.listening(null).share(SHARE_WITHOUT_PRICES));
        Answer chosen = isUnaffected(usual, prices) ? usual : choose(problem, prices, usual, solver, control);
        int[] team = usual.team();
        Result result = Matcher.finish(problem, chosen, control);
        // Most jobs ask for no explanation, and have a team, so nothing would be said of the usual one.
        boolean compares = team != null
                && (problem.options().explain()
                        || (result.team() != null && result.team().members().isEmpty()));
        return Tradeoffs.withModel(
                problem, prices, result, compares ? Scorer.score(problem, requireNonNull(team)) : null);
    }

    /** Prices only add to costs, so they cannot beat a best team that pays none. */
    private static boolean isUnaffected(Answer usual, Prices prices) {
        int[] team = usual.team();
        boolean free = usual.proven() && usual.alternatives().isEmpty();
        for (int at = 0; free && team != null && at < team.length; at++) {
            free = prices.of(team[at]) == 0;
        }
        return free || prices.ceiling() == 0;
    }

    private static Answer choose(Problem problem, Prices prices, Answer usual, Solver solver, Control control) {
        Problem priced = problem.priced(prices);
        Answer found = solver.solve(
                priced,
                control.isListening()
                        ? control.listening((better, pricedBound) -> control.improved(better, usual.bound()))
                        : control);
        int[] team = found.team();
        int[] usualTeam = usual.team();
        if (usualTeam != null
                && (team == null
                        || (!found.proven() && Scorer.worth(priced, usualTeam) > Scorer.worth(priced, team)))) {
            return new Answer(usualTeam, false, usual.bound(), usual.alternatives(), usual.frontier(), usual.report());
        }
        boolean proven = found.proven()
                && (team == null
                        || (usual.proven()
                                && isAsGood(problem, team, requireNonNull(usualTeam))
                                && areAsGood(problem, found.alternatives(), usual.alternatives())));
        return new Answer(team, proven, usual.bound(), found.alternatives(), usual.frontier(), found.report());
    }

    private static boolean areAsGood(Problem problem, List<int[]> teams, List<int[]> best) {
        boolean asGood = teams.size() == best.size();
        for (int at = 0; asGood && at < teams.size(); at++) {
            asGood = isAsGood(problem, teams.get(at), best.get(at));
        }
        return asGood;
    }

    private static boolean isAsGood(Problem problem, int[] team, int[] best) {
        return Arrays.equals(team, best) || Scorer.worth(problem, team) >= Amounts.floor(Scorer.worth(problem, best));
    }
}

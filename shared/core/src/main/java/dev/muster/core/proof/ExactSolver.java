package dev.muster.core.proof;

import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Report;
import dev.muster.core.Solver;
import dev.muster.core.heuristic.TeamState;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import java.util.Comparator;
import java.util.List;

/** Presolves, proves the best team, and then lists the alternatives and the frontier if they are asked for. */
public final class ExactSolver implements Solver {
    private final Prover prover;

    /** A solver in pure Java. */
    public ExactSolver() {
        this(new TieredProver(null));
    }

    public ExactSolver(Prover prover) {
        this.prover = prover;
    }

    @Override
    public Answer solve(Problem problem, Control control) {
        Options options = problem.options();
        Answer best = best(Presolve.forProof(problem, control), control, options.goal() == Goal.COVERAGE);
        int[] team = best.team();
        if (team == null || (options.alternatives() == 0 && !options.frontier())) {
            return best;
        }
        Control quiet = control.listening(null);
        boolean proven = best.proven();
        List<int[]> alternatives = List.of();
        if (options.alternatives() > 0) {
            Instance everyone = Presolve.relevant(problem);
            Leaderboard board = new Leaderboard(everyone, options.alternatives(), quiet);
            board.offer(everyone.candidatesOf(team));
            proven &= prover.prove(board, options.frontier() ? quiet.share(0.5) : quiet);
            alternatives = board.entries().stream()
                    .map(entry -> everyone.team(entry.candidates()))
                    .toList();
            if (options.goal() == Goal.COVERAGE && problem.charges() == null) {
                alternatives = alternatives.stream()
                        .sorted(Comparator.comparing(
                                        (int[] members) -> Scorer.score(problem, members), Goal.COVERAGE.order())
                                .reversed())
                        .toList();
            }
            team = alternatives.get(0);
        }
        List<int[]> frontier = List.of();
        if (options.frontier()) {
            Frontier points = Frontier.search(problem, prover, quiet);
            proven &= points.proven();
            frontier = points.teams();
        }
        Report report = best.proven() && !proven
                ? Report.NONE.withNote("the team is proven best, but time ran out before the other teams were")
                : Report.NONE;
        return new Answer(team, proven, best.bound(), alternatives, frontier, report);
    }

    /** The best team of an instance that the caller has presolved. Its bound counts any surcharges. */
    public Answer best(Instance instance, Control control) {
        return best(instance, control, false);
    }

    private Answer best(Instance instance, Control control, boolean fewestMembers) {
        if (instance.isHopeless()) {
            return Answer.of(null, true, Double.POSITIVE_INFINITY);
        }
        Leaderboard board = new Leaderboard(instance, 1, control);
        boolean proven = prover.prove(board, control);
        if (board.entries().isEmpty()) {
            return Answer.of(null, proven, Double.POSITIVE_INFINITY);
        }
        Leaderboard.Entry entry = board.entries().get(0);
        int[] chosen =
                proven && fewestMembers ? smallestTie(instance, entry, control.listening(null)) : entry.candidates();
        return Answer.of(
                instance.team(chosen), proven, instance.idealValue() - (proven ? entry.loss() : board.leastLoss()));
    }

    /** The choice of the same loss with the fewest members, as far as there is time. */
    private int[] smallestTie(Instance instance, Leaderboard.Entry best, Control control) {
        int[] smallest = best.candidates();
        int fewest = instance.problem().valuation().memberCharge() > 0
                ? smallest.length
                : new TeamState(instance).fewestNewcomers();
        double ceiling = best.loss() + Math.max(instance.grain(), Math.max(1e-10 * best.loss(), Double.MIN_NORMAL));
        while (smallest.length > fewest && !control.shouldStop()) {
            Leaderboard board = new Leaderboard(instance.limitedTo(smallest.length - 1), 1, ceiling, control);
            prover.prove(board, control);
            if (board.entries().isEmpty() || board.entries().get(0).loss() > Amounts.ceiling(best.loss())) {
                break;
            }
            smallest = board.entries().get(0).candidates();
        }
        return smallest;
    }
}

package dev.muster.core;

import dev.muster.core.explain.Conflict;
import dev.muster.core.explain.Explainer;
import dev.muster.core.explain.Notes;
import dev.muster.core.heuristic.Repair;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.problem.Scorer;
import dev.muster.core.proof.ExactSolver;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the solver that a request names, and turns its answer into a scored, checked result. Thread-safe. */
public final class Matcher {
    /** A solver may use its whole time limit, so repair and polish get a little more. */
    private static final long MENDING_MS = 50;

    private final Function<SolverName, Solver> solvers;

    /** @param solvers gives the solver of each name, or throws a {@link BadInputException} that says why it cannot */
    public Matcher(Function<SolverName, Solver> solvers) {
        this.solvers = solvers;
    }

    /** A matcher with {@code auto} and {@code exact} alone, in pure Java, which needs no native library. */
    public static Matcher exact() {
        Solver exact = new ExactSolver();
        return new Matcher(name -> {
            if (!name.isExact()) {
                throw new BadInputException("unsupported", "this matcher has only auto and exact, not " + name);
            }
            return exact;
        });
    }

    /**
     * Solves on the calling thread, within the time limit of the options.
     *
     * @throws BadInputException if the task does not suit the pool
     */
    public Result match(Pool pool, Task task, Options options) {
        Control control = Control.within(options.timeLimitMs());
        return match(Problem.of(pool, task, options), control);
    }

    /** Solves on the calling thread until the control says to stop. A solver's refusal becomes a failed result. */
    public Result match(Problem problem, Control control) {
        SolverName name = problem.options().solver();
        try {
            Solver solver = solvers.apply(name);
            return problem.options().foresight()
                    ? Foresight.match(problem, solver, control)
                    : finish(problem, solver.solve(problem, control), control);
        } catch (BadInputException refusal) {
            return Result.without(problem.task().id(), Status.FAILED, name, refusal.getMessage());
        }
    }

    /** A listener that passes on each feasible team that beats the last, as a running result. */
    public static Control.Listener progress(Problem problem, Control control, Consumer<Result> onBetter) {
        return new Control.Listener() {
            private double bestWorth = Double.NEGATIVE_INFINITY;

            @Override
            public synchronized void improved(int[] members, double bound) {
                Team team = Scorer.score(problem, members);
                double worth = Scorer.worth(problem, team);
                if (worth > bestWorth && Scorer.isFeasible(problem, members)) {
                    bestWorth = worth;
                    onBetter.accept(
                            result(problem, Status.RUNNING, team, Answer.of(members, false, bound), null, control));
                }
            }
        };
    }

    /** Repairs, polishes, scores and explains an answer. For solvers that are not run through {@link #match}. */
    public static Result finish(Problem problem, Answer answer, Control control) {
        Options options = problem.options();
        int[] members = answer.team();
        if (members != null && !(answer.proven() && Scorer.isFeasible(problem, members))) {
            Control mending = control.atLeast(MENDING_MS);
            members = Repair.repair(problem, members, mending);
            if (members != null && options.polish() && options.solver().isPolished()) {
                members = Repair.polish(problem, members, mending);
            }
            answer = new Answer(
                    members, false, answer.bound(), answer.alternatives(), answer.frontier(), answer.report());
        }
        if (members == null) {
            return withoutTeam(problem, answer, control).withSolveMs(control.elapsedMs());
        }
        Status status = !answer.proven() && control.isCancelled() ? Status.CANCELLED : Status.DONE;
        Explanation explanation =
                options.explain() ? Explainer.explain(problem, members, control.withOvertime()) : null;
        return result(problem, status, Scorer.score(problem, members), answer, explanation, control);
    }

    private static Result withoutTeam(Problem problem, Answer answer, Control control) {
        String taskId = problem.task().id();
        SolverName solver = credited(problem);
        if (answer.proven() || Presolve.reduced(problem, null, control).isInfeasible()) {
            return Result.without(
                    taskId,
                    Status.INFEASIBLE,
                    solver,
                    Conflict.describe(problem, control.withOvertime().until(control::isCancelled)));
        }
        if (control.isCancelled()) {
            return Result.without(taskId, Status.CANCELLED, solver, null);
        }
        String advice = solver.isExact() ? "raise timeLimitMs" : "solver auto can find one or prove that there is none";
        return Result.without(
                taskId,
                Status.FAILED,
                solver,
                solver + " found no team that meets the constraints, though one may exist; " + advice);
    }

    private static Result result(
            Problem problem,
            Status status,
            Team team,
            Answer answer,
            @Nullable Explanation explanation,
            Control control) {
        Double bound = null;
        if (answer.proven()) {
            bound = team.value();
        } else if (Double.isFinite(answer.bound())) {
            bound = problem.valuation().valueBound(answer.bound(), team.value(), Scorer.totalWeight(problem));
        }
        // Where only members are charged, the weight is all that there is to prove.
        boolean heaviest = problem.valuation().memberCharge() > 0
                && status == Status.DONE
                && bound != null
                && bound == team.value()
                && answer.alternatives().isEmpty()
                && answer.frontier().isEmpty();
        return new Result(
                problem.task().id(),
                status,
                team,
                answer.proven() || heaviest,
                bound,
                credited(problem),
                control.elapsedMs(),
                null,
                scored(problem, answer.alternatives()),
                scored(problem, answer.frontier()),
                explanation,
                Notes.added(answer.report(), problem, team, answer.proven()));
    }

    private static SolverName credited(Problem problem) {
        SolverName asked = problem.options().solver();
        return asked == SolverName.AUTO ? SolverName.EXACT : asked;
    }

    private static List<Team> scored(Problem problem, List<int[]> teams) {
        return teams.isEmpty()
                ? List.of()
                : teams.stream().map(team -> Scorer.score(problem, team)).toList();
    }
}

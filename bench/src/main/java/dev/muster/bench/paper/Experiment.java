package dev.muster.bench.paper;

import static java.util.Objects.requireNonNull;

import dev.muster.cli.solve.LocalSolvers;
import dev.muster.core.Answer;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.Team;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import me.tongfei.progressbar.ProgressBar;

/** Runs the solvers on one set and objective: on its first tasks, and then, for transfer, on as many others. */
final class Experiment {
    /** The least time that {@code exact} gets to prove the optimum of a task. */
    private static final long PROOF_MS = 10_000;

    private final Plan plan;
    private final DataSet set;
    private final Objective objective;
    private final LocalSolvers solvers;
    private final ProgressBar progress;
    private final Collection<String> notes;
    private final List<Trial> trials = new ArrayList<>();
    private final Map<SolverName, List<Result>> solved = new EnumMap<>(SolverName.class);

    Experiment(
            Plan plan,
            DataSet set,
            Objective objective,
            LocalSolvers solvers,
            ProgressBar progress,
            Collection<String> notes) {
        this.plan = plan;
        this.set = set;
        this.objective = objective;
        this.solvers = solvers;
        this.progress = progress;
        this.notes = notes;
    }

    /** How far {@link #run} moves the progress bar. */
    static long steps(Plan plan, DataSet set, Objective objective) {
        return (long) plan.direct(objective).size() * slice(plan, set, 0).size()
                + (long) plan.transferSolverCount(objective)
                        * slice(plan, set, 1).size();
    }

    List<Trial> run() {
        List<Task> known = slice(plan, set, 0);
        List<Result> best = optima(known);
        for (SolverName solver : plan.direct(objective)) {
            record(solver.toString(), false, best, () -> solveKnown(solver, known));
        }
        List<Task> unseen = slice(plan, set, 1);
        if (plan.transferSolverCount(objective) > 0) {
            if (unseen.isEmpty()) {
                notes.add(set.name() + " has no tasks left to test transfer on; lower --task-count.");
            } else {
                transfer(known, unseen);
            }
        }
        return trials;
    }

    private void transfer(List<Task> known, List<Task> unseen) {
        List<Result> best = optima(unseen);
        if (plan.reusesTeams(objective)) {
            List<Result> teams = solveKnown(SolverName.QUBO, known);
            record(
                    Plan.QUBO_SIM,
                    true,
                    best,
                    () -> unseen.stream().map(task -> reuse(task, known, teams)).toList());
        }
        for (SolverName solver : plan.learners(objective)) {
            if (solver == SolverName.GNN_POOL) {
                show("training " + solver);
                Result training = solvers.trainPool(set.pool(), options(solver, plan.trainingMs()), known);
                if (training.reason() != null) {
                    notes.add("Training " + solver + " failed: " + training.reason());
                }
            } else {
                solveKnown(SolverName.GNN, known);
            }
            record(solver.toString(), true, best, () -> solve(solver, unseen));
        }
    }

    /** The team of the most similar known task, repaired only if it breaks this one's constraints. */
    private Result reuse(Task task, List<Task> known, List<Result> teams) {
        Control control = Control.within(plan.options().timeLimitMs());
        List<String> members = List.of();
        double nearest = -1;
        for (int at = 0; at < known.size(); at++) {
            Team team = teams.get(at).team();
            double similarity = similarity(task, known.get(at));
            if (team != null && similarity > nearest) {
                nearest = similarity;
                members = team.members();
            }
        }
        Options options = options(SolverName.QUBO, plan.options().timeLimitMs()).toBuilder()
                .polish(false)
                .build();
        int[] team = members.stream().mapToInt(set.pool()::indexOf).toArray();
        return Matcher.finish(Problem.of(set.pool(), task, options), Answer.of(team), control);
    }

    private static double similarity(Task a, Task b) {
        long shared = a.skillKeys().stream().filter(b.skillKeys()::contains).count();
        return (double) shared / (a.skillKeys().size() + b.skillKeys().size() - shared);
    }

    private List<Result> optima(List<Task> tasks) {
        show("optima");
        List<Result> best = solve(
                tasks,
                options(SolverName.EXACT, Math.max(PROOF_MS, plan.options().timeLimitMs())));
        long teamless = best.stream().filter(result -> result.team() == null).count();
        long unproven = best.stream().filter(result -> !result.optimal()).count() - teamless;
        if (teamless > 0) {
            notes.add(
                    label() + ": " + teamless + " of " + tasks.size() + " tasks are left out, as exact found no team.");
        }
        if (unproven > 0) {
            notes.add(label() + ": for " + unproven + " of " + tasks.size()
                    + " tasks the optimum is exact's best value, without a proof.");
        }
        return best;
    }

    private void record(String solver, boolean transfer, List<Result> best, Supplier<List<Result>> run) {
        show(solver);
        long start = System.nanoTime();
        List<Result> results = run.get();
        double seconds = (System.nanoTime() - start) / 1e9;
        List<Trial.Outcome> outcomes = new ArrayList<>();
        for (int at = 0; at < results.size(); at++) {
            Team optimal = best.get(at).team();
            if (optimal != null) {
                outcomes.add(new Trial.Outcome(results.get(at), optimal.value()));
            }
        }
        if (!outcomes.isEmpty()) {
            trials.add(new Trial(set.name(), objective, transfer, solver, outcomes, seconds));
        }
        progress.stepBy(results.size());
    }

    /** Solves only once, as transfer needs the teams and models of solvers that may or may not have run. */
    private List<Result> solveKnown(SolverName solver, List<Task> known) {
        return requireNonNull(solved.computeIfAbsent(solver, unused -> solve(solver, known)));
    }

    /** A GNN solver trains many tasks at once, so they share the sum of their time limits. */
    private List<Result> solve(SolverName solver, List<Task> tasks) {
        int sharing = solver.worker() == SolverName.Worker.GNN ? tasks.size() : 1;
        return solve(tasks, options(solver, plan.options().timeLimitMs() * sharing));
    }

    private List<Result> solve(List<Task> tasks, Options options) {
        return solvers.solve(tasks.stream()
                .map(task -> Problem.of(set.pool(), task, options))
                .toList());
    }

    private Options options(SolverName solver, long timeLimitMs) {
        return plan.options().toBuilder()
                .objective(objective)
                .solver(solver)
                .timeLimitMs(timeLimitMs)
                .build();
    }

    private void show(String activity) {
        progress.setExtraMessage(label() + ", " + activity);
    }

    private String label() {
        return set.name() + ", " + objective;
    }

    private static List<Task> slice(Plan plan, DataSet set, int number) {
        return set.tasks().stream()
                .skip((long) number * plan.taskCount())
                .limit(plan.taskCount())
                .toList();
    }
}

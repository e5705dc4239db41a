package dev.muster.bench;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.PlainModel;
import dev.muster.bench.plain.PlainModel.Backend;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.core.Team;
import dev.muster.core.presolve.Instance;
import dev.muster.core.problem.Scorer;
import dev.muster.worker.qubo.QuboSolvers;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Times {@code exact} and the plain models on the same tasks, on the calling thread, and checks that they agree. */
final class SpeedRace {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final Matcher MATCHER = QuboSolvers.matcher();
    private static final long WARM_UP_NANOS = 700_000_000;
    private static final long TIMING_NANOS = 300_000_000;
    /** A solver that is this many times behind the leader, and by a second, is not given more tasks. */
    private static final double HOPELESS = 3;

    /**
     * A mean time for each task.
     *
     * @param atLeast whether the solver was stopped early, so that its true time is longer
     */
    record Time(double milliseconds, boolean atLeast) {
        Time plus(Time other) {
            return new Time(milliseconds + other.milliseconds, atLeast || other.atLeast);
        }

        @Override
        public String toString() {
            return (atLeast ? "≥ " : "") + MarkdownTable.figure(milliseconds);
        }
    }

    private final Pool pool;
    private final List<Task> tasks;
    private final Options options;
    private final List<Result> results = new ArrayList<>();

    SpeedRace(Pool pool, List<Task> tasks, Options options) {
        this.pool = pool;
        this.tasks = tasks;
        this.options = options;
    }

    /** From the task's skill names to the scored result, presolve included. Must come before {@link #plain}. */
    Time exact() {
        long warmAt = THREADS.getCurrentThreadCpuTime() + WARM_UP_NANOS;
        do {
            results.clear();
            tasks.forEach(task -> results.add(MATCHER.match(pool, task, options)));
        } while (THREADS.getCurrentThreadCpuTime() < warmAt);
        long start = THREADS.getCurrentThreadCpuTime();
        long solved = 0;
        boolean unproven = false;
        do {
            for (Task task : tasks) {
                Result result = MATCHER.match(pool, task, options);
                unproven |= !result.optimal() && result.status() != Status.INFEASIBLE;
                solved++;
            }
        } while (THREADS.getCurrentThreadCpuTime() - start < TIMING_NANOS);
        return new Time((THREADS.getCurrentThreadCpuTime() - start) / 1e6 / solved, unproven);
    }

    /** Each solver's time to build and solve the model of the instances that {@code presolve} gives. */
    Map<Backend, Time> plain(Function<Problem, Instance> presolve) {
        Map<Backend, Time> totals = new EnumMap<>(Backend.class);
        for (int at = 0; at < tasks.size(); at++) {
            double leader = totals.values().stream()
                    .mapToDouble(Time::milliseconds)
                    .min()
                    .orElse(0);
            for (Backend backend : Backend.values()) {
                boolean hopeless =
                        totals.getOrDefault(backend, new Time(0, false)).milliseconds() > HOPELESS * leader + 1000;
                totals.merge(backend, hopeless ? new Time(0, true) : plain(backend, presolve, at), Time::plus);
            }
        }
        totals.replaceAll((backend, total) -> new Time(total.milliseconds() / tasks.size(), total.atLeast()));
        return totals;
    }

    private Time plain(Backend backend, Function<Problem, Instance> presolve, int at) {
        long start = THREADS.getCurrentThreadCpuTime();
        Problem problem = Problem.of(pool, tasks.get(at), options);
        Instance instance = presolve.apply(problem);
        PlainModel.Solution solution = instance.isInfeasible()
                ? new PlainModel.Solution(List.of(), true)
                : new PlainModel(instance).solve(backend, options.timeLimitMs());
        Time time = new Time((THREADS.getCurrentThreadCpuTime() - start) / 1e6, !solution.proven());
        check(backend, problem, solution, results.get(at));
        return time;
    }

    private static void check(Backend backend, Problem problem, PlainModel.Solution solution, Result result) {
        Team team = result.team();
        double ours = team == null ? Double.NEGATIVE_INFINITY : team.value();
        double theirs = solution.teams().isEmpty()
                ? Double.NEGATIVE_INFINITY
                : Scorer.score(problem, solution.teams().get(0)).value();
        boolean oursProven = result.optimal() || result.status() == Status.INFEASIBLE;
        if ((oursProven && theirs > ours + 1e-4) || (solution.proven() && ours > theirs + 1e-4)) {
            throw new IllegalStateException(
                    "task " + problem.task().id() + ": exact gives " + ours + " and " + backend + " gives " + theirs);
        }
    }
}

package dev.muster.bench;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.bench.plain.GeneralSolver;
import dev.muster.bench.plain.PlainModel;
import dev.muster.bench.plain.StaffingModel;
import dev.muster.bench.plain.Verdict;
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
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** Times {@code exact} and the plain models on the same tasks, on the calling thread, and checks that they agree. */
final class SpeedRace {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final Matcher MATCHER = QuboSolvers.matcher();
    private static final long WARM_UP_NANOS = 700_000_000;
    /** The first race also waits for the JIT compiler to get through the code that all of them share. */
    private static final AtomicLong FIRST_WARM_UP_NANOS = new AtomicLong(2_000_000_000);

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
            return (atLeast && Double.isFinite(milliseconds) ? "≥ " : "") + MarkdownTable.figure(milliseconds);
        }
    }

    private final Pool pool;
    private final List<Task> tasks;
    private final Options options;
    private final List<Result> results = new ArrayList<>();

    /** For each task, the time of the plain solver that was fastest on it. */
    private final Map<Integer, Time> fastestByTask = new HashMap<>();

    SpeedRace(Pool pool, List<Task> tasks, Options options) {
        this.pool = pool;
        this.tasks = tasks;
        this.options = options;
    }

    /**
     * The time of {@link #exact} when each task comes for the first time, as in a service, so that neither the JIT compiler
     * nor the processor's caches and branch predictors have learned it. Must come first.
     *
     * @param others different tasks of the same kind, to warm up on
     */
    Time unseen(List<Task> others) {
        long warmAt = warmAt();
        for (int at = 0; THREADS.getCurrentThreadCpuTime() < warmAt; at = (at + 1) % others.size()) {
            MATCHER.match(pool, others.get(at), options);
        }
        long start = THREADS.getCurrentThreadCpuTime();
        boolean unproven = false;
        for (Task task : tasks) {
            unproven |= isUnproven(MATCHER.match(pool, task, options));
        }
        return new Time((THREADS.getCurrentThreadCpuTime() - start) / 1e6 / tasks.size(), unproven);
    }

    /**
     * From the task's skill names to the scored result, presolve included, when the same tasks are solved over and over.
     * Must come before {@link #plain}.
     */
    Time exact() {
        long warmAt = warmAt();
        do {
            results.clear();
            tasks.forEach(task -> results.add(MATCHER.match(pool, task, options)));
        } while (THREADS.getCurrentThreadCpuTime() < warmAt);
        long start = THREADS.getCurrentThreadCpuTime();
        long solved = 0;
        boolean unproven = false;
        do {
            for (Task task : tasks) {
                unproven |= isUnproven(MATCHER.match(pool, task, options));
                solved++;
            }
        } while (THREADS.getCurrentThreadCpuTime() - start < TIMING_NANOS);
        return new Time((THREADS.getCurrentThreadCpuTime() - start) / 1e6 / solved, unproven);
    }

    /**
     * The geometric mean, over the tasks, of the speed-up on the plain solver that was fastest on each. Must come after
     * {@link #plain}.
     */
    Time speedUpByTask() {
        double logs = 0;
        boolean atLeast = false;
        for (int at = 0; at < tasks.size(); at++) {
            long start = THREADS.getCurrentThreadCpuTime();
            long spent;
            int solved = 0;
            do {
                MATCHER.match(pool, tasks.get(at), options);
                solved++;
                spent = THREADS.getCurrentThreadCpuTime() - start;
            } while (spent < TIMING_NANOS / tasks.size());
            Time plain = Objects.requireNonNull(fastestByTask.get(at));
            logs += Math.log(plain.milliseconds() / (spent / 1e6 / solved));
            atLeast |= plain.atLeast();
        }
        return new Time(Math.exp(logs / tasks.size()), atLeast);
    }

    /** Each solver's time to build and solve its model: of the instance that {@code presolve} gives, if the task is plain. */
    Map<GeneralSolver, Time> plain(Function<Problem, Instance> presolve) {
        Map<GeneralSolver, Time> totals = new EnumMap<>(GeneralSolver.class);
        for (int at = 0; at < tasks.size(); at++) {
            double leader = totals.values().stream()
                    .mapToDouble(Time::milliseconds)
                    .min()
                    .orElse(0);
            List<GeneralSolver> hopeless = new ArrayList<>();
            for (GeneralSolver backend : GeneralSolver.values()) {
                if (totals.getOrDefault(backend, new Time(0, false)).milliseconds() > HOPELESS * leader + 1000) {
                    hopeless.add(backend);
                    totals.merge(backend, new Time(0, true), Time::plus);
                } else {
                    totals.merge(backend, plain(backend, presolve, at, options.timeLimitMs()), Time::plus);
                }
            }
            if (StaffingModel.isNeededFor(tasks.get(at))) {
                // One that is behind overall may still be the fastest on this task, so it gets as long as the fastest
                // took.
                for (GeneralSolver backend : hopeless) {
                    plain(
                            backend,
                            presolve,
                            at,
                            1
                                    + (long) Objects.requireNonNull(fastestByTask.get(at))
                                            .milliseconds());
                }
            }
        }
        totals.replaceAll((backend, total) -> new Time(total.milliseconds() / tasks.size(), total.atLeast()));
        return totals;
    }

    /** Fails if either side has a better team than the other has proven possible. */
    void check(int at, GeneralSolver backend, Verdict theirs) {
        Result result = results.get(at);
        Team team = result.team();
        double ours = team == null ? Double.NEGATIVE_INFINITY : team.value();
        boolean oursProven = result.optimal() || result.status() == Status.INFEASIBLE;
        if ((oursProven && theirs.value() > ours + 1e-4) || (theirs.proven() && ours > theirs.value() + 1e-4)) {
            throw new IllegalStateException("task " + result.taskId() + ": exact gives " + ours + " and " + backend
                    + " gives " + theirs.value());
        }
    }

    private Time plain(GeneralSolver backend, Function<Problem, Instance> presolve, int at, long limitMs) {
        Task task = tasks.get(at);
        long start = THREADS.getCurrentThreadCpuTime();
        Verdict verdict = StaffingModel.isNeededFor(task)
                ? new StaffingModel(pool, task, options).solve(backend, limitMs)
                : solve(presolve.apply(Problem.of(pool, task, options)), backend, limitMs);
        Time time = new Time((THREADS.getCurrentThreadCpuTime() - start) / 1e6, !verdict.proven());
        check(at, backend, verdict);
        fastestByTask.merge(
                at,
                time,
                BinaryOperator.minBy(Comparator.comparing(Time::atLeast).thenComparingDouble(Time::milliseconds)));
        return time;
    }

    private static long warmAt() {
        return THREADS.getCurrentThreadCpuTime() + WARM_UP_NANOS + FIRST_WARM_UP_NANOS.getAndSet(0);
    }

    private static boolean isUnproven(Result result) {
        return !result.optimal() && result.status() != Status.INFEASIBLE;
    }

    private static Verdict solve(Instance instance, GeneralSolver backend, long limitMs) {
        if (instance.isInfeasible()) {
            return new Verdict(Double.NEGATIVE_INFINITY, true);
        }
        PlainModel.Solution solution = new PlainModel(instance).solve(backend, limitMs);
        return new Verdict(
                solution.teams().isEmpty()
                        ? Double.NEGATIVE_INFINITY
                        : Scorer.score(instance.problem(), solution.teams().get(0))
                                .value(),
                solution.proven());
    }
}

package dev.muster.cli.solve;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Matcher;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.SolverName;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import dev.muster.worker.qubo.QuboSolvers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs any solver but {@code portfolio} in this process, on all cores. One serves one pool. Thread-safe. */
public final class LocalSolvers implements AutoCloseable {
    /** Tasks that train together. Later groups can use the models of earlier ones. */
    private static final int GNN_GROUP = 64;

    /** How far solving may run ahead of a slow task that holds up the output. */
    private static final int WINDOW = 4096;

    private final Matcher matcher = QuboSolvers.matcher();
    private final DeviceChoice device;
    private final ExecutorService threads;
    private final Set<Objective> trained = ConcurrentHashMap.newKeySet();
    private @Nullable GnnSolvers gnn;

    public LocalSolvers() {
        this(Runtime.getRuntime().availableProcessors(), DeviceChoice.AUTO);
    }

    LocalSolvers(int threadCount, DeviceChoice device) {
        this.device = device;
        threads = Executors.newFixedThreadPool(threadCount, work -> {
            Thread thread = new Thread(work, "solver");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Refuses a solver that cannot run here. */
    static void check(SolverName solver) {
        if (solver.worker() == SolverName.Worker.BOTH) {
            throw new BadInputException("unsupported", "solver " + solver + " races workers, so it needs --server URL");
        }
    }

    /** The results, in order, of problems that share their options. */
    public List<Result> solve(List<Problem> problems) {
        List<Result> results = new ArrayList<>();
        solve(problems, () -> false, results::add);
        return results;
    }

    /** Trains the model of {@code gnn-pool}, which {@link #solve} otherwise does first, on made-up tasks. */
    public Result trainPool(Pool pool, Options options, List<Task> tasks) {
        trained.add(options.objective());
        return gnn().trainPool(pool, options, tasks);
    }

    /** Passes on the results in order. After a cancel, a task that had not started gives none. */
    void solve(List<Problem> problems, BooleanSupplier cancelled, Consumer<Result> sink) {
        if (problems.isEmpty()) {
            return;
        }
        Problem first = problems.get(0);
        SolverName solver = first.options().solver();
        check(solver);
        if (solver.worker() == SolverName.Worker.QUBO) {
            solveEach(problems, cancelled, sink);
            return;
        }
        if (solver == SolverName.GNN_POOL && !trained.contains(first.objective())) {
            Result training = trainPool(first.pool(), first.options(), List.of());
            if (training.status() == Status.FAILED) {
                throw new IllegalStateException("cannot train the pool's model: " + training.reason());
            }
        }
        for (int from = 0; from < problems.size() && !cancelled.getAsBoolean(); from += GNN_GROUP) {
            gnn().solve(problems.subList(from, Math.min(problems.size(), from + GNN_GROUP)), cancelled)
                    .forEach(sink);
        }
    }

    private void solveEach(List<Problem> problems, BooleanSupplier cancelled, Consumer<Result> sink) {
        Deque<CompletableFuture<Optional<Result>>> running = new ArrayDeque<>();
        for (Problem problem : problems) {
            if (cancelled.getAsBoolean()) {
                break;
            }
            running.add(CompletableFuture.supplyAsync(
                    () -> cancelled.getAsBoolean() ? Optional.empty() : Optional.of(match(problem, cancelled)),
                    threads));
            if (running.size() == WINDOW) {
                running.remove().join().ifPresent(sink);
            }
        }
        running.forEach(result -> result.join().ifPresent(sink));
    }

    /** A task that breaks its solver fails alone, as it does on a worker. */
    private Result match(Problem problem, BooleanSupplier cancelled) {
        try {
            return matcher.match(problem, Control.within(problem.options().timeLimitMs(), cancelled));
        } catch (RuntimeException failure) {
            return Result.without(
                    problem.task().id(), Status.FAILED, problem.options().solver(), failure.toString());
        }
    }

    private synchronized GnnSolvers gnn() {
        if (gnn == null) {
            gnn = GnnSolvers.local(device);
        }
        return gnn;
    }

    @Override
    public synchronized void close() {
        threads.shutdownNow();
        if (gnn != null) {
            gnn.close();
        }
    }
}

package dev.muster.worker.qubo;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Expert;
import dev.muster.core.Matcher;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.SolverName.Worker;
import dev.muster.core.Task;
import dev.muster.messaging.Cluster;
import dev.muster.messaging.worker.Handler;
import dev.muster.messaging.worker.Work;
import dev.muster.messaging.worker.WorkerLoop;
import dev.muster.messaging.worker.WorkerSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** Solves and allocates, one item after another on the slot's own thread. */
public final class QuboWorker implements Handler {
    public static final long DEFAULT_SHORT_BUDGET_MS = 100;

    private static final int CHUNKS_PER_POLL = 4;
    private static final int MOST_FAST_SLOTS = 4;

    private final Matcher matcher = QuboSolvers.matcher();

    /** Loads the solver's classes, which would otherwise use up the first job's short budget. */
    public QuboWorker() {
        Pool pool = Pool.of(Expert.of("a", 2, "x"), Expert.of("b", 2, "y"), Expert.of("c", 3, "x", "y"));
        matcher.match(pool, Task.of("warm-up", "x", "y"), Options.builder().build());
    }

    /** Starts a worker that can keep {@code threads} cores busy from its bulk lane, and from its long one. */
    public static WorkerLoop start(Cluster cluster, int threads, long shortBudgetMs, MeterRegistry registry) {
        WorkerSettings settings = new WorkerSettings(
                Math.min(threads, MOST_FAST_SLOTS), threads, threads, shortBudgetMs, CHUNKS_PER_POLL);
        return WorkerLoop.start(cluster, Worker.QUBO, settings, new QuboWorker(), registry);
    }

    @Override
    public void handle(List<Work> items) {
        for (Work item : items) {
            Control control = item.start();
            if (control == null) {
                continue;
            }
            try {
                if (item instanceof Work.Solve solve) {
                    solve.finish(matcher.match(solve.problem(), control));
                } else if (item instanceof Work.Allocate allocate) {
                    allocate.finish(
                            Allocator.allocate(allocate.problems(), allocate.maxLoad(), control, allocate::improved));
                } else {
                    item.fail("only a GNN worker can train a model");
                }
            } catch (BadInputException refusal) {
                item.fail(refusal.getMessage());
            }
        }
    }
}

package dev.muster.worker.gnn.job;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A problem for a GNN solver, with the pool that its model is filed under and the place that its result goes. */
public final class GnnJob {
    public final Problem problem;
    public final String pool;
    public final long poolVersion;
    final Consumer<Result> onResult;

    private final Supplier<Control> clock;
    private @Nullable Control control;

    public GnnJob(Problem problem, String pool, long poolVersion, Supplier<Control> clock, Consumer<Result> onResult) {
        this.problem = problem;
        this.pool = pool;
        this.poolVersion = poolVersion;
        this.clock = clock;
        this.onResult = onResult;
    }

    /** The first call starts the clock, so that waiting for the device costs a job none of its time. */
    public synchronized Control control() {
        if (control == null) {
            control = clock.get();
        }
        return control;
    }
}

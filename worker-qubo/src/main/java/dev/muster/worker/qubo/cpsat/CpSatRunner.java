package dev.muster.worker.qubo.cpsat;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverResponse;
import com.google.ortools.sat.CpSolverSolutionCallback;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.SatParameters;
import dev.muster.core.Control;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs CP-SAT on one thread, so that it is repeatable, and stops it when a {@link Control} says so. */
public final class CpSatRunner {
    private static final long WATCH_INTERVAL_MS = 10;
    private static final ScheduledThreadPoolExecutor WATCHER = new ScheduledThreadPoolExecutor(1, watch -> {
        Thread thread = new Thread(watch, "cp-sat-watcher");
        thread.setDaemon(true);
        return thread;
    });

    static {
        Loader.loadNativeLibraries();
    }

    private CpSatRunner() {}

    /** An empty model. The native library is loaded by the first call, so that small tasks never pay for it. */
    public static CpModel newModel() {
        return new CpModel();
    }

    /**
     * Solves until the model is proven or the control says to stop.
     *
     * @param tuning may change any parameter
     * @param onSolution reads each better solution, on a thread of the solver
     */
    public static CpSolverResponse solve(
            CpModel model,
            Control control,
            long seed,
            Consumer<SatParameters.Builder> tuning,
            @Nullable Consumer<CpSolverSolutionCallback> onSolution) {
        CpSolver solver = new CpSolver();
        tuning.accept(solver.getParameters()
                .setNumWorkers(1)
                .setRandomSeed(Long.hashCode(seed) & Integer.MAX_VALUE)
                .setCatchSigintSignal(false)
                .setMaxTimeInSeconds(control.remainingNanos() / 1e9));
        AtomicReference<@Nullable Throwable> thrown = new AtomicReference<>();
        // A stop that comes before the search has started is lost, so it is repeated.
        Future<?> watch = WATCHER.scheduleWithFixedDelay(
                () -> {
                    if (control.shouldStop()) {
                        solver.stopSearch();
                    }
                },
                0,
                WATCH_INTERVAL_MS,
                TimeUnit.MILLISECONDS);
        try {
            CpSolverStatus status = onSolution == null
                    ? solver.solve(model)
                    : solver.solve(model, new CpSolverSolutionCallback() {
                        @Override
                        public void onSolutionCallback() {
                            try {
                                onSolution.accept(this);
                            } catch (RuntimeException | Error failure) {
                                // One that left the callback would abort the JVM.
                                thrown.compareAndSet(null, failure);
                                stopSearch();
                            }
                        }
                    });
            if (thrown.get() instanceof RuntimeException failure) {
                throw failure;
            }
            if (thrown.get() instanceof Error failure) {
                throw failure;
            }
            if (status == CpSolverStatus.MODEL_INVALID) {
                throw new IllegalStateException(
                        "CP-SAT refused a model: " + solver.response().getSolutionInfo());
            }
            return solver.response();
        } finally {
            watch.cancel(false);
        }
    }
}

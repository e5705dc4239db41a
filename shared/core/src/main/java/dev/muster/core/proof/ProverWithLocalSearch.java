package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.heuristic.LocalSearch;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs local search on a second thread once a proof turns out slow. Its team is used only if the proof does not finish,
 * so a proven answer never depends on timing.
 */
public final class ProverWithLocalSearch implements Prover {
    private static final long SLOW_MS = 200;

    private final Prover prover;

    private final long slowNanos;

    public ProverWithLocalSearch(Prover prover) {
        this(prover, SLOW_MS);
    }

    ProverWithLocalSearch(Prover prover, long slowMs) {
        this.prover = prover;
        slowNanos = TimeUnit.MILLISECONDS.toNanos(slowMs);
    }

    @Override
    public boolean prove(Leaderboard board, Control control) {
        if (board.places() > 1 || board.instance().minCovered() > 0) {
            return prover.prove(board, control);
        }
        SecondThread second = new SecondThread(board.instance().problem(), control);
        boolean proven;
        try {
            // The prover asks whether to stop all the time, which is a clock that costs a quick task nothing.
            proven = prover.prove(board, control.until(second::startIfSlow));
        } finally {
            second.over = true;
        }
        int[] team = second.best;
        if (!proven && team != null) {
            board.offer(board.instance().candidatesOf(team));
        }
        return proven;
    }

    private final class SecondThread {
        private final Problem problem;
        private final Control control;
        private boolean started;
        private volatile boolean over;
        private volatile int @Nullable [] best;

        SecondThread(Problem problem, Control control) {
            this.problem = problem;
            this.control = control;
        }

        synchronized boolean startIfSlow() {
            if (!started && control.elapsedNanos() >= slowNanos) {
                started = true;
                Thread thread = new Thread(this::search, "local-search");
                thread.setDaemon(true);
                thread.start();
            }
            return false;
        }

        private void search() {
            Instance instance = Presolve.reduced(problem);
            LocalSearch.wander(instance, problem.options().seed(), control.until(() -> over), found -> {
                int[] team = instance.team(found.members());
                best = team;
                if (!over) {
                    control.improved(team, Double.POSITIVE_INFINITY);
                }
            });
        }
    }
}

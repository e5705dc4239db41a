package dev.muster.core.search;

import dev.muster.core.Control;
import dev.muster.core.Problem;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs local search on a second thread once a proof turns out slow. Its team is used only if the proof does not finish,
 * so a proven answer never depends on timing.
 */
public final class EscortedProver implements Prover {
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private final Prover prover;

    public EscortedProver(Prover prover) {
        this.prover = prover;
    }

    @Override
    public boolean prove(Leaderboard board, Control control) {
        if (board.places() > 1 || board.instance().minCovered > 0) {
            return prover.prove(board, control);
        }
        Escort escort = new Escort(board.instance().problem(), control);
        boolean proven;
        try {
            // The prover asks whether to stop all the time, which is a clock that costs a quick task nothing.
            proven = prover.prove(board, control.until(escort::startIfSlow));
        } finally {
            escort.dismissed = true;
        }
        int[] team = escort.best;
        if (!proven && team != null) {
            board.offer(board.instance().candidatesOf(team));
        }
        return proven;
    }

    private static final class Escort {
        private final Problem problem;
        private final Control control;
        private boolean started;
        private volatile boolean dismissed;
        private volatile int @Nullable [] best;

        Escort(Problem problem, Control control) {
            this.problem = problem;
            this.control = control;
        }

        synchronized boolean startIfSlow() {
            if (!started && control.elapsedNanos() > SLOW_NANOS) {
                started = true;
                Thread thread = new Thread(this::search, "local-search");
                thread.setDaemon(true);
                thread.start();
            }
            return false;
        }

        private void search() {
            Instance instance = Presolve.reduced(problem);
            LocalSearch.wander(instance, problem.options().seed(), control.until(() -> dismissed), found -> {
                int[] team = instance.team(found.members());
                best = team;
                if (!dismissed) {
                    control.improved(team, Double.POSITIVE_INFINITY);
                }
            });
        }
    }
}

package dev.muster.core.proof;

import dev.muster.core.Control;
import dev.muster.core.heuristic.DeepSearch;
import dev.muster.core.presolve.Instance;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs local search on other threads once a proof turns out slow. Their teams are used only if the proof does not finish,
 * so a proven answer never depends on timing.
 *
 * <p>A proof that is out of reach, as its team is large and its bound still far off after a share of the time, gives its
 * own thread to local search too.
 */
public final class ProverWithLocalSearch implements Prover {
    private static final long SLOW_MS = 50;
    private static final int MOST_THREADS = 7;
    /** Every slow proof gets one more thread. All those beyond it, in the whole process, share the remaining cores. */
    private static final Semaphore SPARE_CORES =
            new Semaphore(Math.max(0, Runtime.getRuntime().availableProcessors() - 2));

    private static final double SHARE_FOR_A_DOUBTFUL_PROOF = 0.15;
    /** Proofs with more members than this seldom finish under pair costs, or close a wide gap with no relaxation. */
    private static final int LARGE_TEAM = 12;

    private static final double WIDE_GAP = 0.04;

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
        Helpers helpers = new Helpers(board, control);
        boolean proven;
        try {
            // The prover asks whether to stop all the time, which is a clock that costs a quick task nothing.
            proven = prover.prove(board, control.until(helpers::tick));
            if (!proven && helpers.proofGivenUp) {
                helpers.offerBest();
                DeepSearch.run(
                        board.instance(),
                        board.best(),
                        board.instance().problem().options().seed() - 1,
                        Long.MAX_VALUE,
                        control,
                        board::offer);
            }
        } finally {
            helpers.over = true;
        }
        if (helpers.failure != null) {
            throw helpers.failure;
        }
        if (!proven) {
            helpers.offerBest();
        }
        return proven || board.isSettled();
    }

    private final class Helpers {
        private final Leaderboard board;
        private final Instance original;
        private final Control control;
        private final long doubtAtNanos;
        private volatile boolean started;
        private volatile boolean proofGivenUp;
        private volatile boolean over;
        private volatile @Nullable RuntimeException failure;
        private volatile Leaderboard.@Nullable Entry best;

        Helpers(Leaderboard board, Control control) {
            this.board = board;
            this.control = control;
            original = board.instance().copy();
            doubtAtNanos = (long) (SHARE_FOR_A_DOUBTFUL_PROOF * control.remainingNanos()) + control.elapsedNanos();
        }

        /** Starts the threads if it is time, and returns whether the proof should stop. Any thread may call it. */
        boolean tick() {
            if (!started && control.elapsedNanos() >= slowNanos) {
                start();
            }
            Leaderboard.Entry found = best;
            if (found != null && control.elapsedNanos() > doubtAtNanos && isOutOfReach(found)) {
                proofGivenUp = true;
            }
            return proofGivenUp || failure != null;
        }

        void offerBest() {
            Leaderboard.Entry found = best;
            if (found != null) {
                board.offer(found.candidates());
            }
        }

        private boolean isOutOfReach(Leaderboard.Entry found) {
            boolean wideGap = original.skillCount() >= CoverSearch.MOST_ROWS
                    && board.knownBound() < found.loss() * (1 - WIDE_GAP);
            return board.isInLongSearch && found.candidates().length > LARGE_TEAM && (original.hasPairs() || wideGap);
        }

        private synchronized void start() {
            for (int number = 0;
                    !started && number < MOST_THREADS && (number == 0 || SPARE_CORES.tryAcquire());
                    number++) {
                int own = number;
                Thread thread = new Thread(() -> search(own), "local-search");
                thread.setDaemon(true);
                thread.start();
            }
            started = true;
        }

        private void search(int number) {
            try {
                Instance instance = original.copy();
                Control time = control.until(() -> over);
                Leaderboard own = new Leaderboard(instance, 1, control.listening(null));
                Consumer<int[]> onBetter = candidates -> {
                    own.offer(candidates);
                    own.entries().forEach(entry -> report(instance, entry));
                };
                int[] first = DeepSearch.firstTeam(instance, time);
                onBetter.accept(first);
                DeepSearch.run(
                        instance,
                        first,
                        instance.problem().options().seed() + 2 + number,
                        Long.MAX_VALUE,
                        time,
                        onBetter);
            } catch (RuntimeException thrown) {
                failure = thrown;
            } finally {
                SPARE_CORES.release(number == 0 ? 0 : 1);
            }
        }

        private synchronized void report(Instance instance, Leaderboard.Entry entry) {
            Leaderboard.Entry before = best;
            if (!over && (before == null || entry.loss() < before.loss())) {
                best = entry;
                control.improved(
                        instance.team(entry.candidates()),
                        instance.idealValue() - Math.min(entry.loss(), board.knownBound()));
            }
        }
    }
}

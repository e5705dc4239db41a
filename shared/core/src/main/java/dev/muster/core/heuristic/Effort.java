package dev.muster.core.heuristic;

import dev.muster.core.Control;

/** How long a local search may run: a limit in work, which is the same on every machine, and a clock. */
final class Effort {
    private static final long WORK_BETWEEN_CHECKS = 100_000;

    private final long workLimit;
    private final Control control;
    private long nextCheck;
    private boolean spent;

    Effort(long workLimit, Control control) {
        this.workLimit = workLimit;
        this.control = control;
    }

    boolean isSpent(long work) {
        if (!spent && work >= nextCheck) {
            nextCheck = work + WORK_BETWEEN_CHECKS;
            spent = control.shouldStop();
        }
        return spent || work > workLimit;
    }
}

package dev.muster.messaging.worker;

import dev.muster.messaging.protocol.Lane;

/** Says when slots must hand their work back: for good at a stop, and for a while when a suspect must run alone. */
final class SlotAdmission {
    private volatile boolean stopping;
    private volatile boolean clearing;
    private int inside;

    boolean mustLeave(Lane lane) {
        return stopping || (clearing && lane != Lane.RETRY);
    }

    boolean isStopping() {
        return stopping;
    }

    /** Waits until the slot may take work; false once the worker stops. */
    synchronized boolean enter(Lane lane) throws InterruptedException {
        while (!stopping && mustLeave(lane)) {
            wait();
        }
        inside += stopping ? 0 : 1;
        return !stopping;
    }

    synchronized void leave() {
        inside--;
        notifyAll();
    }

    /** Called by the retry slot. Returns once it is the only one inside. */
    synchronized void clear() throws InterruptedException {
        clearing = true;
        while (inside > 1 && !stopping) {
            wait();
        }
    }

    synchronized void reopen() {
        clearing = false;
        notifyAll();
    }

    synchronized void stop() {
        stopping = true;
        notifyAll();
    }
}

package dev.muster.messaging.worker;

import dev.muster.messaging.protocol.Lane;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Says when slots must hand their work back: for good at a stop, and for a while when a suspect must run alone. */
final class SlotAdmission {
    private final Duration fetchWait;
    private volatile boolean stoppedIdle;
    private volatile boolean stopping;
    private volatile boolean clearing;
    private int inside;
    private final Set<Slot> fetching = new HashSet<>();
    private CompletableFuture<Void> noneFetching = new CompletableFuture<>();

    /** A fetch that waits long makes an idle slot cheap, and a slot that leaves slow. Only a lone process can have both. */
    SlotAdmission(boolean ownsBroker) {
        fetchWait = Duration.ofSeconds(ownsBroker ? 8 : 2);
    }

    Duration fetchWait() {
        return fetchWait;
    }

    /** Whether the worker stops, and no slot held work when it was told to. */
    boolean hasStoppedIdle() {
        return stoppedIdle;
    }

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

    /** Whether a slot that holds nothing may ask for more. It counts as fetching until {@link #stopFetching}. */
    synchronized boolean startFetching(Slot slot, Lane lane) {
        if (mustLeave(lane)) {
            return false;
        }
        fetching.add(slot);
        return true;
    }

    void stopFetching(Slot slot) {
        CompletableFuture<Void> waited;
        synchronized (this) {
            if (!fetching.remove(slot) || !fetching.isEmpty()) {
                return;
            }
            waited = noneFetching;
            noneFetching = new CompletableFuture<>();
        }
        waited.complete(null);
    }

    /**
     * Completes once work may be handed back. A slot that is about to leave may still have a fetch open. It would take
     * that work and drop it, which the broker cannot tell from a death.
     */
    CompletableFuture<Void> afterFetches() {
        if (stopping || clearing) {
            synchronized (this) {
                if (!fetching.isEmpty()) {
                    return noneFetching.copy().completeOnTimeout(null, fetchWait.toSeconds() + 3, TimeUnit.SECONDS);
                }
            }
        }
        return CompletableFuture.completedFuture(null);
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
        stoppedIdle = fetching.size() == inside;
        stopping = true;
        notifyAll();
    }
}

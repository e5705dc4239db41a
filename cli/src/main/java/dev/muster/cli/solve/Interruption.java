package dev.muster.cli.solve;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C into a cancel, and holds the process open while the best teams so far are printed. */
final class Interruption implements AutoCloseable {
    private static final long GRACE_SECONDS = 10;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::cancelAndWait, "interrupt");
    private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();

    Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    boolean isCancelled() {
        return cancelled.isDone();
    }

    void cancel() {
        cancelled.complete(true);
    }

    /** Runs the action on another thread once the run is cancelled, or at once if it has been. */
    void onCancel(Runnable action) {
        var unused = cancelled.thenRunAsync(action);
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and has just been released.
        }
    }

    private void cancelAndWait() {
        cancel();
        try {
            var unused = closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

package dev.muster.worker.gnn.tensor;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Carries a result or a failure from another thread to the caller. */
public final class Await {
    private Await() {}

    /** The future's value, or its failure as it was thrown. */
    public static <T> T result(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw wrapped;
        }
    }
}

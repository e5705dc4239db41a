package dev.muster.worker.gnn;

import dev.muster.core.BadInputException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries failures from the training thread to the user. */
final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private Failures() {}

    /** The future's value, or its failure as it was thrown. */
    static <T> T await(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw wrapped;
        }
    }

    /** What to tell the user. A failure that is neither theirs nor the platform's is logged too. */
    static String reason(Throwable cause) {
        boolean expected = cause instanceof BadInputException
                || cause instanceof ArithmeticException
                || cause instanceof IllegalStateException;
        if (!expected) {
            LOG.error("A GNN solver failed", cause);
        }
        return expected ? String.valueOf(cause.getMessage()) : "the GNN solver failed: " + cause;
    }
}

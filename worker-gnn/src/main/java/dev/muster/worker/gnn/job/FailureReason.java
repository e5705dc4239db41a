package dev.muster.worker.gnn.job;

import dev.muster.core.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Words a failure for the user. */
public final class FailureReason {
    private static final Logger LOG = LoggerFactory.getLogger(FailureReason.class);

    private FailureReason() {}

    /** A failure that is neither the user's nor the platform's is logged too. */
    public static String of(Throwable cause) {
        boolean expected = cause instanceof BadInputException
                || cause instanceof ArithmeticException
                || cause instanceof IllegalStateException;
        if (!expected) {
            LOG.error("A GNN solver failed", cause);
        }
        return expected ? String.valueOf(cause.getMessage()) : "the GNN solver failed: " + cause;
    }
}

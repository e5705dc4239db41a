package dev.muster.messaging.protocol;

import dev.muster.core.SolverName.Worker;
import java.util.List;
import java.util.Locale;

/** A queue of requests. Each kind of worker has a topic and a share group for each lane. */
public enum Lane {
    /** Single jobs, each with a short budget. */
    FAST,
    /** Chunks of batches, with a short budget for each task. */
    BULK,
    /** Whatever needs more than the short budget, one record a slot. */
    LONG,
    /** Tasks that were running when workers died. A worker tries one at a time, so the blame is clear. */
    RETRY;

    /** The kinds of worker that have lanes. */
    public static final List<Worker> WORKERS = List.of(Worker.QUBO, Worker.GNN);

    private final String id = name().toLowerCase(Locale.ROOT);

    /** Whether tasks get only the short budget here. */
    public boolean isShort() {
        return this == FAST || this == BULK;
    }

    /** A kind of worker as topics, messages and metrics name it. */
    public static String nameOf(Worker worker) {
        return worker.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return id;
    }
}

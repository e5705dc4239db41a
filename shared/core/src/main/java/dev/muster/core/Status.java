package dev.muster.core;

import java.util.List;
import java.util.Locale;

/** Where a job stands. */
public enum Status {
    QUEUED,
    RUNNING,
    DONE,
    /** It is proven that no team meets the constraints. */
    INFEASIBLE,
    FAILED,
    CANCELLED;

    private final String id = name().toLowerCase(Locale.ROOT);

    public static Status named(String id) {
        return Choices.named("status", id, List.of(values()));
    }

    public boolean isFinal() {
        return this != QUEUED && this != RUNNING;
    }

    /** The name that results use. */
    @Override
    public String toString() {
        return id;
    }
}

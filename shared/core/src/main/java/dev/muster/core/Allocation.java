package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Teams for many tasks, with no expert past their capacity.
 *
 * @param value the sum of the teams' values
 * @param bound no allocation has a greater value, where such a number is known
 * @param teams one result for each task, in the order of the request; empty while no allocation is known
 */
public record Allocation(
        Status status,
        double value,
        @Nullable Double bound,
        boolean optimal,
        double solveMs,
        @Nullable String reason,
        List<Result> teams) {
    public static Allocation without(Status status, @Nullable String reason) {
        return new Allocation(status, 0, null, false, 0, reason, List.of());
    }
}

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
    /** Refuses options that an allocation cannot honour. */
    public static void check(Options options) {
        if (!options.solver().isExact()) {
            throw new BadInputException(
                    "unsupported", "solver " + options.solver() + " cannot allocate; use auto or exact");
        }
        if (options.alternatives() > 0 || options.frontier()) {
            throw new BadInputException(
                    "unsupported",
                    "an allocation cannot list " + (options.frontier() ? "the frontier" : "alternatives"));
        }
    }

    public static Allocation without(Status status, @Nullable String reason) {
        return new Allocation(status, 0, null, false, 0, reason, List.of());
    }
}

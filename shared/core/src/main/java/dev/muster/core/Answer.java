package dev.muster.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Solver} returns. Teams are arrays of pool indices, with the task's included experts among them.
 *
 * @param team null if the solver found none
 * @param proven whether the team is proven best for the team objective or, with no team, that none exists
 * @param bound no team has a greater value; infinite if unknown
 */
@SuppressWarnings("ArrayRecordComponent") // Passed once from solver to matcher and never compared.
public record Answer(
        int @Nullable [] team,
        boolean proven,
        double bound,
        List<int[]> alternatives,
        List<int[]> frontier,
        Report report) {

    /** A team with no proof and no bound. */
    public static Answer of(int @Nullable [] team) {
        return of(team, false, Double.POSITIVE_INFINITY);
    }

    public static Answer of(int @Nullable [] team, boolean proven, double bound) {
        return new Answer(team, proven, bound, List.of(), List.of(), Report.NONE);
    }

    public Answer with(Report newReport) {
        return new Answer(team, proven, bound, alternatives, frontier, newReport);
    }
}

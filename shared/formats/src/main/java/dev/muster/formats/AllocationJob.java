package dev.muster.formats;

import dev.muster.core.Allocation;
import dev.muster.core.Result;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An allocation as a client sees it.
 *
 * @param bookings the id of each team's booking, by the position of its task
 */
public record AllocationJob(
        String id,
        Allocation allocation,
        @Nullable Long poolVersion,
        @Nullable Long calendarVersion,
        Map<Integer, String> bookings) {
    public AllocationJob(String id, Allocation allocation, @Nullable Long poolVersion) {
        this(id, allocation, poolVersion, null, Map.of());
    }

    public AllocationJob withAllocation(Allocation newAllocation) {
        return new AllocationJob(id, newAllocation, poolVersion, calendarVersion, bookings);
    }

    /** The team of each task as a job, whose id is the allocation's, a dot and the task's position from 0. */
    public Stream<Job> teams() {
        List<Result> teams = allocation.teams();
        return IntStream.range(0, teams.size())
                .mapToObj(at -> new Job(id + "." + at, teams.get(at), poolVersion, calendarVersion, bookings.get(at)));
    }
}

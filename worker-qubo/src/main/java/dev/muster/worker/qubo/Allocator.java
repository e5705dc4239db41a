package dev.muster.worker.qubo;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Status;
import dev.muster.worker.qubo.allocation.AllocationSearch;
import dev.muster.worker.qubo.allocation.PricedAllocation;
import java.util.List;
import java.util.function.Consumer;

/** Finds teams for many tasks with the greatest total value and no expert past their capacity. */
public final class Allocator {
    private Allocator() {}

    /**
     * Improves the allocation until it is proven best or the control says to stop.
     *
     * @param problems on one pool, with the same options
     * @param maxLoad the most teams for any one expert, whatever their capacity
     * @param progress hears of better allocations, at most once a second
     */
    public static Allocation allocate(
            List<Problem> problems, int maxLoad, Control control, Consumer<Allocation> progress) {
        if (problems.isEmpty()) {
            return new Allocation(Status.DONE, 0, 0.0, true, 0, null, List.of());
        }
        Allocation.check(problems.get(0).options());
        return problems.get(0).options().foresight()
                ? PricedAllocation.run(problems, maxLoad, control, progress)
                : new AllocationSearch(problems, maxLoad, control, progress).run();
    }
}

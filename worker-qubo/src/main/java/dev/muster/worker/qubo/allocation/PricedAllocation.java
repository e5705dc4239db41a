package dev.muster.worker.qubo.allocation;

import dev.muster.core.Allocation;
import dev.muster.core.Control;
import dev.muster.core.Problem;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.explain.Tradeoffs;
import dev.muster.core.prices.Prices;
import dev.muster.core.problem.Charges;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An allocation with foresight. A search with prices chooses the teams. One without gives the bounds and proofs their
 * usual meaning, shows who was passed over, and has teams ready should the other find none in time.
 */
public final class PricedAllocation {
    private static final double SHARE_WITHOUT_PRICES = 0.35;

    private PricedAllocation() {}

    public static Allocation run(List<Problem> problems, int maxLoad, Control control, Consumer<Allocation> progress) {
        problems.forEach(problem -> Charges.checkDates(problem.task(), problem.options()));
        Prices prices = problems.get(0).schedule().prices();
        if (prices == null) {
            Allocation usual = new AllocationSearch(problems, maxLoad, control, progress).run();
            return map(
                    usual,
                    control,
                    task -> Tradeoffs.withoutModel(
                            problems.get(task), usual.teams().get(task)));
        }
        boolean free = prices.ceiling() == 0;
        AllocationSearch plain =
                new AllocationSearch(problems, maxLoad, free ? control : control.share(SHARE_WITHOUT_PRICES), progress);
        Allocation usual = plain.run();
        boolean settled = free || usual.status() == Status.INFEASIBLE || control.isCancelled();
        Allocation chosen = settled ? usual : choose(plain, usual, prices, maxLoad, control, progress);
        return map(
                chosen,
                control,
                task -> Tradeoffs.withModel(
                        problems.get(task),
                        prices,
                        chosen.teams().get(task),
                        usual.teams().isEmpty() ? null : usual.teams().get(task).team()));
    }

    private static Allocation choose(
            AllocationSearch plain,
            Allocation usual,
            Prices prices,
            int maxLoad,
            Control control,
            Consumer<Allocation> progress) {
        AllocationSearch priced = new AllocationSearch(
                plain.problems().stream().map(problem -> problem.priced(prices)).toList(),
                maxLoad,
                control,
                better -> progress.accept(plain.restated(better)));
        Allocation found = priced.run();
        if (found.teams().isEmpty()) {
            return usual.teams().isEmpty() ? found : usual;
        }
        boolean fellShort = !usual.teams().isEmpty() && !found.optimal() && priced.worth(usual) > priced.worth(found);
        return fellShort ? usual : plain.restated(found);
    }

    private static Allocation map(Allocation allocation, Control control, IntFunction<Result> teams) {
        return new Allocation(
                allocation.status(),
                allocation.value(),
                allocation.bound(),
                allocation.optimal(),
                control.elapsedMs(),
                allocation.reason(),
                IntStream.range(0, allocation.teams().size()).mapToObj(teams).toList());
    }
}

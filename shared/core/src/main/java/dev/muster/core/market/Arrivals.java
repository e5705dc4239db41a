package dev.muster.core.market;

import dev.muster.core.Control;
import dev.muster.core.prices.Prices;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream of tasks in the order of their days. It starts on an empty calendar, which no running market has, so the
 * first {@code warmUp} of them are booked and not counted.
 */
public record Arrivals(List<Arrival> all, int warmUp, double daysBetween) {
    private static final int FEWEST_COUNTED = 20;

    int size() {
        return all.size();
    }

    Arrival get(int position) {
        return all.get(position);
    }

    /** Whether a replay that ended after this many tasks has shown anything. */
    boolean isEnough(int replayed) {
        return replayed >= Math.min(size(), warmUp + Math.max(FEWEST_COUNTED, warmUp / 2));
    }

    double daysCounted(int replayed) {
        return all.get(replayed - 1).day() - all.get(warmUp).day() + daysBetween;
    }

    /**
     * The mean value of a task at each of these prices; null if time ran out too soon. They take each task in turn, so
     * that all are judged on the same ones.
     */
    public double @Nullable [] meanValues(Market market, List<Prices> candidates, Control control) {
        List<Replay> replays =
                candidates.stream().map(prices -> new Replay(market, prices)).toList();
        int next = 0;
        for (; next < size() && !control.shouldStop(); next++) {
            for (Replay replay : replays) {
                replay.book(get(next), next >= warmUp, null);
            }
        }
        int counted = next - warmUp;
        return isEnough(next)
                ? replays.stream()
                        .mapToDouble(replay -> replay.value() / counted)
                        .toArray()
                : null;
    }
}

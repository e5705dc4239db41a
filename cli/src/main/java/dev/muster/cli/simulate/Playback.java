package dev.muster.cli.simulate;

import dev.muster.core.Task;
import dev.muster.core.market.Arrival;
import dev.muster.core.market.Market;
import dev.muster.core.market.Replay;
import dev.muster.core.prices.PriceModel;
import java.util.Arrays;
import java.util.List;

/**
 * How some tasks fared at one model's prices, booked in order from an empty calendar.
 *
 * @param totals the sum of the values after each task
 * @param staffed tasks that got at least one member
 * @param expertsUsed experts who got any work
 * @param gini of the experts' workloads: 0 if all work alike, and near 1 if a few do everything
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Playback(double[] totals, int staffed, int expertsUsed, double gini) {
    public static Playback of(Market market, PriceModel model, List<Task> inOrder) {
        Replay replay = new Replay(market, model.on(market.pool(), ""));
        double[] totals = new double[inOrder.size()];
        for (int at = 0; at < totals.length; at++) {
            replay.book(Arrival.of(inOrder.get(at)));
            totals[at] = replay.value();
        }
        double[] work = replay.workloads();
        int used = (int) Arrays.stream(work).filter(days -> days > 0).count();
        return new Playback(totals, replay.staffed(), used, gini(work));
    }

    public double value() {
        return totals[totals.length - 1];
    }

    /** By what share a total is above this one's; not finite if this one is 0. */
    public double gainOf(double total) {
        return (total - value()) / Math.abs(value());
    }

    static double gini(double[] amounts) {
        double[] rising = Arrays.stream(amounts).sorted().toArray();
        double sum = 0;
        double weighted = 0;
        for (int rank = 0; rank < rising.length; rank++) {
            sum += rising[rank];
            weighted += (2.0 * rank + 1 - rising.length) * rising[rank];
        }
        return sum == 0 ? 0 : weighted / (rising.length * sum);
    }
}

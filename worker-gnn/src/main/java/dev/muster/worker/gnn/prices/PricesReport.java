package dev.muster.worker.gnn.prices;

import dev.muster.core.Report;
import dev.muster.core.prices.Policy;
import dev.muster.messaging.models.PricesSummary;
import java.util.Locale;

/** Words a training's outcome for its job. */
public final class PricesReport {
    private PricesReport() {}

    public static Report added(Report report, PricesSummary summary) {
        String note = summary.policy().equals(Policy.NONE.toString())
                ? "no prices did better than first come, first served on held-out tasks, so every price is 0"
                : String.format(
                        Locale.ROOT,
                        "published the %s prices, which gained %.1f%% over first come, first served on held-out tasks",
                        summary.policy(),
                        100 * summary.expectedGain());
        return (summary.startedFrom() == null ? report : report.withModel(summary.startedFrom(), null)).withNote(note);
    }
}

package dev.muster.bench.foresight;

import static java.util.Objects.requireNonNull;

import dev.muster.bench.data.MadeUpMarket;
import dev.muster.cli.simulate.Playback;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.market.Market;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.prices.PriceLearning;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Trains prices on a made-up pool with as many past tasks as experts, within a server's default time limit. */
public final class LargeTraining {
    private static final long LIMIT_MS = 60_000;
    private static final int DAYS = 1000;
    private static final int DAYS_OF_A_TASK = 250;
    private static final int TASKS_TIMED = 3000;

    private LargeTraining() {}

    public static void run(PrintWriter out, GnnSolvers solvers, Options asked, int experts, int skills) {
        MadeUpMarket madeUp = new MadeUpMarket(skills, 0);
        Pool pool = madeUp.pool(experts).build();
        List<Task> tasks = new ArrayList<>();
        madeUp.tasks(experts + experts / 2 + 1, 4, 8)
                .forEach(task -> tasks.add(
                        TestMarket.dated(task, (int) ((long) tasks.size() * DAYS / experts), DAYS_OF_A_TASK)));
        List<Task> future = tasks.subList(experts, tasks.size());
        Options options = asked.toBuilder().timeLimitMs(LIMIT_MS).build();

        Control control = Control.within(LIMIT_MS);
        PriceLearning learning = solvers.learnPrices(pool, options, tasks.subList(0, experts), control);
        StoredModel stored = learning.publish("made-up", 0, control);
        StoredModel.Pricing pricing = requireNonNull(stored.pricing());
        out.printf(
                Locale.ROOT,
                "Trained in %.1f s of %d, with a heap of %d MiB. The model takes %d KiB. Scores: %s%n",
                control.elapsedMs() / 1e3,
                LIMIT_MS / 1000,
                Runtime.getRuntime().maxMemory() >> 20,
                stored.bytes() >> 10,
                pricing.summary().scores());

        Prices prices = pricing.model().on(pool, "");
        List<Task> timed = future.subList(0, Math.min(TASKS_TIMED, future.size()));
        for (String when : List.of("The first jobs, which work prices out", "The same jobs again")) {
            JobTimes times = JobTimes.of(pool, options, prices, timed);
            out.printf(
                    Locale.ROOT,
                    "%s: %.0f µs without foresight, %.0f µs with it, ratio %.1f%n",
                    when,
                    times.usualMicros(),
                    times.pricedMicros(),
                    times.ratio());
        }

        Market market = new Market(pool, options);
        double gain = Playback.of(market, PriceModel.FREE, future)
                .gainOf(Playback.of(market, pricing.model(), future).value());
        out.printf(
                Locale.ROOT,
                "The %s prices were expected to gain %.1f%%, and gained %.1f%% on the next %d tasks.%n",
                pricing.summary().policy(),
                100 * pricing.summary().expectedGain(),
                100 * gain,
                future.size());
    }
}

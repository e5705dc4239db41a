package dev.muster.cli.simulate;

import static java.util.Objects.requireNonNull;

import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.market.Hindsight;
import dev.muster.core.market.Market;
import dev.muster.core.prices.Policy;
import dev.muster.core.prices.PriceModel;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.prices.PriceLearning;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Prices that were learned from the past, as a server would learn them, and how each policy then did in the future.
 *
 * @param bound no way of booking the future has more value; infinite if time ran out
 */
public record Simulation(
        Periods periods,
        PriceLearning learning,
        Map<Policy, PriceModel> models,
        Map<Policy, Playback> playbacks,
        double bound) {
    /** The options' time limit holds for the training, again for each policy's last fit, and for the bound. */
    public static Simulation run(GnnSolvers solvers, Pool pool, Options options, Periods periods) {
        Supplier<Control> clock = () -> Control.within(options.timeLimitMs());
        PriceLearning learning = solvers.learnPrices(pool, options, periods.past(), clock.get());
        Market market = new Market(pool, options);
        Map<Policy, PriceModel> models = new EnumMap<>(Policy.class);
        Map<Policy, Playback> playbacks = new EnumMap<>(Policy.class);
        for (Policy policy : Policy.values()) {
            PriceModel model = learning.fit(policy, clock.get());
            models.put(policy, model);
            playbacks.put(policy, Playback.of(market, model, periods.future()));
        }
        double bound = Hindsight.bound(market, periods.future(), new SplittableRandom(options.seed()), clock.get());
        return new Simulation(periods, learning, models, playbacks, bound);
    }

    public Playback of(Policy policy) {
        return requireNonNull(playbacks.get(policy));
    }

    /** The policy's gain over first come, first served, as a share. */
    public double gain(Policy policy) {
        return of(Policy.NONE).gainOf(of(policy).value());
    }
}

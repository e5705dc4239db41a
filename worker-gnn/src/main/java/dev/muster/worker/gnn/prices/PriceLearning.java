package dev.muster.worker.gnn.prices;

import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.core.market.Duals;
import dev.muster.core.market.Market;
import dev.muster.core.market.Past;
import dev.muster.core.prices.ExpertInputs;
import dev.muster.core.prices.Policy;
import dev.muster.core.prices.PriceModel;
import dev.muster.core.prices.Prices;
import dev.muster.messaging.models.PricesSummary;
import dev.muster.messaging.models.StoredModel;
import dev.muster.worker.gnn.registry.ModelInfos;
import dev.muster.worker.gnn.tensor.DeviceThread;
import dev.muster.worker.gnn.tensor.Resources;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One training of prices. Each {@link Policy} is fitted to the earlier part of the past and scored on the rest, and is
 * then fitted again to all of it when it is asked for. It belongs to one thread.
 *
 * <p>The network learns each expert's implied price, from replays of varied tasks: see {@link Contributions}.
 */
public final class PriceLearning {
    private static final double SHARE_HELD_OUT = 0.3;
    private static final double VARIATION = 0.8;
    private static final int FEWEST_VARIED = 6000;
    private static final int COLD_ROUNDS = 5;
    private static final int WARM_ROUNDS = 3;
    /** Of the typical implied price. */
    private static final double[] FLAT_FACTORS = {0.25, 0.45, 0.85, 1.05, 0.65};
    /** At its full dual price an expert's least task gains nothing, and is as well refused. */
    private static final double[] DUAL_FACTORS = {0.55, 0.7, 0.95, 0.85};

    private final Market market;
    private final Past past;
    private final DeviceThread device;
    private final Resources resources;
    private final SplittableRandom random;
    private final NetworkTrainer trainer;
    private final Map<Policy, Double> scores = new EnumMap<>(Policy.class);
    private final Rehearsal rehearsal;
    private final @Nullable String startedFrom;
    private final double dualFactor;
    private final double flat;
    /** By the rehearsal's pool index. */
    private double[] implied;

    private @Nullable Past variedWhole;

    /**
     * Fits and scores every policy, in about two thirds of the time.
     *
     * @throws BadInputException if the tasks cannot teach prices, or time runs out before they are scored
     */
    public PriceLearning(
            Pool pool,
            Options options,
            List<Task> tasks,
            @Nullable StoredModel earlier,
            DeviceThread device,
            Resources resources,
            Control control) {
        this.device = device;
        this.resources = resources;
        past = Past.of(tasks);
        if (pool.size() == 0) {
            throw new BadInputException("invalid-value", "the pool has no experts to price");
        }
        // A replay passes over a task that does not suit the pool, so it would teach that nobody is wanted.
        tasks.forEach(task -> Problem.check(pool, task, options));
        market = new Market(pool, options);
        random = new SplittableRandom(options.seed());
        trainer = new NetworkTrainer(market, false, device, resources, random);
        StoredModel.Pricing warm = earlier != null && trainer.startFrom(earlier.weights()) ? earlier.pricing() : null;
        startedFrom = warm == null ? null : requireNonNull(earlier).info().id();

        Past.Split split = past.split(SHARE_HELD_OUT);
        rehearsal = Rehearsal.of(market, split.fitted(), random);
        Pool few = rehearsal.market.pool();
        double[] duals = Duals.of(rehearsal.market, rehearsal.past, random, control.share(0.1));
        Past varied = varied(split.fitted());
        Rehearsal likely = rehearsal.with(varied);
        dualFactor = likely.bestFactor(duals, DUAL_FACTORS, control.share(0.08));
        duals = Rehearsal.times(duals, dualFactor);
        implied = warm != null && warm.model().network() != null
                ? likely.impliedPrices(listed(warm.model(), few), WARM_ROUNDS, control.share(0.25))
                : likely.impliedPrices(duals, COLD_ROUNDS, control.share(0.25));
        flat = flatPrice(likely, control.share(0.12));
        List<PriceModel> candidates = List.of(
                PriceModel.FREE,
                PriceModel.flat(flat),
                PriceModel.listed(few, duals),
                trainer.train(likely, varied, implied, control.share(0.25)));

        // On a large pool the judge has other experts, as most of those who get a price took no part in the fitting.
        Rehearsal judge = Rehearsal.of(market, split.heldOut(), random);
        double[] values = judge.scores(
                candidates.stream()
                        .map(model -> model.on(judge.market.pool(), ""))
                        .toList(),
                control.share(0.35));
        Policy[] policies = Policy.values();
        for (int at = 0; at < policies.length; at++) {
            scores.put(policies[at], values[at]);
        }
    }

    /** The mean value of a held-out task under each policy. */
    public Map<Policy, Double> scores() {
        return Collections.unmodifiableMap(scores);
    }

    /** The policy with the highest score, and the simplest of them on a tie. */
    public Policy best() {
        return scores.entrySet().stream()
                .reduce((best, next) -> next.getValue() > best.getValue() ? next : best)
                .orElseThrow()
                .getKey();
    }

    /** The policy's prices, from all of the past. */
    public PriceModel fit(Policy policy, Control control) {
        return switch (policy) {
            case NONE -> PriceModel.FREE;
            case FLAT -> PriceModel.flat(flat);
            case DUALS -> {
                Rehearsal all = rehearsal.with(past);
                double[] duals = Duals.of(all.market, all.past, random, control.share(0.8));
                yield PriceModel.listed(all.market.pool(), Rehearsal.times(duals, dualFactor));
            }
            case NETWORK -> fit(trainer, control);
        };
    }

    /** A linear model on the network's inputs and targets, which shows what its layers add. */
    public PriceModel fitLinear(Control control) {
        return fit(new NetworkTrainer(market, true, device, resources, random), control);
    }

    /** The best policy as a model to file under this pool. */
    public StoredModel publish(String pool, long poolVersion, Control control) {
        PriceModel prices = fit(best(), control);
        Options options = market.options().toBuilder().foresight(true).build();
        return new StoredModel(
                ModelInfos.ofPool(pool, poolVersion, options, trainer.curve),
                ExpertInputs.COUNT,
                trainer.width,
                List.of(),
                List.of(),
                new float[0],
                trainer.weights(),
                new StoredModel.Pricing(
                        PricesSummary.of(
                                options.goal(), best(), scores, past.tasks().size(), startedFrom),
                        prices));
    }

    private PriceModel fit(NetworkTrainer learner, Control control) {
        if (variedWhole == null) {
            variedWhole = varied(past);
            implied = rehearsal.with(variedWhole).impliedPrices(implied, WARM_ROUNDS, control.share(0.4));
        }
        return learner.train(rehearsal.with(variedWhole), variedWhole, implied, control.share(0.85));
    }

    private Past varied(Past part) {
        return part.varied(Math.max(FEWEST_VARIED, part.tasks().size()), VARIATION, random);
    }

    private double flatPrice(Rehearsal likely, Control control) {
        double sum = Arrays.stream(implied).sum();
        double[] typical = new double[implied.length];
        // Weighted by price, since those whom nobody wants say nothing about the price for the rest.
        Arrays.fill(
                typical,
                sum == 0
                        ? 0
                        : Arrays.stream(implied).map(price -> price * price).sum() / sum);
        return sum == 0 ? 0 : typical[0] * likely.bestFactor(typical, FLAT_FACTORS, control);
    }

    private static double[] listed(PriceModel model, Pool pool) {
        Prices prices = model.on(pool, "");
        double[] listed = new double[pool.indexLimit()];
        pool.indices().forEach(expert -> listed[expert] = prices.of(expert));
        return listed;
    }
}

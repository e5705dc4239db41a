package dev.muster.worker.gnn.prices;

import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.market.Contributions;
import dev.muster.core.market.Market;
import dev.muster.core.market.Past;
import dev.muster.core.prices.Prices;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A market on which prices are tried out, with tasks like those of a part of the past. A large pool is stood in for by a
 * sample of its experts, who get the same share of the tasks and so are as busy.
 */
final class Rehearsal {
    private static final int MOST_EXPERTS = 2000;
    private static final int FEWEST_EXPERTS = 300;
    private static final int MOST_TASKS_AT_ONCE = 1000;

    /** A stream fills the calendar this many times over, within the next two bounds. */
    private static final int TURNOVERS = 8;

    private static final int SHORTEST_STREAM = 3000;
    private static final int LONGEST_STREAM = 8000;

    final Market market;
    final Past past;

    private final double share;
    private final SplittableRandom random;

    private Rehearsal(Market market, Past past, double share, SplittableRandom random) {
        this.market = market;
        this.past = share < 1 ? past.thinned(share) : past;
        this.share = share;
        this.random = random;
    }

    static Rehearsal of(Market whole, Past past, SplittableRandom random) {
        double size = whole.pool().size();
        double share =
                Math.max(FEWEST_EXPERTS / size, Math.min(MOST_EXPERTS / size, MOST_TASKS_AT_ONCE / past.tasksAtOnce()));
        return new Rehearsal(share < 1 ? whole.sample(share, random) : whole, past, share, random);
    }

    /** The same experts with other tasks of the whole market. */
    Rehearsal with(Past other) {
        return new Rehearsal(market, other, share, random);
    }

    boolean isSample() {
        return share < 1;
    }

    /** The mean value of a task under each of these prices. */
    double[] scores(List<Prices> candidates, Control control) {
        return inTime(past.stream(length(), random).meanValues(market, candidates, control));
    }

    /** The one of these factors by which the prices do best; the last, if there is no time to tell. */
    double bestFactor(double[] prices, double[] factors, Control control) {
        List<Prices> candidates = Arrays.stream(factors)
                .mapToObj(factor -> Prices.of("", times(prices, factor)))
                .toList();
        double[] scores = past.stream(length(), random).meanValues(market, candidates, control);
        return factors[scores == null ? factors.length - 1 : best(scores)];
    }

    /**
     * Each expert's implied price, by pool index. Everyone's depends on everyone else's, so this replays and corrects
     * them in rounds. The later rounds are averaged, as each sees only a few tasks of each expert.
     */
    double[] impliedPrices(double[] start, int rounds, Control control) {
        double[] prices = start.clone();
        for (int round = 0; round < rounds && (round == 0 || !control.shouldStop()); round++) {
            // The first round may take half of the time, since nothing comes of one that does not fill the calendar.
            Control time = control.share(Math.max(1.0 / (rounds - round), 0.5));
            double[] implied = Contributions.impliedPrices(
                    market, Prices.of("", prices.clone()), past.stream(length(), random), time);
            if (implied == null) {
                break;
            }
            double step = Math.min(0.8, 2.0 / (round + 2));
            for (int expert = 0; expert < prices.length; expert++) {
                prices[expert] += step * (implied[expert] - prices[expert]);
            }
        }
        return prices;
    }

    /** The position of the highest score, and of the first of them on a tie. */
    private static int best(double[] scores) {
        return IntStream.range(0, scores.length)
                .reduce((best, next) -> scores[next] > scores[best] ? next : best)
                .orElseThrow();
    }

    static double[] times(double[] prices, double factor) {
        return Arrays.stream(prices).map(price -> price * factor).toArray();
    }

    private int length() {
        return (int) Math.max(SHORTEST_STREAM, Math.min(LONGEST_STREAM, TURNOVERS * past.tasksAtOnce()));
    }

    private static double[] inTime(double @Nullable [] scores) {
        if (scores == null) {
            throw new BadInputException(
                    "invalid-value", "time ran out before the prices could be judged on past tasks; raise timeLimitMs");
        }
        return scores;
    }
}

package dev.muster.bench.foresight;

import dev.muster.bench.output.MarkdownTable;
import dev.muster.cli.simulate.Periods;
import dev.muster.cli.simulate.Playback;
import dev.muster.cli.simulate.Simulation;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Task;
import dev.muster.core.market.Market;
import dev.muster.core.prices.Policy;
import dev.muster.core.prices.PriceModel;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.prices.PriceLearning;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs {@code simulate} on the {@link TestMarket} of each set. Gains are over first come, first served. */
public final class ForesightBench {
    private static final int DAYS = 3000;
    private static final long LIMIT_MS = 600_000;

    /** A pool with its undated tasks. */
    public record Sample(String name, Pool pool, List<Task> tasks) {}

    private final PrintWriter out;
    private final GnnSolvers solvers;
    private final Options options;
    private final List<Long> seeds;

    public ForesightBench(PrintWriter out, GnnSolvers solvers, Options options, List<Long> seeds) {
        this.out = out;
        this.solvers = solvers;
        this.options = options.toBuilder().timeLimitMs(LIMIT_MS).build();
        this.seeds = seeds;
    }

    /** Tasks last half as many days as there are experts. */
    public void busy(List<Sample> sets) {
        MarkdownTable table = new MarkdownTable(
                out,
                List.of(
                        "Gain, %",
                        "Flat",
                        "Duals",
                        "Linear",
                        "Network",
                        "Published",
                        "Bound",
                        "New: duals",
                        "New: linear",
                        "New: network"));
        List<double[]> means = new ArrayList<>();
        for (Sample set : sets) {
            means.add(mean(seeds.stream().map(seed -> busy(set, seed)).toList()));
            table.row(row(set.name(), means.get(means.size() - 1)));
        }
        table.row(row("Mean", mean(means)));
    }

    /** Tasks last a fiftieth as many days as there are experts. */
    public void quiet(List<Sample> sets) {
        MarkdownTable table = new MarkdownTable(out, List.of("Gain, %", "Published", "Worst seed"));
        for (Sample set : sets) {
            double[] gains = seeds.stream()
                    .mapToDouble(seed -> quiet(set, seed))
                    .sorted()
                    .toArray();
            table.row(row(set.name(), Arrays.stream(gains).average().orElseThrow(), gains[0]));
        }
    }

    /** Jobs in the busy market of the first seed, at the network's prices. */
    public void times(List<Sample> sets) {
        MarkdownTable table = new MarkdownTable(out, List.of("A job, µs", "Without", "With", "Ratio"));
        for (Sample set : sets) {
            Periods periods = periods(set, 2, seeds.get(0));
            PriceModel model = learn(set, periods, seeds.get(0)).fit(Policy.NETWORK, Control.within(LIMIT_MS));
            // The last of three runs, each of which works its prices out anew.
            JobTimes times = Stream.generate(
                            () -> JobTimes.of(set.pool(), options, model.on(set.pool(), ""), periods.future()))
                    .limit(3)
                    .toList()
                    .get(2);
            table.row(List.of(
                    set.name(),
                    MarkdownTable.figure(times.usualMicros()),
                    MarkdownTable.figure(times.pricedMicros()),
                    MarkdownTable.figure(times.ratio())));
        }
    }

    private double[] busy(Sample set, long seed) {
        Periods periods = periods(set, 2, seed);
        Simulation simulation = Simulation.run(solvers, set.pool(), seeded(seed), periods);
        PriceModel linear = simulation.learning().fitLinear(Control.within(LIMIT_MS));
        Playback usual = simulation.of(Policy.NONE);
        Market changed = new Market(TestMarket.withNewcomers(set.pool(), seed), options);
        Playback usualChanged = Playback.of(changed, PriceModel.FREE, periods.future());
        ToDoubleFunction<PriceModel> gainChanged = model -> usualChanged.gainOf(
                Playback.of(changed, model, periods.future()).value());
        return new double[] {
            simulation.gain(Policy.FLAT),
            simulation.gain(Policy.DUALS),
            usual.gainOf(Playback.of(new Market(set.pool(), options), linear, periods.future())
                    .value()),
            simulation.gain(Policy.NETWORK),
            simulation.gain(simulation.learning().best()),
            usual.gainOf(simulation.bound()),
            gainChanged.applyAsDouble(simulation.models().get(Policy.DUALS)),
            gainChanged.applyAsDouble(linear),
            gainChanged.applyAsDouble(simulation.models().get(Policy.NETWORK))
        };
    }

    private double quiet(Sample set, long seed) {
        Periods periods = periods(set, 50, seed);
        PriceLearning learning = learn(set, periods, seed);
        Market market = new Market(set.pool(), options);
        PriceModel published = learning.fit(learning.best(), Control.within(LIMIT_MS));
        return Playback.of(market, PriceModel.FREE, periods.future())
                .gainOf(Playback.of(market, published, periods.future()).value());
    }

    private PriceLearning learn(Sample set, Periods periods, long seed) {
        return solvers.learnPrices(set.pool(), seeded(seed), periods.past(), Control.within(LIMIT_MS));
    }

    private Options seeded(long seed) {
        return options.toBuilder().seed(seed).build();
    }

    private static Periods periods(Sample set, int expertsForADay, long seed) {
        return TestMarket.periods(set.tasks(), DAYS, Math.max(1, set.pool().size() / expertsForADay), seed);
    }

    private static double[] mean(List<double[]> rows) {
        return IntStream.range(0, rows.get(0).length)
                .mapToDouble(column ->
                        rows.stream().mapToDouble(row -> row[column]).average().orElseThrow())
                .toArray();
    }

    private static List<String> row(String name, double... shares) {
        return Stream.concat(
                        Stream.of(name),
                        Arrays.stream(shares).mapToObj(share -> String.format(Locale.ROOT, "%.1f", 100 * share)))
                .toList();
    }
}

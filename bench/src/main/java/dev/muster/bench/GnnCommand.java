package dev.muster.bench;

import dev.muster.bench.foresight.ForesightBench;
import dev.muster.bench.foresight.LargeTraining;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "gnn",
        description = "Measures the GNN solvers. Values are means of each task's value over its proven optimum.")
final class GnnCommand implements Runnable {
    private enum Measure {
        QUALITY,
        PAPER,
        POOL,
        WARM,
        BATCHING,
        MEMORY,
        FORESIGHT,
        QUIET,
        PRICING,
        LARGE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    @Parameters(
            paramLabel = "MEASURE",
            arity = "1..*",
            description = {
                "quality: gnn beside the same training with no network, and beside polish alone.",
                "paper: the published preset, which takes minutes a task; use a small --task-count.",
                "pool: gnn-pool on tasks that it never saw, beside an untrained network.",
                "warm: gnn-warm beside a cold start.",
                "batching: 64 tasks together and one by one.",
                "memory: resident memory over 10,000 tasks of the first set.",
                "foresight: what learned prices gain in a busy test market, and with 30%% of the experts replaced.",
                "quiet: what the published prices gain in a quiet one.",
                "pricing: a job's solving time with foresight and without.",
                "large: one training of prices on --made-up-experts experts and as many tasks."
            })
    private List<Measure> measures = List.of();

    @Mixin
    private final DataFlags data = new DataFlags();

    @Option(names = "--objectives", split = ",", paramLabel = "NAME", description = "The costs that are subtracted.")
    private List<String> objectives = List.of("max-k-cover", "linear-cost", "graph-cost");

    @Option(names = "--device", paramLabel = "DEVICE", description = "auto, cpu, gpu or gpu:N.")
    private String device = "auto";

    @Option(names = "--seeds", split = ",", paramLabel = "N", description = "Each makes one test market of each set.")
    private List<Long> seeds = List.of(1L, 2L, 3L, 4L, 5L);

    @Override
    public void run() {
        DeviceChoice choice = DeviceChoice.parse(device);
        List<DataFlags.Loaded> sets = measures.equals(List.of(Measure.LARGE)) ? List.of() : data.load();
        PrintWriter out = spec.commandLine().getOut();
        for (Measure measure : measures) {
            switch (measure) {
                case QUALITY -> GnnQuality.trained(out, cases(sets, choice));
                case PAPER -> GnnQuality.published(out, cases(sets, choice));
                case POOL -> GnnQuality.pooled(out, cases(sets, choice));
                case WARM -> GnnQuality.warm(out, cases(sets, choice));
                case BATCHING -> GnnCost.batching(out, cases(sets, choice));
                case MEMORY -> GnnCost.memory(out, cases(sets, choice).get(0));
                case FORESIGHT -> foresight(out, choice, sets, ForesightBench::busy);
                case QUIET -> foresight(out, choice, sets, ForesightBench::quiet);
                case PRICING -> foresight(out, choice, sets, ForesightBench::times);
                case LARGE -> {
                    try (GnnSolvers solvers = GnnSolvers.local(choice)) {
                        LargeTraining.run(out, solvers, linearCost(), data.madeUpExperts(), data.madeUpSkills());
                    }
                }
            }
            out.println();
        }
    }

    private void foresight(
            PrintWriter out,
            DeviceChoice choice,
            List<DataFlags.Loaded> sets,
            BiConsumer<ForesightBench, List<ForesightBench.Sample>> measure) {
        try (GnnSolvers solvers = GnnSolvers.local(choice)) {
            measure.accept(
                    new ForesightBench(out, solvers, linearCost(), seeds),
                    sets.stream()
                            .map(set -> new ForesightBench.Sample(set.name(), set.pool(), set.tasks()))
                            .toList());
        }
    }

    private Options linearCost() {
        return data.options(Objective.LINEAR_COST).build();
    }

    private List<GnnCase> cases(List<DataFlags.Loaded> sets, DeviceChoice choice) {
        List<GnnCase> cases = new ArrayList<>();
        for (String objective : objectives) {
            for (DataFlags.Loaded set : sets) {
                GnnCase each = new GnnCase(set, data, Objective.named(objective), choice);
                if (set.suits(each.options().build())) {
                    cases.add(each);
                }
            }
        }
        if (cases.isEmpty()) {
            throw new BadInputException("missing-pair-costs", "no set has the pair costs that these objectives need");
        }
        return cases;
    }
}

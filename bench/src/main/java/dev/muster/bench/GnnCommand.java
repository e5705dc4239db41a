package dev.muster.bench;

import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
        MEMORY;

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
                "memory: resident memory over 10,000 tasks of the first set."
            })
    private List<Measure> measures = List.of();

    @Mixin
    private final DataFlags data = new DataFlags();

    @Option(names = "--objectives", split = ",", paramLabel = "NAME", description = "The costs that are subtracted.")
    private List<String> objectives = List.of("max-k-cover", "linear-cost", "graph-cost");

    @Option(names = "--device", paramLabel = "DEVICE", description = "auto, cpu, gpu or gpu:N.")
    private String device = "auto";

    @Override
    public void run() {
        DeviceChoice choice = DeviceChoice.parse(device);
        List<GnnCase> cases = new ArrayList<>();
        List<DataFlags.Loaded> sets = data.load();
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
        PrintWriter out = spec.commandLine().getOut();
        for (Measure measure : measures) {
            switch (measure) {
                case QUALITY -> GnnQuality.trained(out, cases);
                case PAPER -> GnnQuality.published(out, cases);
                case POOL -> GnnQuality.pooled(out, cases);
                case WARM -> GnnQuality.warm(out, cases);
                case BATCHING -> GnnCost.batching(out, cases);
                case MEMORY -> GnnCost.memory(out, cases.get(0));
            }
            out.println();
        }
    }
}

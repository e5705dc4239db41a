package dev.muster.cli.solve;

import static java.util.Objects.requireNonNull;

import dev.muster.cli.simulate.Periods;
import dev.muster.cli.simulate.Simulation;
import dev.muster.cli.simulate.SimulationChart;
import dev.muster.cli.simulate.SimulationText;
import dev.muster.core.BadInputException;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.formats.Durations;
import dev.muster.worker.gnn.GnnSolvers;
import dev.muster.worker.gnn.tensor.DeviceChoice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Shows what foresight would have done for a user's own past. */
@Command(
        name = "simulate",
        header = "Replay dated tasks, to see what foresight would gain.",
        customSynopsis = "muster simulate --experts FILE --tasks FILE [OPTION...]",
        description =
                "%nLearns prices from the earlier tasks. It then books the later ones in the order of their first days, with no prices, one flat price, Lagrangian duals and the network's prices. Every task needs both dates.%n",
        usageHelpAutoWidth = true)
public final class SimulateCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private InputFlags files = new InputFlags();

    @Mixin
    private ObjectiveFlags objective = new ObjectiveFlags();

    @Option(
            names = "--goal",
            paramLabel = "value|coverage",
            description = "As in solve. Under coverage, value is covered weight.")
    private String goal = Options.DEFAULTS.goal().toString();

    @Option(
            names = "--learn-share",
            paramLabel = "X",
            description = "The share of the tasks to learn from, earliest first.")
    private double learnShare = 0.5;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "For the training, as in 30s or 2m.")
    private String timeLimit = "60s";

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the training.")
    private long seed;

    @Option(names = "--chart", paramLabel = "FILE", description = "Also draw each policy's running total, as SVG.")
    private @Nullable Path chart;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "Where the network trains: auto, cpu, gpu or gpu:N.")
    private String device = "auto";

    @Override
    public Integer call() {
        CommandLine command = requireNonNull(spec).commandLine();
        if (!(learnShare > 0 && learnShare < 1)) {
            throw new BadInputException(
                    "invalid-value", "--learn-share must be above 0 and below 1, but is " + learnShare);
        }
        DeviceChoice choice = DeviceChoice.parse(device);
        Options options = objective
                .builder()
                .goal(Goal.named(goal))
                .timeLimitMs(Durations.millis("--time-limit", timeLimit))
                .seed(seed)
                .foresight(true)
                .build();
        // Refuses a missing --tasks, where the reader would offer --skills.
        files.taskFile();
        RunFlags.Work work =
                new WorkReader(files, new TaskFlags(), null, options).read(true, Set.of(), false, command.getErr());
        Periods periods = Periods.of(work.tasks(), learnShare);
        command.getErr().println("learning prices from " + periods.past().size() + " tasks");
        Simulation simulation;
        try (GnnSolvers solvers = GnnSolvers.local(choice)) {
            simulation = Simulation.run(solvers, requireNonNull(work.pool()), options, periods);
        }
        command.getOut().print(SimulationText.of(simulation));
        command.getOut().flush();
        if (chart != null) {
            try {
                Files.writeString(chart, SimulationChart.of(simulation));
            } catch (IOException failure) {
                throw new UncheckedIOException("cannot write the chart to " + chart + ": " + failure, failure);
            }
        }
        return 0;
    }
}

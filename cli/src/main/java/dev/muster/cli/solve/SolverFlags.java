package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.core.GnnOptions;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.formats.Durations;
import dev.muster.formats.Limits;
import dev.muster.formats.documents.OptionsJson;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags for a request's options: those of {@link ObjectiveFlags}, and how to solve. */
final class SolverFlags {
    @Mixin
    private ObjectiveFlags objective = new ObjectiveFlags();

    @Option(
            names = "--goal",
            paramLabel = "value|coverage",
            description = "value weighs skills against cost by --lambda. coverage covers the most, at the least cost.")
    private String goal = Options.DEFAULTS.goal().toString();

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description =
                    "auto, exact, qubo, anneal, greedy, topk, gnn, gnn-sim, gnn-rand, gnn-warm, gnn-pool or portfolio.")
    private String solver = Options.DEFAULTS.solver().toString();

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "Solving time for each task, or for a whole allocation, as in 500ms, 5s or 2m.")
    private String timeLimit = "5s";

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the solvers that use chance.")
    private long seed;

    @Option(
            names = "--polish",
            negatable = true,
            defaultValue = "true",
            fallbackValue = "true",
            arity = "0..1",
            paramLabel = "BOOL",
            description = "Improve a QUBO or GNN solver's team by local search.")
    private boolean polish = true;

    @Option(
            names = "--gnn",
            paramLabel = "NAME=VALUE",
            split = ",",
            description =
                    "Settings of the GNN solvers: preset, embeddingSize, hiddenSize, dropout, alpha, learningRate, starts, maxEpochs, loss, grid.",
            showDefaultValue = Visibility.NEVER)
    private Map<String, String> gnn = new LinkedHashMap<>();

    public Options.Builder builder() {
        long millis = Durations.millis("--time-limit", timeLimit);
        if (millis == 0) {
            throw new BadInputException(
                    "invalid-value", "--time-limit must be at least 1ms, but is " + quote(timeLimit));
        }
        return objective
                .builder()
                .goal(Goal.named(goal))
                .solver(SolverName.named(solver))
                .timeLimitMs(millis)
                .seed(seed)
                .polish(polish)
                .gnn(gnn.isEmpty() ? GnnOptions.DEFAULTS : gnn());
    }

    private GnnOptions gnn() {
        Map<String, String> fields = new LinkedHashMap<>();
        gnn.forEach((name, value) -> fields.put("gnn." + name, value));
        return OptionsJson.fromParameters(fields, Limits.DEFAULTS).gnn();
    }
}

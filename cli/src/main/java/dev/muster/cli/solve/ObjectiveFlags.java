package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say what is optimised and how it becomes a QUBO, for any command that takes them as a mixin. */
public final class ObjectiveFlags {
    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    @Option(
            names = "--objective",
            paramLabel = "NAME",
            description = "max-k-cover, linear-cost, graph-cost, combined-cost or diameter-cost.")
    private String objective = Options.DEFAULTS.objective().toString();

    @Option(names = "--lambda", paramLabel = "X", description = "What covering one skill is worth.")
    private double lambda = Options.DEFAULTS.lambda();

    @Option(names = "--k", paramLabel = "N", description = "The most members under max-k-cover.")
    private int k = 3;

    @Option(
            names = "--penalties",
            paramLabel = "MODE",
            description = "A QUBO's penalties: derived, grid, slack, or two numbers as P1,P2.")
    private String penalties = "derived";

    @Option(
            names = "--presolve",
            negatable = true,
            defaultValue = "true",
            fallbackValue = "true",
            arity = "0..1",
            paramLabel = "BOOL",
            description = "Shrink the problem before a QUBO or GNN solver sees it.")
    private boolean presolve = true;

    public Options.Builder builder() {
        Objective chosen = Objective.named(objective);
        Options.Builder options = Options.builder()
                .objective(chosen)
                .k(chosen == Objective.MAX_K_COVER ? k : 0)
                .penalties(penalties())
                .presolve(presolve);
        // Core tells a lambda that was given from the default: only the first is refused under the goal of coverage.
        boolean given = requireNonNull(command).commandLine().getParseResult().hasMatchedOption("--lambda");
        return given ? options.lambda(lambda) : options;
    }

    private Penalties penalties() {
        String[] numbers = penalties.split(",", -1);
        try {
            return switch (penalties) {
                case "derived" -> Penalties.DERIVED;
                case "grid" -> Penalties.GRID;
                case "slack" -> Penalties.SLACK;
                default ->
                    Penalties.given(
                            Double.parseDouble(numbers[0]), Double.parseDouble(numbers.length == 2 ? numbers[1] : ""));
            };
        } catch (NumberFormatException notNumbers) {
            throw new BadInputException(
                    "invalid-value", "--penalties must be derived, grid, slack or P1,P2, but is " + quote(penalties));
        }
    }
}

package dev.muster.bench;

import static java.util.Objects.requireNonNull;

import dev.muster.bench.paper.DataSet;
import dev.muster.bench.paper.PaperBench;
import dev.muster.bench.paper.Plan;
import dev.muster.cli.checks.Ranges;
import dev.muster.cli.solve.InputFlags;
import dev.muster.core.BadInputException;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.formats.Limits;
import dev.muster.formats.documents.OptionsJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reruns the paper's experiments. */
@Command(
        name = "paper",
        description = {
            "Compares every solver with the optimum, and writes an HTML report with its CSV.",
            "Give --data for the paper's sets, or --experts and --tasks to choose a solver for your own."
        })
final class PaperCommand implements Callable<Integer> {
    private static final String OPTION_NAMES = "presolve|penalties(\\..+)?|gnn\\..+";

    @Spec
    private @Nullable CommandSpec command;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "A folder of sets, each a folder with experts.csv, tasks.csv and perhaps edges.csv.")
    private @Nullable Path data;

    @Option(
            names = "--sets",
            paramLabel = "NAME",
            split = ",",
            showDefaultValue = Visibility.NEVER,
            description = "Which sets of --data to run; all if not given.")
    private List<String> sets = new ArrayList<>();

    @Option(
            names = "--solvers",
            paramLabel = "NAME",
            split = ",",
            showDefaultValue = Visibility.NEVER,
            description = "Any solvers of 'muster solve' but portfolio, and qubo-sim; all if not given.")
    private List<String> solvers = new ArrayList<>();

    @Option(
            names = "--objectives",
            paramLabel = "NAME",
            split = ",",
            defaultValue = "max-k-cover,linear-cost,graph-cost",
            description = "Also combined-cost and diameter-cost.")
    private List<String> objectives = new ArrayList<>();

    @Option(
            names = "--task-count",
            paramLabel = "N",
            description = "Solve the first N tasks of each set, and test transfer on the next N.")
    private int taskCount = 100;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "Solving time for each task.")
    private String timeLimit = "1s";

    @Option(names = "--training-time", paramLabel = "TIME", description = "For each model of gnn-pool.")
    private String trainingTime = "10s";

    @Option(names = "--lambda", paramLabel = "X", description = "What covering one skill is worth.")
    private double lambda = Options.DEFAULTS.lambda();

    @Option(names = "--k", paramLabel = "N", description = "The most members under max-k-cover.")
    private int k = 3;

    @Option(names = "--polish", description = "Polish teams as a request does by default. The paper does not.")
    private boolean polish;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the solvers that use chance.")
    private long seed;

    @Option(
            names = "--option",
            paramLabel = "NAME=VALUE",
            split = ",",
            showDefaultValue = Visibility.NEVER,
            description = "Request fields for presolve, penalties and gnn, as in presolve=false,penalties=grid.")
    private Map<String, String> fields = new LinkedHashMap<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the report and its CSV files go.")
    private Path out = Path.of("target", "bench-paper");

    @Mixin
    private InputFlags input = new InputFlags();

    @Override
    public Integer call() throws IOException {
        CommandLine line = requireNonNull(command).commandLine();
        Plan plan = new Plan(
                objectives.stream().map(Objective::named).toList(),
                solvers,
                options(),
                taskCount,
                Ranges.millisUpToAnHour("--training-time", trainingTime));
        PaperBench.run(plan, dataSets(), out, line.getOut(), line.getErr());
        return ExitCode.OK;
    }

    private Options options() {
        for (String name : fields.keySet()) {
            if (!name.matches(OPTION_NAMES)) {
                throw new BadInputException(
                        "unknown-field",
                        "--option takes presolve, penalties and gnn.*, not " + BadInputException.quote(name));
            }
        }
        return OptionsJson.fromParameters(fields, Limits.DEFAULTS).toBuilder()
                .lambda(lambda)
                .k(k)
                .polish(polish)
                .seed(seed)
                .timeLimitMs(Ranges.millisUpToAnHour("--time-limit", timeLimit))
                .build();
    }

    private List<DataSet> dataSets() throws IOException {
        CommandSpec spec = requireNonNull(command);
        if (data == null) {
            if (!input.hasExperts() || !sets.isEmpty()) {
                throw new BadInputException(
                        "missing-field", "give --data DIR, or else --experts FILE and --tasks FILE without --sets");
            }
            return List.of(new DataSet("your files", input.pool(), input.tasks()));
        }
        for (var option : requireNonNull(spec.mixins().get("input")).options()) {
            String name = option.longestName();
            if (!name.equals("--default-pair-cost")
                    && spec.commandLine().getParseResult().hasMatchedOption(name)) {
                String hint = name.equals("--tasks") ? "; for the number of tasks, use --task-count" : "";
                throw new BadInputException("invalid-value", name + " cannot be used with --data" + hint);
            }
        }
        return DataSet.under(data, sets, spec.findOption("--default-pair-cost").getValue());
    }
}

package dev.muster.cli.qubo;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.muster.cli.solve.InputFlags;
import dev.muster.cli.solve.ObjectiveFlags;
import dev.muster.core.BadInputException;
import dev.muster.core.Control;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.Problem;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.presolve.Instance;
import dev.muster.core.presolve.Presolve;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.Qubo;
import dev.muster.core.qubo.QuboSolver;
import dev.muster.formats.coo.CooWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes one task's QUBO for another solver. */
@Command(
        name = "export",
        description = "Writes a task's QUBO as dimod's COO text, with a map from each index to its skill or expert.")
final class ExportCommand implements Callable<Integer> {
    private static final long GRID_SEARCH_MS = 60_000;

    @Spec
    private @Nullable CommandSpec command;

    @Option(names = "--task", paramLabel = "ID", description = "The task to export; the first if not given.")
    private @Nullable String taskId;

    @Option(names = "--out", paramLabel = "FILE", description = "Where the QUBO goes; standard output if not given.")
    private @Nullable Path out;

    @Option(
            names = "--map",
            paramLabel = "FILE",
            description = "Where the map goes, as JSON. If not given, beside --out, or else in comments of the QUBO.")
    private @Nullable Path map;

    @Mixin
    private ObjectiveFlags objective = new ObjectiveFlags();

    @Mixin
    private InputFlags input = new InputFlags();

    @Override
    public Integer call() throws IOException {
        PrintWriter err = requireNonNull(command).commandLine().getErr();
        Path mapFile = mapFile();
        Options options = objective
                .builder()
                .solver(SolverName.QUBO)
                .polish(false)
                .timeLimitMs(GRID_SEARCH_MS)
                .build();
        Formulation formulation = formulate(Problem.of(input.pool(), task(input.tasks()), options));
        Qubo qubo = formulation.qubo();
        if (mapFile != null) {
            try (Writer writer = create(mapFile)) {
                CooWriter.writeMap(formulation, qubo.offset(), writer);
            }
        }
        if (out == null) {
            PrintWriter writer = command.commandLine().getOut();
            CooWriter.write(qubo, writer);
            if (mapFile == null) {
                CooWriter.writeMapComments(formulation, writer);
            }
            writer.flush();
        } else {
            try (Writer writer = create(out)) {
                CooWriter.write(qubo, writer);
            }
        }
        err.printf(
                "Task %s: %d variables, %d pairs, offset %s%s%n",
                quote(formulation.instance().problem().task().id()),
                qubo.size(),
                qubo.pairCount(),
                Amounts.text(qubo.offset()),
                mapFile == null ? "" : "; the map is in " + mapFile);
        return ExitCode.OK;
    }

    private @Nullable Path mapFile() {
        if (out == null) {
            return map;
        }
        if (map == null) {
            return Path.of(out.toString().replaceFirst("\\.coo$", "") + ".map.json");
        }
        if (map.toAbsolutePath().normalize().equals(out.toAbsolutePath().normalize())) {
            throw new BadInputException("invalid-value", "--out and --map must differ, but both are " + out);
        }
        return map;
    }

    private Task task(List<Task> tasks) {
        return tasks.stream()
                .filter(task -> taskId == null || task.id().equals(taskId))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "invalid-value", "--tasks has no task" + (taskId == null ? "s" : " " + quote(taskId))));
    }

    private static Formulation formulate(Problem problem) {
        Instance instance = Presolve.asRequested(problem);
        if (instance.isInfeasible()) {
            throw new BadInputException(
                    "invalid-value",
                    "no team meets the constraints of task "
                            + quote(problem.task().id()) + "; 'muster solve' says why");
        }
        Penalties penalties = problem.options().penalties();
        if (penalties.equals(Penalties.GRID)) {
            penalties = requireNonNull(QuboSolver.ANNEAL
                    .solve(problem, Control.within(GRID_SEARCH_MS))
                    .report()
                    .penalties());
        }
        return Formulation.of(instance, penalties);
    }

    private static Writer create(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.isDirectory(file) || folder == null || !Files.isDirectory(folder)) {
            throw new BadInputException(
                    "invalid-value", "cannot write " + file + ": name a file in an existing folder");
        }
        return Files.newBufferedWriter(file);
    }
}
